"""The gates of a searched network: Toffoli-like flips, built cheaply by allowing a known phase."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.walk import Integers, multiplexed_rotation
from shor_qiskit.arithmetic.parts.block import Step, undo
from shor_qiskit.classical.bits import set_bits


class Condition(NamedTuple):
    """Holds where the wires in `mask` have the parity `value`."""

    mask: int
    value: int = 1


class Flip(NamedTuple):
    """Flip `target` where all the conditions hold, or with `inverted` everywhere else.

    The `inner` conditions control a Z, and rotations around it turn that Z into an X where the
    `outer` ones hold. One of each is Margolus's gate; one outer and two inner is Maslov's
    relative-phase gate of three controls. Several inner conditions give iZ, or -iZ with `adjoint`.
    """

    target: int
    outer: tuple[Condition, ...]
    inner: tuple[Condition, ...]
    inverted: bool = False
    adjoint: bool = False

    @property
    def cost(self) -> int:
        """The number of two-qubit gates.

        >>> a, b, c = Condition(1), Condition(2), Condition(4)
        >>> [Flip(3, (), (a,)).cost, Flip(3, (a,), (b,)).cost, Flip(3, (a,), (b, c)).cost]
        [1, 3, 6]
        """
        closing = self.inner[-1].mask.bit_count() if len(self.inner) > 1 else 0
        return 2 * _walk_length(self.outer) + _walk_length(self.inner) + closing

    @property
    def wires(self) -> int:
        """The mask of the wires that it acts on."""
        return sum(mask for mask, _ in self.outer + self.inner) | 1 << self.target

    def apply(self, states: Integers) -> Integers:
        """The basis states that `states` become."""
        fires = _all_hold(self.outer + self.inner, states)
        return states ^ ((fires ^ self.inverted) << self.target)

    def quarter_turns(self, states: Integers) -> Integers:
        """The power of i that each of `states` picks up."""
        sign = _all_hold(self.outer, states) | (states >> self.target & 1)
        if self.outer:
            sign ^= _all_hold([Condition(self.outer[-1].mask)], states)
        unit = 0 if len(self.inner) == 1 else 3 if self.adjoint else 1
        return _all_hold(self.inner, states) * (unit + 2 * sign) % 4

    def steps(self) -> Iterator[Step]:
        """The gate in CX, CZ and one-qubit gates."""
        target = self.target
        turn = list(_rotation("ry", 1, self.outer, target, closed=False))
        yield from turn
        if len(self.inner) == 1:
            ((mask, value),) = self.inner
            yield from (Step("cz", (wire, target)) for wire in set_bits(mask))
            if not value:
                yield Step("z", (target,))
        else:
            yield from _rotation("rz", 2 if self.adjoint else -2, self.inner, target, closed=True)
        yield from undo(turn)
        if self.inverted:
            yield Step("x", (target,))


def _all_hold(conditions: Sequence[Condition], states: Integers) -> Integers:
    result = np.ones_like(states)
    for mask, value in conditions:
        result &= np.bitwise_count(states & mask) & 1 == value
    return result


def _walk_length(conditions: Sequence[Condition]) -> int:
    """CX gates along a Gray code, in which each condition changes half as often as the last."""
    return sum(mask.bit_count() << i for i, (mask, _) in enumerate(reversed(conditions)))


def _rotation(
    axis: str, quarter_turns: int, conditions: Sequence[Condition], target: int, *, closed: bool
) -> Iterator[Step]:
    angles = np.zeros(1 << len(conditions), dtype=np.int64)
    angles[sum(value << i for i, (_, value) in enumerate(conditions))] = quarter_turns
    masks = [mask for mask, _ in conditions]
    return multiplexed_rotation(axis, angles, 2, masks, target, closed=closed)
