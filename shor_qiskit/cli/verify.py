"""`shor verify`: run the arithmetic's gates on sample inputs."""

import argparse

from shor_qiskit.cli.options import BASE, JSON, PHASE_BITS, call, flag, number
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor verify 91 --base 4",
    "shor verify 18446743979220271189 --base 2 --method windowed",
)
ARGUMENTS = (
    number("modulus", "N", "the modulus"),
    BASE,
    flag("--method", default="auto", help="ripple (default) or windowed"),
    PHASE_BITS,
    number("--inputs", None, "exponents, and inputs to each multiplier (128)", default=128),
    number(
        "--multipliers",
        "K",
        "check only this many (default: all up to 128 bits, then from 16 down to 1)",
    ),
    number("--seed", None, "repeat the random choices exactly"),
    JSON,
)


def run(args: argparse.Namespace) -> int:
    """Print the verdict; the status is 1 if anything was wrong."""
    from shor_qiskit.costs.verify import verify

    show(result := call(verify, args), args.json)
    return 0 if result.ok else 1
