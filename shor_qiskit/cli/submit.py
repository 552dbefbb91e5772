"""`shor submit`: send a job to IBM Quantum and return."""

import argparse

from shor_qiskit.cli.options import add_account_options, add_design_options, add_json, integer
from shor_qiskit.cli.output import ask, show
from shor_qiskit.cli.problem import add_problem_arguments, problem_options

EXAMPLES = (
    "shor submit 15 --base 7 --backend ibm_kingston",
    "shor submit 21 --base 2 --phase-bits 5 --shots 8000 --backend least-busy --yes --json",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add_problem_arguments(parser)
    parser.add_argument("--backend", required=True, help="ibm_<device> or least-busy")
    add_design_options(parser)
    parser.add_argument("--shots", type=integer, help="exactly this many (default: 1000)")
    parser.add_argument("--seed", type=integer, help="has no effect on a device")
    add_account_options(parser)
    parser.add_argument("--yes", action="store_true", help="send the job without asking")
    parser.add_argument(
        "--again", action="store_true", help="send it even if the same job is already waiting"
    )
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Send the job and print its id."""
    from shor_qiskit.algorithms.jobs import submit

    names = "backend method layout cutoff shots seed account instance yes again"
    options = {name: getattr(args, name) for name in names.split()}
    show(
        submit(args.modulus, args.base, confirm=ask, **options, **problem_options(args)), args.json
    )
    return 0
