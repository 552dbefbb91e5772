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
from shor_qiskit.arithmetic.methods.tabulated.moves import Move, constructions
from shor_qiskit.arithmetic.methods.tabulated.walk import Integers, diagonal
from shor_qiskit.arithmetic.parts.block import Step, global_phase, radians, undo

# The quarter turns of each controlled phase gate on offer, and its cost.
_PATCH_TURNS, _PATCH_COSTS = (0, 2, 1, 3), (0, 1, 2, 2)


def exact_steps(
    moves: Sequence[tuple[Move, int]], inputs: Integers, width: int, control_mask: int, trials: int
) -> list[Step]:
    """The network on `width` wires, with no phase on any of the basis states `inputs`."""
    timeline = _Timeline(moves, inputs, width, control_mask)
    free = FreePhases(np.array([np.ones_like(inputs), *map(timeline.value, timeline.spots)]).T)
    phases = timeline.flip_phases() + timeline.patch_phases()
    costs: list[Sequence[int]] = [
        [flip.cost * ((move.front is not None) + (move.back is not None)) for flip in flips]
        for (move, _), flips in zip(moves, timeline.flips, strict=True)
    ]
    costs += [_PATCH_COSTS] * len(timeline.patches)
    slots = [Slot(*slot) for slot in zip(costs, map(free.syndrome, phases), strict=True)]
    decoded = decode(slots, trials)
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

    def __init__(
        self, moves: Sequence[tuple[Move, int]], inputs: Integers, width: int, control_mask: int
    ) -> None:
        #: The constructions for each move, cheapest first. The back of the circuit undoes them.
        self.flips: list[list[Flip]] = [
            sorted(
                constructions(move.front or move.back or (), target, move.inverted, control_mask),
                key=lambda flip: flip.cost,
            )
            for move, target in moves
        ]
        fronts = [(index, False) for index, (move, _) in enumerate(moves) if move.front]
        backs = [(index, True) for index, (move, _) in enumerate(moves) if move.back]
        self.gates = fronts + backs[::-1]
        self.states = [inputs]
        #: (time, wire) for each new value of a wire, and (time, wire, wire) for each new pair.
        self.spots = [(0, wire) for wire in range(width)]
        self.patches = [(0, *pair) for pair in combinations(range(width), 2)]
        for time, (index, _) in enumerate(self.gates, 1):
            flip = self.flips[index][0]
            self.states.append(flip.apply(self.states[-1]))
            self.spots.append((time, flip.target))
            self.patches += [(time, w, flip.target) for w in range(width) if w != flip.target]

    def value(self, spot: tuple[int, int]) -> Integers:
        time, wire = spot
        return self.states[time] >> wire & 1

    def flip_phases(self) -> list[Integers]:
        """For each move, the quarter turns on each row under each construction."""
        phases = [np.zeros((len(flips), len(self.states[0])), np.int64) for flips in self.flips]
        for time, (index, undone) in enumerate(self.gates):
            states = self.states[time + undone]
            turns = np.array([flip.quarter_turns(states) for flip in self.flips[index]])
            phases[index] += -turns if undone else turns
        return phases

    def patch_phases(self) -> list[Integers]:
        """For each patch, the quarter turns on each row under each gate on offer."""
        return [
            np.outer(_PATCH_TURNS, self.value((time, first)) & self.value((time, second)))
            for time, first, second in self.patches
        ]

    def steps(self, choice: list[int], angles: list[int]) -> Iterator[Step]:
        """The gates for an option of each move and patch, and an angle at each spot."""
        moments: list[list[Step]] = [[]]
        for index, undone in self.gates:
            steps = self.flips[index][choice[index]].steps()
            moments.append(list(undo(steps) if undone else steps))
        for (time, wire), angle in zip(self.spots, angles, strict=True):
            if angle:
                moments[time].append(Step("p", (wire,), radians(angle, TURN_BITS)))
        for (time, *pair), option in zip(self.patches, choice[len(self.flips) :], strict=True):
            moments[time] += _controlled_phase(_PATCH_TURNS[option], *pair)
        return (step for moment in moments for step in moment)


def _controlled_phase(quarter_turns: int, first: int, second: int) -> list[Step]:
    if quarter_turns % 2 == 0:
        return [Step("cz", (first, second))] if quarter_turns else []
    half = radians(2 - quarter_turns, 3)
    return [
        Step("p", (first,), half),
        Step("p", (second,), half),
        Step("cx", (first, second)),
        Step("p", (second,), -half),
        Step("cx", (first, second)),
    ]
