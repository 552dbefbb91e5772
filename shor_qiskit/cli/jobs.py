"""`shor jobs`: list the jobs sent to IBM Quantum."""

import argparse

from shor_qiskit.cli.options import add_account_options, add_json, integer
from shor_qiskit.cli.output import show

EXAMPLES = ("shor jobs", "shor jobs --offline --json")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument(
        "--limit", type=integer, default=20, help="the newest this many (default: 20), and all live"
    )
    parser.add_argument(
        "--offline", action="store_true", help="show this machine's records without asking IBM"
    )
    add_account_options(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """List the jobs."""
    from shor_qiskit.algorithms.jobs import list_jobs

    jobs = list_jobs(
        limit=args.limit, offline=args.offline, account=args.account, instance=args.instance
    )
    show(jobs, args.json)
    return 0
