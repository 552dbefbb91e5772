"""`shor dlog`: discrete logarithms."""

import argparse

from shor_qiskit.cli.options import GROUP_ORDER, RUN, call, number, plot
from shor_qiskit.cli.output import show_run

EXAMPLES = (
    "shor dlog 1019 --base 2 --target 550",
    "shor dlog 23 --base 5 --target 8 --order 22 --shots 1000 --plot phases.png",
    "shor dlog 5 --base 2 --target 3 --order 4 --backend fake_kingston",
)
ARGUMENTS = (
    number("modulus", "P", "3 or more; need not be prime"),
    number("--base", "G", "coprime to P", required=True),
    number("--target", "H", "G^d mod P", required=True),
    GROUP_ORDER,
    *RUN,
    plot("the two measured phases"),
)


def run(args: argparse.Namespace) -> int:
    """Find the logarithm; the status is 1 if there is none, or the counts did not give it."""
    from shor_qiskit.algorithms.dlog import discrete_log

    show_run(result := call(discrete_log, args), args)
    return 0 if result.answered else 1
