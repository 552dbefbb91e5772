"""What a search minimises: two-qubit gates as they stand, or after routing on a heavy-hex chip."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeVar

from shor_qiskit.arithmetic.methods.tabulated.flip import Flip
from shor_qiskit.arithmetic.methods.tabulated.frame import Frame
from shor_qiskit.arithmetic.methods.tabulated.handover import hand_over, handover_cost
from shor_qiskit.arithmetic.methods.tabulated.moves import constructions
from shor_qiskit.arithmetic.methods.tabulated.network import Network, cost_of, inverse_order
from shor_qiskit.arithmetic.parts.block import Step, undo
from shor_qiskit.arithmetic.routing.order import Operation
from shor_qiskit.arithmetic.routing.patches import heavy_hex_patch
from shor_qiskit.arithmetic.routing.router import find_route

_ROUTING_WIDTH = 16
# About the gates that one becomes on a chip.
_ROUTING_FACTOR = 2
# The errors of one more qubit that waits, as a share of all the others.
_WAITING = 0.05

Gate = TypeVar("Gate", Flip, Step)


class Prices(NamedTuple):
    """The two-qubit gates for each use of one multiplier in a product."""

    frame: Frame
    on_chip: bool
    #: The share of its ends that meet its inverse, so that gates on the work alone cancel there.
    cancelling: float = 0.0

    def of_network(self, network: Network) -> float:
        """About what `of_steps` will give once the phases are cancelled."""
        kept = self._kept(network.flips, network.outputs, lambda flip: flip.wires)
        ends = network.cost - cost_of(kept)
        if not self.on_chip:
            return cost_of(kept) + handover_cost(self.frame.moved) + ends * (1 - self.cancelling)
        return self._routed(
            [step for flip in kept for step in _cheapest(flip)], network.outputs, ends
        )

    def of_steps(self, steps: Sequence[Step], outputs: tuple[int, ...]) -> float:
        """The price of a core."""
        kept = self._kept(steps, outputs, lambda step: _mask(step.qubits))
        ends = _count(steps) - _count(kept)
        if not self.on_chip:
            return _count(kept) + handover_cost(self.frame.moved) + ends * (1 - self.cancelling)
        return self._routed(kept, outputs, ends)

    def _kept(
        self, gates: Sequence[Gate], outputs: tuple[int, ...], wires: Callable[[Gate], int]
    ) -> list[Gate]:
        """The gates that cannot cancel: a gate of the control stands between each and both ends."""
        _, bits, moved = self.frame
        if not self.cancelling or moved == bits:
            return list(gates)
        for order in (range(bits), inverse_order(outputs)):
            felt, kept = _mask(order[:moved]) | 1 << bits, []
            for gate in gates:
                if wires(gate) & felt:
                    felt |= wires(gate)
                    kept.append(gate)
            gates = kept[::-1]
        return list(gates)

    def _routed(self, steps: list[Step], outputs: tuple[int, ...], ends: int) -> float:
        _, bits, moved = self.frame
        rest = _ROUTING_FACTOR * ends * (1 - self.cancelling)
        if moved == bits:
            # The network runs by itself, and any network's handover costs about the same.
            alone = _route(_operations(steps, range(bits)), bits)
            return (alone + 3 * handover_cost(moved)) * (1 + _WAITING * moved)
        # Twice, so that the qubits must end where they can begin.
        control, homes, earlier = bits, range(bits + 1, bits + 1 + moved), bits + 1 + moved
        qubits, wires = earlier + bool(moved), inverse_order(outputs[:bits])
        operations = _operations(
            hand_over(earlier, control, list(zip(homes, range(bits), strict=False))), range(qubits)
        )
        operations += _operations(steps, range(qubits))
        control, earlier = (earlier, control) if moved else (control, earlier)
        operations += _operations(
            hand_over(earlier, control, list(zip(homes, wires, strict=False))), range(qubits)
        )
        if self.cancelling:
            operations += _operations(undo(steps), [*range(bits), control])
        else:
            operations += _operations(steps, [*wires, control])
        return (_route(operations, qubits) / 2 + rest) * (1 + _WAITING * moved)


def _mask(wires: Iterable[int]) -> int:
    return sum(1 << wire for wire in wires)


def _count(steps: Iterable[Step]) -> int:
    return sum(len(step.qubits) > 1 for step in steps)


def _operations(steps: Iterable[Step], wires: Sequence[int]) -> list[Operation]:
    return [Operation(str(gate), [wires[q] for q in qubits]) for gate, qubits, _ in steps]


def _route(operations: list[Operation], qubits: int) -> int:
    return find_route(operations, heavy_hex_patch(max(2, qubits)), _ROUTING_WIDTH).cost


@lru_cache(maxsize=1 << 14)
def _cheapest(flip: Flip) -> list[Step]:
    return list(min(constructions(flip), key=lambda way: way.cost).steps())
