"""The arguments that name a problem, for `compile` and `submit`."""

import argparse
from typing import Any

from shor_qiskit.cli.options import integer


def add_problem_arguments(parser: argparse.ArgumentParser) -> None:
    """N and `--base`."""
    parser.add_argument("modulus", type=integer, metavar="N", help="the modulus")
    parser.add_argument("--base", type=integer, required=True, metavar="A", help="coprime to N")


def problem_options(args: argparse.Namespace) -> dict[str, Any]:
    """The keyword options of `make_problem`."""
    return {"phase_bits": args.phase_bits}
