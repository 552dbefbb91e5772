"""The order of a curve's point, from a multiple of it or from measured phases."""

from collections.abc import Mapping

from shor_qiskit.classical.curve import Curve, Point
from shor_qiskit.classical.period import recover_period, reduce_to_period


def reduce_point_order(curve: Curve, point: Point, multiple: int) -> int:
    """The order of a point that `multiple` takes to the identity.

    >>> reduce_point_order(Curve(13, 0, 7), (11, 5), 84)
    7
    """
    return reduce_to_period(multiple, lambda times: curve.multiply(times, point) is None)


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
