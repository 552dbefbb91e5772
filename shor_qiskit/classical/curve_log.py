"""The order of a curve's point, from a multiple of it or from measured phases."""

import math
from collections.abc import Mapping

from shor_qiskit.classical.curve import Curve, Point
from shor_qiskit.classical.period import recover_period, reduce_to_period
from shor_qiskit.classical.primes import primes_below

_MOST_SIEVED = 1 << 25


def reduce_point_order(curve: Curve, point: Point, multiple: int) -> int:
    """The order of a point that `multiple` takes to the identity.

    >>> reduce_point_order(Curve(13, 0, 7), (11, 5), 84)
    7
    """

    def annuls(times: int) -> bool:
        return curve.multiply(times, point) is None

    order = reduce_to_period(multiple, annuls)
    if curve.most_points < min(order, _MOST_SIEVED):
        # The multiple was too hard to factor, but no prime above the group's size can be needed.
        primes = (prime for prime in primes_below(curve.most_points + 1) if order % prime == 0)
        order = reduce_to_period(math.gcd(order, math.prod(primes) ** (curve.bits + 1)), annuls)
    return order


def decode_point_order(
    counts: Mapping[int, float], curve: Curve, point: Point, phase_bits: int
) -> int | None:
    """The order of a point, if one of these phases of adding it gives that.

    >>> decode_point_order({146: 1}, Curve(13, 0, 7), (11, 5), 10)
    7
    """
    witness = recover_period(
        counts, phase_bits, curve.most_points, lambda times: curve.multiply(times, point) is None
    )
    return witness.period if witness else None
