"""The arguments that name a problem, for `compile`, `submit` and `dlog`."""

import argparse
from typing import Any

from shor_qiskit.cli.options import add_algorithm, integer


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    """N and `--base`, and for a discrete logarithm `--target` and `--order`."""
    parser.add_argument("modulus", type=integer, metavar="N", help="the modulus")
    parser.add_argument("--base", type=integer, required=True, metavar="A", help="coprime to N")
    add_algorithm(parser)
    parser.add_argument(
        "--target", type=integer, metavar="H", help="the circuit for the logarithm of H instead"
    )
    add_group_order(parser)


def add_group_order(parser: argparse.ArgumentParser) -> None:
    """`--order`."""
    parser.add_argument(
        "--order",
        type=integer,
        metavar="R",
        help="for a logarithm, a multiple of the base's order, such as P-1 for a prime P "
        "(default: a longer circuit, whose shots also give the order)",
    )


def problem_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword options of `make_problem`."""
    names = ("phase_bits", "target", "order", "algorithm")
    return {name: getattr(args, name) for name in names if name in args}
