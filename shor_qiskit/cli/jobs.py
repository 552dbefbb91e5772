"""`shor jobs`: list the jobs sent to IBM Quantum."""

import argparse

from shor_qiskit.cli.options import ACCOUNT, JSON, call, number, switch
from shor_qiskit.cli.output import show

EXAMPLES = ("shor jobs", "shor jobs --offline --json")
ARGUMENTS = (
    number("--limit", None, "the newest this many (default: 20), and any not ended", default=20),
    switch("--offline", "show this machine's records without asking IBM"),
    *ACCOUNT,
    JSON,
)


def run(args: argparse.Namespace) -> int:
    from shor_qiskit.workflows.jobs import list_jobs

    show(call(list_jobs, args), args.json)
    return 0
