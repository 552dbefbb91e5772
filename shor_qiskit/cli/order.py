"""`shor order`: order finding."""

import argparse

from shor_qiskit.cli.options import add_plot, add_run_options, integer, run_options
from shor_qiskit.cli.output import show
from shor_qiskit.cli.plotting import plot_run

EXAMPLES = (
    "shor order 91 --base 4",
    "shor order 21 --base 2 --shots 1000 --plot counts.png",
    "shor order 21 --base 2 --backend fake_kingston",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "modulus", metavar="N", type=integer, help="3 or more; may be prime or even"
    )
    parser.add_argument("--base", metavar="A", type=integer, required=True, help="coprime to N")
    add_run_options(parser)
    add_plot(parser)


def run(args: argparse.Namespace) -> int:
    """Find the order; the status is 1 if the counts did not give it."""
    from shor_qiskit.algorithms.order import find_order

    result = find_order(args.modulus, args.base, phase_bits=args.phase_bits, **run_options(args))
    show(result, args.json)
    plot_run(result, args.plot)
    return 0 if result.order else 1
