"""Turn a searched network into gates whose relative phases cancel on every row of the table.

Phases need not cancel in pairs. One-qubit gates on the values that the wires pass through are
free and cancel most of them; the choice of construction for each flip and a few controlled phase
gates do the rest.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.decoding import Slot, decode
from shor_qiskit.arithmetic.methods.tabulated.flip import Flip
from shor_qiskit.arithmetic.methods.tabulated.free_phases import TURN_BITS, FreePhases
from shor_qiskit.arithmetic.methods.tabulated.moves import constructions
from shor_qiskit.arithmetic.methods.tabulated.walk import Integers, diagonal
from shor_qiskit.arithmetic.parts.block import Step, global_phase, place, radians
from shor_qiskit.classical.bits import set_bits

# The quarter turns of each controlled phase gate on offer, and its cost on two wires and on three.
_PATCH_TURNS, _PATCH_COSTS = (0, 2, 1, 3), {2: (0, 1, 2, 2), 3: (0, 6, 6, 6)}


def exact_steps(flips: Sequence[Flip], inputs: Integers, width: int, trials: int) -> list[Step]:
    """The network on `width` wires, with no phase on any of the basis states `inputs`."""
    timeline = _Timeline(flips, inputs, width)
    free = FreePhases(np.array([np.ones_like(inputs), *map(timeline.value, timeline.spots)]).T)
    for more in ([], timeline.triples()):
        timeline.patches += more
        phases = timeline.flip_phases() + timeline.patch_phases()
        costs: list[Sequence[int]] = [[flip.cost for flip in ways] for ways in timeline.flips]
        costs += [_PATCH_COSTS[len(wires)] for _, *wires in timeline.patches]
        slots = [Slot(*slot) for slot in zip(costs, map(free.syndrome, phases), strict=True)]
        if (decoded := decode(slots, trials)) is not None:
            break
    choice = decoded or [0] * len(slots)
    total = np.sum([rows[option] for rows, option in zip(phases, choice, strict=True)], axis=0)
    if decoded is None:
        correction = np.zeros(1 << width, dtype=np.int64)
        correction[inputs] = -total % 4
        return [*diagonal(correction, 2), *timeline.steps(choice, [0] * len(timeline.spots))]
    overall, *angles = free.angles(total)
    return [*global_phase(radians(overall, TURN_BITS)), *timeline.steps(choice, angles)]


class _Timeline:
    """The gates in circuit order, and the basis state of each row between them."""

    def __init__(self, flips: Sequence[Flip], inputs: Integers, width: int) -> None:
        #: The constructions for each flip, cheapest first.
        self.flips = [sorted(constructions(flip), key=lambda way: way.cost) for flip in flips]
        self.states = [inputs]
        #: (time, wire) for each new value of a wire, and (time, wire, wire) for each new pair.
        self.spots = [(0, wire) for wire in range(width)]
        self.patches: list[tuple[int, ...]] = [(0, *pair) for pair in combinations(range(width), 2)]
        for time, flip in enumerate(flips, 1):
            self.states.append(flip.apply(self.states[-1]))
            self.spots.append((time, flip.target))
            self.patches += [(time, w, flip.target) for w in range(width) if w != flip.target]

    def value(self, spot: tuple[int, int]) -> Integers:
        time, wire = spot
        return self.states[time] >> wire & 1

    def triples(self) -> list[tuple[int, ...]]:
        """Patches on any three of the wires of a flip, just before it."""
        return [
            (time, *wires)
            for time, (flip, *_) in enumerate(self.flips)
            for wires in combinations(set_bits(flip.wires), 3)
        ]

    def flip_phases(self) -> list[Integers]:
        """For each flip, the quarter turns on each row under each construction."""
        return [
            np.array([way.quarter_turns(states) for way in ways])
            for ways, states in zip(self.flips, self.states, strict=False)
        ]

    def patch_phases(self) -> list[Integers]:
        """For each patch, the quarter turns on each row under each gate on offer."""
        return [
            np.outer(_PATCH_TURNS, np.prod([self.value((time, wire)) for wire in wires], axis=0))
            for time, *wires in self.patches
        ]

    def steps(self, choice: list[int], angles: list[int]) -> Iterator[Step]:
        """The gates for an option of each flip and patch, and an angle at each spot."""
        chosen = (ways[option] for ways, option in zip(self.flips, choice, strict=False))
        moments: list[list[Step]] = [[], *(list(flip.steps()) for flip in chosen)]
        for (time, wire), angle in zip(self.spots, angles, strict=True):
            if angle:
                moments[time].append(Step("p", (wire,), radians(angle, TURN_BITS)))
        for (time, *wires), option in zip(self.patches, choice[len(self.flips) :], strict=True):
            moments[time] += _controlled_phase(_PATCH_TURNS[option], wires)
        return (step for moment in moments for step in moment)


def _controlled_phase(quarter_turns: int, wires: Sequence[int]) -> list[Step]:
    if not quarter_turns:
        return []
    if len(wires) == 3:
        return list(place(diagonal(np.array([0] * 7 + [quarter_turns]), 2), wires))
    first, second = wires
    if quarter_turns == 2:
        return [Step("cz", (first, second))]
    half = radians(2 - quarter_turns, 3)
    return [
        Step("p", (first,), half),
        Step("p", (second,), half),
        Step("cx", (first, second)),
        Step("p", (second,), -half),
        Step("cx", (first, second)),
    ]
