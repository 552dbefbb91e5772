"""Whether a function breaks the promise of a period, so that larger circuits would be wasted.

This is a classical check, and only its yes or no is used. A period is still read from shots alone.
"""

import math
from collections.abc import Hashable
from contextlib import suppress

import numpy as np

from shor_qiskit.builders.oracles import Function
from shor_qiskit.builders.period import MAX_PERIOD, period_bits
from shor_qiskit.errors import InputError

# By the theorem of Fine and Wilf, a function with any period up to MAX_PERIOD that repeats on so
# long a range repeats everywhere. Spot checks beyond it expose most that only seem to.
CHECKED_RANGE = 2 * MAX_PERIOD
# They stop near 2^20, since a function such as 7**x % 15 is slow to call further out.
SPOT_CHECKS = [math.isqrt(1 << halves) + halves for halves in range(27, 41)]
# The error of a sine grows to 1e-10 by the last spot check.
_DIGITS = 6


def why_aperiodic(f: Function, limit: int) -> str | None:
    """Why no run could find a period of at most `limit`; None if one could."""
    if _repeats(f, limit):
        return None
    return rounding_advice(f, limit) or f"f does not repeat within {limit:,} steps (classical)."


def rounding_advice(f: Function, limit: int) -> str | None:
    """What to do about an `f` that repeats only up to the errors of floating point."""
    # A function that fails further out has no period to speak of.
    with suppress(InputError):
        inexact = any(_rounded(f(x)) != f(x) for x in range(64))
        if (
            inexact
            and _repeats(Function(lambda x: _rounded(f(x))), limit)
            and not _repeats(f, limit)
        ):
            return (
                "f repeats only up to rounding errors, but a period needs equal values. "
                f"Round them, as in round(f(x), {_DIGITS})."
            )
    return None


def _rounded(value: Hashable) -> Hashable:
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    if isinstance(value, complex | np.complexfloating):
        return _rounded((value.real, value.imag))
    return round(float(value), _DIGITS) if isinstance(value, float | np.floating) else value


def _repeats(f: Function, limit: int) -> bool:
    # The cheapest sign first, for a function whose values grow.
    if all(f(x) is not f(0) for x in range(1, limit + 1)):
        return False
    # Equal values are one object.
    values = np.array([id(f(x)) for x in range(CHECKED_RANGE)])
    for step in range(1, limit + 1):
        if np.array_equal(values[step:], values[:-step]):
            # Any longer step that fits is a multiple of this one, and fails where it does.
            beyond = (*SPOT_CHECKS, *range(CHECKED_RANGE, 1 << period_bits(step)))
            return all(f(x) is f(x % step) for x in beyond)
    return False
