"""A controlled table in few two-qubit gates: search two ways to control it, and keep the cheaper.

Either the gates act in place and wait for the control, or the control moves x into ancillas, where
an uncontrolled network that fixes 0 does the work. In place costs about twice the uncontrolled
network; moving costs eight CX a bit.
"""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.multiplexed import multiplexed_steps
from shor_qiskit.arithmetic.methods.tabulated.phases import exact_steps
from shor_qiskit.arithmetic.methods.tabulated.scoring import Scoring
from shor_qiskit.arithmetic.parts.block import Step, place, undo
from shor_qiskit.arithmetic.parts.first_window import clean_and

if TYPE_CHECKING:
    from shor_qiskit.arithmetic.methods.tabulated.beam import Network

#: States kept at each level of the searches, for tables of up to so many rows. Each search takes
#: the next scoring, since several narrow ones beat one wide one.
BEAM_WIDTHS = {
    7: (256,),
    15: (1024, 1024, 1024),
    31: (1024, 1024, 1024, 1024),
    63: (448, 320),
    95: (128,),
    127: (64,),
}
_SCORINGS = (Scoring(4, 300), Scoring(3, 0), Scoring(5, 120), Scoring(2, 150))
#: Past this many bits, a multiplier always has n ancillas.
MAX_IN_PLACE_BITS = 6
# A search gives up at these costs, past which ancillas, or else scalable methods, do better.
_MAX_IN_PLACE_COST, _MAX_NETWORK_COST = 100, 700
# An ancilla counts as this many gates, for the routing and the noise that it brings.
_ANCILLA_PRICE = 2
_PROBE_WIDTH, _PROBE_SCORING = 64, Scoring(5, 120)
# A network this much dearer than the best may still win once its phases are cancelled.
_PHASE_ALLOWANCE = 3
_PHASE_TRIALS = 40


class Construction(NamedTuple):
    """Steps on the control, then the bits of x, then the ancillas."""

    steps: tuple[Step, ...]
    num_ancillas: int

    @property
    def price(self) -> int:
        """The two-qubit gates, and a charge for the ancillas."""
        two_qubit = sum(len(step.qubits) > 1 for step in self.steps)
        return two_qubit + _ANCILLA_PRICE * self.num_ancillas


def controlled_table(
    table: Sequence[int], bits: int, widths: Sequence[int] | None = None
) -> Construction:
    """|c⟩|x⟩|0⟩ → |c⟩|table[x] if c else x⟩|0⟩ for x < len(table), where table[0] is 0."""
    best = _on_ancillas(list(multiplexed_steps(table, bits)), range(bits))
    if widths is None:
        widths = next((BEAM_WIDTHS[rows] for rows in BEAM_WIDTHS if len(table) <= rows), ())
    for price, in_place, network in _networks(table, bits, widths, best.price):
        if price < best.price:
            found = _construct(network, len(table), in_place)
            best = min(best, found, key=lambda construction: construction.price)
    return best


class _Found(NamedTuple):
    """A network, and its price before its phases are cancelled."""

    price: int
    in_place: bool
    network: "Network"


def _networks(table: Sequence[int], bits: int, widths: Sequence[int], bound: int) -> list[_Found]:
    """What each search finds, cheapest first. Narrow probes choose how the wide ones control."""
    found: list[_Found] = []

    def attempt(in_place: bool, width: int, scoring: Scoring) -> None:
        from shor_qiskit.arithmetic.methods.tabulated.beam import search  # Numba is slow to import.

        overhead = 0 if in_place else _on_ancillas([], range(bits)).price
        limit = min(
            (found[0].price + _PHASE_ALLOWANCE if found else bound) - overhead,
            _MAX_IN_PLACE_COST if in_place else _MAX_NETWORK_COST,
        )
        network = search(
            table, bits, controlled=in_place, width=width, scoring=scoring, max_cost=limit
        )
        if network and all(network != earlier.network for earlier in found):
            found.append(_Found(network.cost + overhead, in_place, network))
            found.sort(key=lambda candidate: candidate.price)

    if bits <= MAX_IN_PLACE_BITS:
        attempt(False, _PROBE_WIDTH, _PROBE_SCORING)
        attempt(True, _PROBE_WIDTH, _PROBE_SCORING)
    for width, scoring in zip(widths, cycle(_SCORINGS)):
        attempt(bool(found) and found[0].in_place, width, scoring)
    return found


def _construct(network: "Network", num_rows: int, in_place: bool) -> Construction:
    bits, rows = len(network.outputs), np.arange(num_rows)
    if not in_place:
        steps = exact_steps(network.moves, rows, bits, 0, _PHASE_TRIALS)
        return _on_ancillas(steps, network.outputs)
    control = 1 << bits
    inputs = np.concatenate([rows, rows + control])
    steps = exact_steps(network.moves, inputs, bits + 1, control, _PHASE_TRIALS)
    return Construction(tuple(place(steps, [*range(1, bits + 1), 0])), 0)


def _on_ancillas(network: list[Step], outputs: Sequence[int]) -> Construction:
    """Control a network that fixes 0 and leaves bit `outputs[i]` on its wire i."""
    bits = len(outputs)
    inside = place(network, range(bits + 1, 2 * bits + 1))
    return Construction((*_move(range(bits)), *inside, *undo(_move(outputs))), bits)


def _move(sources: Sequence[int]) -> Iterator[Step]:
    """If the control is 1, move bit `sources[i]` of x into the clean ancilla i."""
    for index, bit in enumerate(sources):
        ancilla = 1 + len(sources) + index
        yield from clean_and(1 + bit, 0, ancilla)
        yield Step("cx", (ancilla, 1 + bit))
