"""`shor cancel`: stop an IBM Quantum job."""

import argparse

from shor_qiskit.cli.options import add_account_options, add_json
from shor_qiskit.cli.output import show

EXAMPLES = ("shor cancel JOB_ID",)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("job_id", metavar="JOB_ID", help="from `shor submit` or `shor jobs`")
    add_account_options(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Cancel the job, or say how it had already ended."""
    from shor_qiskit.algorithms.jobs import cancel

    show(cancel(args.job_id, account=args.account, instance=args.instance), args.json)
    return 0
