"""`shor analyze`: decode counts from anywhere."""

import argparse
import logging

from shor_qiskit.cli.options import add_json, add_plot, integer
from shor_qiskit.cli.output import show
from shor_qiskit.cli.plotting import plot_run

logger = logging.getLogger(__name__)

EXAMPLES = (
    "shor analyze counts.json --modulus 21 --base 2",
    "shor analyze job.zip --modulus 15 --base 7 --register c --plot counts.png",
    "shor order 15 --base 7 --shots 100 --json | shor analyze - --modulus 15 --base 7",
)


def _run_number(text: str) -> int | str:
    return text if text == "all" else integer(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("file", metavar="FILE", help="JSON, CSV, a log or IBM's download; - for standard input")
    add("--modulus", metavar="N", type=integer, required=True, help="the circuit's modulus")
    add("--base", metavar="A", type=integer, required=True, help="the circuit's base")
    add(
        "--register",
        help="where the phase is: a name, a position (0 is rightmost) or bits such as 4:12",
    )
    add("--reverse-bits", action="store_true", help="bit 0 is leftmost, as in Braket and Cirq")
    add("--phase-bits", type=integer, metavar="M", help="the phase's width, if the file lost it")
    add("--shots", type=integer, help="the shots behind probabilities or a truncated list")
    add(
        "--run",
        dest="run_number",
        type=_run_number,
        metavar="K",
        help="which of several sets of counts, from 1; all adds them up",
    )
    add("--keys", metavar="KIND", help="binary, decimal or hex, if an outcome like 10 is unclear")
    add_json(parser)
    add_plot(parser)


def run(args: argparse.Namespace) -> int:
    """Decode the file; the status is 1 if its counts did not give the order."""
    from shor_qiskit.algorithms.analyze import analyze

    result = analyze(
        args.file,
        args.modulus,
        args.base,
        register=args.register,
        reverse_bits=args.reverse_bits,
        phase_bits=args.phase_bits,
        shots=args.shots,
        run=args.run_number,
        keys=args.keys,
    )
    if args.json and (advice := result.bit_order_advice):
        logger.warning("%s", advice)
    show(result, args.json)
    plot_run(result, args.plot)
    return 0 if result.order else 1
