"""`shor verify`: run the arithmetic's gates on sample inputs."""

import argparse

from shor_qiskit.cli.options import add_json, add_phase_bits, integer
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor verify 91 --base 4",
    "shor verify 18446743979220271189 --base 2 --method windowed",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    parser.add_argument("modulus", type=integer, metavar="N", help="the modulus")
    parser.add_argument("--base", type=integer, required=True, metavar="A", help="coprime to N")
    parser.add_argument("--method", default="auto", help="ripple (default) or windowed")
    add_phase_bits(parser)
    parser.add_argument(
        "--inputs", type=integer, default=128, help="exponents, and inputs to each multiplier (128)"
    )
    parser.add_argument(
        "--multipliers",
        type=integer,
        metavar="K",
        help="check only this many (default: all up to 128 bits, then from 16 down to 1)",
    )
    parser.add_argument("--seed", type=integer, help="repeat the random choices exactly")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Print the verdict; the status is 1 if anything was wrong."""
    from shor_qiskit.algorithms.verify import verify

    result = verify(
        args.modulus,
        args.base,
        method=args.method,
        phase_bits=args.phase_bits,
        inputs=args.inputs,
        multipliers=args.multipliers,
        seed=args.seed,
    )
    show(result, args.json)
    return 0 if result.ok else 1
