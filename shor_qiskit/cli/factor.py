"""`shor factor`: complete factorisation."""

import argparse

from shor_qiskit.cli.options import add_algorithm, add_plot, add_run_options, integer, run_options
from shor_qiskit.cli.output import show
from shor_qiskit.cli.plotting import plot_run

EXAMPLES = (
    "shor factor 91",
    "shor factor 91 --base 4 --backend aer --seed 1",
    "shor factor 32399 --algorithm ekera-hastad",
    "shor factor 21 --base 2 --backend fake_kingston --plot counts.png",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("n", metavar="N", type=integer, help="2 or more")
    parser.add_argument(
        "--base", metavar="A", type=integer, help="from 2 to N - 1 (default: drawn at random)"
    )
    add_algorithm(parser)
    add_run_options(parser)
    add_plot(parser, "the last run's counts")


def run(args: argparse.Namespace) -> int:
    """Factor N; the status is 1 if some part is left unsplit."""
    from shor_qiskit.algorithms.factoring import factor

    result = factor(
        args.n,
        base=args.base,
        phase_bits=args.phase_bits,
        algorithm=args.algorithm,
        **run_options(args),
    )
    show(result, args.json)
    plot_run(result.runs[-1] if result.runs else None, args.plot)
    return 0 if result.factors else 1
