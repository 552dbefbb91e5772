"""A permutation as a list of flips, before they are given gates and their phases are cancelled."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from shor_qiskit.arithmetic.methods.tabulated.flip import Condition, Flip
from shor_qiskit.arithmetic.methods.tabulated.moves import flip_cost
from shor_qiskit.arithmetic.methods.tabulated.walk import Integers
from shor_qiskit.classical.bits import set_bits


class Network(NamedTuple):
    """Flips with inner conditions only, in order. Wire i ends with bit `outputs[i]` of the result.

    Renaming wires is free, so nothing puts the bits back.
    """

    flips: tuple[Flip, ...]
    outputs: tuple[int, ...]

    @property
    def cost(self) -> int:
        """The two-qubit gates, if each flip is built in its cheapest way."""
        return cost_of(self.flips)

    def then(self, other: "Network") -> "Network":
        """This network, and then the other on the wires where it leaves the bits."""
        wires = inverse_order(self.outputs)
        outputs = tuple(other.outputs[bit] for bit in self.outputs)
        return Network(self.flips + _renamed(other.flips, wires), outputs)

    def inverse(self) -> "Network":
        """The network for the inverse permutation."""
        return Network(_renamed(self.flips[::-1], self.outputs), inverse_order(self.outputs))


def cost_of(flips: Iterable[Flip]) -> int:
    """The two-qubit gates of the cheapest constructions."""
    return sum(flip_cost(flip.inner) for flip in flips)


def applied(flips: Iterable[Flip], states: Integers) -> Integers:
    """The basis states that `states` become."""
    for flip in flips:
        states = flip.apply(states)
    return states


def inverse_order(order: Sequence[int]) -> tuple[int, ...]:
    """Where each of 0, 1, 2 ... stands in `order`."""
    return tuple(sorted(range(len(order)), key=order.__getitem__))


def _renamed(flips: Iterable[Flip], wires: Sequence[int]) -> tuple[Flip, ...]:
    def moved(condition: Condition) -> Condition:
        return Condition(sum(1 << wires[w] for w in set_bits(condition.mask)), condition.value)

    return tuple(
        Flip(wires[flip.target], (), tuple(map(moved, flip.inner)), flip.inverted) for flip in flips
    )
