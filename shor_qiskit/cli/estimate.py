"""`shor estimate`: the cost of a circuit of any size."""

import argparse

from shor_qiskit.cli.options import (
    add_algorithm,
    add_cutoff,
    add_json,
    add_phase_bits,
    add_plot,
    integer,
)
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor estimate 91 --base 4",
    "shor estimate --bits 2048 --plot growth.png",
    "shor estimate --bits 2048 --algorithm ekera-hastad --method windowed-coset",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("modulus", type=integer, nargs="?", metavar="N", help="the modulus")
    parser.add_argument("--base", type=integer, metavar="A", help="with N, for exact counts")
    parser.add_argument("--bits", type=integer, metavar="n", help="instead of N: its size")
    parser.add_argument(
        "--method", help="fourier, montgomery, ripple, windowed or windowed-coset (default: all)"
    )
    add_algorithm(parser)
    add_phase_bits(parser)
    add_cutoff(parser)
    parser.add_argument(
        "--exact", action="store_true", help="count every multiplier even where that takes minutes"
    )
    add_plot(parser, "how the costs grow with n")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Print the estimates."""
    from shor_qiskit.compiler.estimate import estimate
    from shor_qiskit.plots.growth import plot_growth

    result = estimate(
        args.modulus,
        args.base,
        bits=args.bits,
        method=args.method,
        algorithm=args.algorithm,
        phase_bits=args.phase_bits,
        cutoff=args.cutoff,
        exact=args.exact,
    )
    show(result, args.json)
    if args.plot is not None:
        plot_growth(result, args.plot)
    return 0
