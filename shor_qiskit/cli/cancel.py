"""`shor cancel`: stop an IBM Quantum job."""

import argparse

from shor_qiskit.cli.options import ACCOUNT, JOB_ID, JSON, call
from shor_qiskit.cli.output import show

EXAMPLES = ("shor cancel JOB_ID",)
ARGUMENTS = (JOB_ID, *ACCOUNT, JSON)


def run(args: argparse.Namespace) -> int:
    """Cancel the job, or say how it had already ended."""
    from shor_qiskit.workflows.jobs import cancel

    show(call(cancel, args), args.json)
    return 0
