"""`shor submit`: send a job to IBM Quantum and return."""

import argparse

from shor_qiskit.cli.curve import in_group, or_curve
from shor_qiskit.cli.options import (
    ACCOUNT,
    DESIGN,
    JSON,
    OFFSETS,
    PROBLEM,
    SENDING,
    call,
    flag,
    number,
)
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor submit 15 --base 7 --backend ibm_kingston",
    "shor submit 21 --base 2 --phase-bits 5 --shots 8000 --backend least-busy --yes --json",
)
ARGUMENTS = or_curve(
    *PROBLEM,
    flag("--backend", required=True, help="ibm_<device> or least-busy"),
    *DESIGN,
    number("--shots", None, "exactly this many (default: 1000)"),
    number("--seed", None, "has no effect on a device"),
    OFFSETS,
    *ACCOUNT,
    *SENDING,
    JSON,
)


def run(args: argparse.Namespace) -> int:
    from shor_qiskit.workflows.jobs import submit

    show(call(submit, in_group(args)), args.json)
    return 0
