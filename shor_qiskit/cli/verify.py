"""`shor verify`: run the arithmetic's gates on sample inputs."""

import argparse

from shor_qiskit.cli.curve import CURVE_ORDER, in_group, or_curve
from shor_qiskit.cli.options import BASE, JSON, PHASE_BITS, call, flag, number
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor verify 91 --base 4",
    "shor verify 18446743979220271189 --base 2 --method windowed",
    "shor verify --curve P-256 --method windowed",
)
ARGUMENTS = or_curve(
    number("modulus", "N", "the modulus"),
    BASE,
    number("--target", "Q", "only with --curve (default: a random point)"),
    CURVE_ORDER,
    flag("--method", default="auto", help="ripple (default) or windowed"),
    PHASE_BITS,
    number("--inputs", None, "exponents, and inputs to each multiplier (128)", default=128),
    number(
        "--multipliers",
        "K",
        "check only this many, or point additions (default: all up to 128 bits, on a curve 64)",
    ),
    number("--seed", None, "repeat the random choices exactly"),
    JSON,
)


def run(args: argparse.Namespace) -> int:
    """Print the verdict; the status is 1 if anything was wrong."""
    from shor_qiskit.costs.verify import verify

    show(result := call(verify, in_group(args)), args.json)
    return 0 if result.ok else 1
