"""The moves of the search. A move adds a gate at the front of the circuit, at its back, or both."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations, permutations, product
from typing import NamedTuple

from shor_qiskit.arithmetic.methods.tabulated.flip import Condition, Flip

Conditions = tuple[Condition, ...]

# A shape gives the number of wires in each condition of a gate, not counting the control.
# Mirrored gates go at both ends at once, which keeps the columns that already agree.
_PLAIN_SHAPES = [(1,), (1, 1), (1, 2), (1, 3), (1, 1, 1), (1, 1, 2), (1,) * 4, (1,) * 5, (1,) * 6]
_CONTROLLED_SHAPES = [
    (),
    (1,),
    (2,),
    (3,),
    (1, 1),
    (1, 2),
    (1, 1, 1),
    (1, 1, 2),
    (1,) * 4,
    (1,) * 5,
]
_CONTROLLED_MIRRORS = [(1,), (1, 1), (1, 2), (1, 3), (1, 1, 1)]
_PLAIN_MIRRORS = [(1,), (1, 1)]


class Move(NamedTuple):
    """The conditions of a flip at each end of the circuit (None for no gate), on any free wire."""

    cost: int
    front: Conditions | None
    back: Conditions | None
    inverted: bool


@cache
def moves(bits: int, controlled: bool) -> list[Move]:
    """Every move on `bits` wires, cheapest first.

    With `controlled`, one more wire is the control, and a move does nothing where that is 0:
    either its gate waits for the control, or its two gates undo each other.
    """
    control = Condition(1 << bits)
    found = []

    def add(front: Conditions | None, back: Conditions | None, inverted: bool) -> None:
        ends = [end for end in (front, back) if end is not None]
        found.append(Move(sum(_cost(end, control.mask) for end in ends), front, back, inverted))

    if controlled:
        for conditions in _conditions(_CONTROLLED_SHAPES, bits):
            add((control, *conditions), None, False)
            add(None, (control, *conditions), False)
    else:
        for conditions, inverted in _fixing_zero(_PLAIN_SHAPES, bits):
            add(conditions, None, inverted)
            add(None, conditions, inverted)
    mirrors = _CONTROLLED_MIRRORS if controlled else _PLAIN_MIRRORS
    for conditions, inverted in _fixing_zero(mirrors, bits):
        add(conditions, conditions, inverted)
    return sorted(found, key=lambda move: (move.cost, move.front is None, move.back is None))


def constructions(
    conditions: Conditions, target: int, inverted: bool, control_mask: int
) -> Iterator[Flip]:
    """The ways to build a flip. They differ in cost and phase.

    The control stays an inner condition, so that the gate adds no phase while it is 0.
    """
    by_width = sorted(conditions, key=lambda condition: condition.mask.bit_count())
    free = [condition for condition in by_width if not condition.mask & control_mask]
    for size in range(min(len(free), len(conditions) - 1, 2) + 1):
        for outer in permutations(free, size):
            inner = tuple(condition for condition in by_width if condition not in outer)
            yield Flip(target, outer, inner, inverted)
            if len(inner) > 1:
                yield Flip(target, outer, inner, inverted, adjoint=True)


def _cost(conditions: Conditions, control_mask: int) -> int:
    shape = tuple((mask.bit_count(), bool(mask & control_mask)) for mask, _ in conditions)
    return _shape_cost(shape)


@cache
def _shape_cost(shape: tuple[tuple[int, bool], ...]) -> int:
    conditions = tuple(Condition((1 << size) - 1 << 8 * i) for i, (size, _) in enumerate(shape))
    control_mask = sum(1 << 8 * i for i, (_, control) in enumerate(shape) if control)
    return min(flip.cost for flip in constructions(conditions, 0, False, control_mask))


def _conditions(shapes: list[tuple[int, ...]], bits: int) -> Iterator[Conditions]:
    """Conditions of each shape on disjoint wires, in every polarity, that leave a wire free."""
    for shape in shapes:
        if sum(shape) < bits:
            for masks in _disjoint_masks(shape, bits):
                for values in product((1, 0), repeat=len(shape)):
                    yield tuple(map(Condition, masks, values))


def _disjoint_masks(shape: tuple[int, ...], bits: int) -> Iterator[tuple[int, ...]]:
    """Each choice of wires for a shape in which only the last condition has several."""
    width = shape[-1] if shape and shape[-1] > 1 else 0
    wires = [1 << wire for wire in range(bits)]
    for group in combinations(wires, width):
        for singles in combinations([w for w in wires if w not in group], sum(shape) - width):
            yield (*singles, sum(group)) if group else singles


def _fixing_zero(shapes: list[tuple[int, ...]], bits: int) -> Iterator[tuple[Conditions, bool]]:
    """Conditions, and the inversion that keeps 0 at 0. X gates are free, so this loses nothing."""
    for conditions in _conditions(shapes, bits):
        inverted = not any(value for _, value in conditions)
        if len(conditions) > 1 or not inverted:
            yield conditions, inverted
