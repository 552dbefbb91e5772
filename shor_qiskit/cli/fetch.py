"""`shor fetch`: wait for an IBM Quantum job and decode it."""

import argparse

from shor_qiskit.cli.options import ACCOUNT, JOB_ID, JSON, TIMEOUT, call, plot
from shor_qiskit.cli.output import show, show_run
from shor_qiskit.errors import InputError

EXAMPLES = (
    "shor fetch JOB_ID",
    "shor fetch JOB_ID --timeout 0",
    "shor fetch JOB_ID --plot run.png",
)
ARGUMENTS = (JOB_ID, TIMEOUT, *ACCOUNT, JSON, plot())


def run(args: argparse.Namespace) -> int:
    """Decode the job; the status is 1 if its counts gave no answer."""
    from shor_qiskit.workflows.jobs import JobCounts, fetch

    if not isinstance(result := call(fetch, args), JobCounts):
        show_run(result, args)
        return 0 if result.answered else 1
    show(result, args.json)
    if args.plot is not None:
        raise InputError("--plot needs a job of order finding or of a discrete logarithm")
    return 0
