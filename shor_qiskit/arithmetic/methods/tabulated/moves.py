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
_CONTROLLED_SHAPES = [(), (2,), (3,), *_PLAIN_SHAPES[:-1]]
_CONTROLLED_MIRRORS = [(1,), (1, 1), (1, 2), (1, 3), (1, 1, 1)]
_PLAIN_MIRRORS = [(1,), (1, 1)]


class Move(NamedTuple):
    """The conditions of a flip at each end of the circuit (None for no gate), and its targets."""

    cost: int
    front: Conditions | None
    back: Conditions | None
    inverted: bool
    targets: int


@cache
def moves(bits: int, moved: int) -> list[Move]:
    """Every move on `bits` wires, cheapest first. None changes anything while the control is 0.

    The first `moved` wires are 0 then. Unless that is all of them, one more wire is the control.
    A flip waits for the control or for a 1 on a moved wire, or else a second flip undoes it.
    """
    aside, found = (1 << moved) - 1, []

    def add(front: Conditions | None, back: Conditions | None, inverted: bool, spared: int) -> None:
        ends = [end for end in (front, back) if end is not None]
        targets = (1 << bits) - 1 & ~spared & ~sum(mask for mask, _ in ends[0])
        found.append(Move(sum(map(flip_cost, ends)), front, back, inverted, targets))

    for given in _conditions(_PLAIN_SHAPES if moved == bits else _CONTROLLED_SHAPES, bits):
        for conditions, inverted in _waiting(given, aside, 1 << bits if moved < bits else 0):
            add(conditions, None, inverted, 0)
            add(None, conditions, inverted, 0)
    for given in _conditions(_PLAIN_MIRRORS if moved == bits else _CONTROLLED_MIRRORS, bits):
        for conditions, inverted in _waiting(given, (1 << bits) - 1, 0):
            waits = (conditions, inverted) in _waiting(given, aside, 0)
            add(conditions, conditions, inverted, 0 if waits else aside)
    return sorted(found, key=lambda move: (move.cost, move.front is None, move.back is None))


def _waiting(conditions: Conditions, zeros: int, control: int) -> list[tuple[Conditions, bool]]:
    """Forms of a flip, and whether each is inverted, that do nothing while these wires are 0."""
    known = [condition for condition in conditions if not condition.mask & ~zeros]
    if any(value for _, value in known):
        return [(conditions, False)]
    # X gates are free, so a flip that fires on zeros can fire everywhere else.
    forms = [(conditions, True)] if len(known) == len(conditions) > 1 else []
    if control and known:
        # Where the control is 1, a wire is 0 just if the two differ.
        differs = Condition(known[0].mask | control)
        forms.append((tuple(differs if c == known[0] else c for c in conditions), False))
    elif control:
        forms.append(((Condition(control), *conditions), False))
    return forms


def constructions(flip: Flip) -> Iterator[Flip]:
    """The ways to build a flip. They differ in cost and phase."""
    by_width = sorted(flip.inner, key=lambda condition: condition.mask.bit_count())
    for size in range(min(len(by_width) - 1, 2) + 1):
        for outer in permutations(by_width, size):
            inner = tuple(condition for condition in by_width if condition not in outer)
            yield flip._replace(outer=outer, inner=inner)
            if len(inner) > 1:
                yield flip._replace(outer=outer, inner=inner, adjoint=True)


def flip_cost(conditions: Conditions) -> int:
    """The two-qubit gates of the cheapest construction."""
    return _shape_cost(tuple([mask.bit_count() for mask, _ in conditions]))


@cache
def _shape_cost(shape: tuple[int, ...]) -> int:
    conditions = tuple(Condition((1 << size) - 1 << 8 * i) for i, size in enumerate(shape))
    return min(flip.cost for flip in constructions(Flip(0, (), conditions)))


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
