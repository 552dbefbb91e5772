"""`shor factor`: complete factorisation."""

import argparse
import logging

from shor_qiskit.cli.options import add_plot, add_run_options, integer, run_options
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor factor 91",
    "shor factor 91 --base 4 --backend aer --seed 1",
    "shor factor 32399 --algorithm ekera-hastad",
    "shor factor 15 --backend fake_kingston --plot counts.png",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("n", metavar="N", type=integer, help="2 or more")
    parser.add_argument(
        "--base", metavar="A", type=integer, help="from 2 to N - 1 (default: drawn at random)"
    )
    parser.add_argument(
        "--algorithm",
        default="shor",
        help="shor (default), or ekera-hastad for two primes of about the same size",
    )
    add_run_options(parser)
    add_plot(parser, "the last run's counts")


def run(args: argparse.Namespace) -> int:
    """Factor N; the status is 1 if some part is left unsplit."""
    from shor_qiskit.algorithms.ekera_hastad import EkeraHastadResult
    from shor_qiskit.algorithms.factoring import factor
    from shor_qiskit.ekera_hastad_plot import plot_ekera_hastad
    from shor_qiskit.plots import check_plot_path, plot_counts

    if args.plot is not None:
        check_plot_path(args.plot)
    result = factor(
        args.n,
        base=args.base,
        phase_bits=args.phase_bits,
        algorithm=args.algorithm,
        **run_options(args),
    )
    show(result, args.json)
    if args.plot is not None and result.classical:
        logging.getLogger(__name__).warning("no circuit ran, so there is nothing to plot")
    elif args.plot is not None and isinstance(last := result.runs[-1], EkeraHastadResult):
        plot_ekera_hastad(last, args.plot)
    elif args.plot is not None:
        plot_counts(result.runs[-1], args.plot)
    return 0 if result.factors else 1
