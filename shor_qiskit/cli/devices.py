"""`shor devices`: the names that `--backend` takes."""

import argparse

from shor_qiskit.cli.options import ACCOUNT, JSON, call, switch
from shor_qiskit.cli.output import show

EXAMPLES = ("shor devices", "shor devices --online")
ARGUMENTS = (
    switch("--online", "also ask IBM Quantum for your devices and their queues"),
    *ACCOUNT,
    JSON,
)


def run(args: argparse.Namespace) -> int:
    from shor_qiskit.workflows.devices import devices

    show(call(devices, args), args.json)
    return 0
