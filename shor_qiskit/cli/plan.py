"""`shor plan`: the experiments worth running on a device."""

import argparse

from shor_qiskit.cli.options import ACCOUNT, EFFORT, JSON, call, flag, number
from shor_qiskit.cli.output import show

EXAMPLES = ("shor plan 21 --backend fake_kingston", "shor plan 35 --base 3 --backend ibm_kingston")
ARGUMENTS = (
    number("n", "N", "the modulus"),
    number("--base", "A", "coprime to N (default: the least that is)"),
    flag("--backend", required=True, help="fake_<device>, ibm_<device> or least-busy"),
    EFFORT,
    *ACCOUNT,
    JSON,
)


def run(args: argparse.Namespace) -> int:
    """Print the plan. That nothing will show is an answer too."""
    from shor_qiskit.workflows.plan import plan

    show(call(plan, args), args.json)
    return 0
