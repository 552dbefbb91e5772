"""`shor dlog`: discrete logarithms."""

import argparse

from shor_qiskit.cli.options import add_plot, add_run_options, integer, run_options
from shor_qiskit.cli.output import show
from shor_qiskit.cli.plotting import plot_run
from shor_qiskit.cli.problem import add_group_order, problem_options

EXAMPLES = (
    "shor dlog 1019 --base 2 --target 550",
    "shor dlog 23 --base 5 --target 8 --order 22 --shots 1000 --plot phases.png",
    "shor dlog 5 --base 2 --target 3 --order 4 --backend fake_kingston",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("modulus", metavar="P", type=integer, help="3 or more; need not be prime")
    for flag, letter, text in (("--base", "G", "coprime to P"), ("--target", "H", "G^d mod P")):
        parser.add_argument(flag, metavar=letter, type=integer, required=True, help=text)
    add_group_order(parser)
    add_run_options(parser)
    add_plot(parser, "the two measured phases")


def run(args: argparse.Namespace) -> int:
    """Find the logarithm; the status is 1 if there is none, or the counts did not give it."""
    from shor_qiskit.algorithms.logarithm import discrete_log

    result = discrete_log(args.modulus, args.base, **problem_options(args), **run_options(args))
    show(result, args.json)
    plot_run(result, args.plot)
    return 0 if result.answered else 1
