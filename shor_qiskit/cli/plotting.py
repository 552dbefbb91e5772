"""How many shots `--plot` takes when `--shots` does not say."""

import argparse

from shor_qiskit.backends.ibm.options import NOISY_SHOTS
from shor_qiskit.backends.table import AUTO

# A simulated shot takes time in proportion to the size of the group. This many times that size
# take some seconds.
_WORK = 1 << 23
_FEWEST_WORTH_DRAWING = 20


def shots_to_take(args: argparse.Namespace, size: int) -> int | None:
    """Those asked for, or enough to show the peaks where a simulator would stop at the first."""
    if args.shots is not None or args.plot is None or args.backend not in ("auto", *AUTO):
        return args.shots
    shots = min(NOISY_SHOTS, _WORK // max(size, 1))
    return shots if shots >= max(_FEWEST_WORTH_DRAWING, args.offsets or 0) else None
