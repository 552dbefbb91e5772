"""`shor decode`: one outcome, step by step."""

import argparse

from shor_qiskit.checks import brief
from shor_qiskit.cli.options import JSON, call, flag, integer, number, switch
from shor_qiskit.cli.output import show
from shor_qiskit.errors import InputError

EXAMPLES = (
    "shor decode 427 --phase-bits 9",
    "shor decode 427 --phase-bits 9 --modulus 21 --base 2",
    "shor decode 010101011 --phase-bits 9 --modulus 21 --base 2 --textbook",
)
ARGUMENTS = (
    flag("outcome", metavar="Y", help="what was measured: a number, or all its M bits"),
    number("--phase-bits", "M", "the phase is Y / 2^M", required=True),
    number("--modulus", "N", "to tell which denominators can be the order"),
    number("--base", "A", "with N, to go on to the order and the factors"),
    switch("--textbook", "use only the textbook's rules"),
    JSON,
)


def run(args: argparse.Namespace) -> int:
    """Show the working; the status is 1 if there is a base and the outcome gives no order."""
    from shor_qiskit.algorithms.outcome import decode_outcome

    result = call(decode_outcome, args, outcome=_outcome(args.outcome, args.phase_bits))
    show(result, args.json)
    return int(args.base is not None and result.order is None)


def _outcome(given: str, phase_bits: int) -> int | str:
    # M decimal digits are too many for an outcome, unless they start with a needless 0.
    if len(given) == phase_bits and not given.strip("01"):
        return given
    if given.startswith("0") and given[1:] and not given.strip("01"):
        raise InputError(
            f"the outcome looks like {len(given)} bits, but --phase-bits is {brief(phase_bits)}"
        )
    try:
        return integer(given)
    except argparse.ArgumentTypeError as error:
        raise InputError(f"the outcome {error}") from None
