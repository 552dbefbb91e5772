"""`shor fetch`: wait for an IBM Quantum job and decode it."""

import argparse

from shor_qiskit.cli.options import add_account_options, add_json, add_plot, add_timeout
from shor_qiskit.cli.output import show
from shor_qiskit.cli.plotting import plot_run
from shor_qiskit.errors import InputError

EXAMPLES = (
    "shor fetch JOB_ID",
    "shor fetch JOB_ID --timeout 0",
    "shor fetch JOB_ID --plot run.png",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("job_id", metavar="JOB_ID", help="from `shor submit` or `shor jobs`")
    add_timeout(parser)
    add_account_options(parser)
    add_json(parser)
    add_plot(parser)


def run(args: argparse.Namespace) -> int:
    """Decode the job; the status is 1 if its counts gave no answer."""
    from shor_qiskit.algorithms.jobs import JobCounts, fetch

    result = fetch(args.job_id, timeout=args.timeout, account=args.account, instance=args.instance)
    show(result, args.json)
    if isinstance(result, JobCounts):
        if args.plot is not None:
            raise InputError("--plot needs a job of order finding or of a discrete logarithm")
        return 0
    plot_run(result, args.plot)
    return 0 if result.answered else 1
