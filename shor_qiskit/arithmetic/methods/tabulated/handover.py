"""Move the bits that a frame moves, from one multiplier's control to the next one's."""

from collections.abc import Iterator, Sequence

from shor_qiskit.arithmetic.parts.block import Step
from shor_qiskit.arithmetic.parts.first_window import clean_and

Pairs = Sequence[tuple[int, int]]


def move_in(control: int, pairs: Pairs) -> Iterator[Step]:
    """If the control is 1, move the first of each pair into the second, which is 0."""
    for home, aside in pairs:
        yield from clean_and(control, home, aside)
        yield Step("cx", (aside, home))


def handover_cost(moved: int) -> int:
    """The two-qubit gates of `hand_over`."""
    return 5 * moved + 2 * bool(moved)


def hand_over(earlier: int, control: int, pairs: Pairs) -> Iterator[Step]:
    """Undo `move_in` for the `earlier` control and do it for this one, in five CX a bit, not eight.

    A pair is swapped where the controls differ. It is never 11, which is where `clean_and` would
    leave a phase.
    """
    differ = [Step("cx", (control, earlier))] * bool(pairs)
    yield from differ
    for home, aside in pairs:
        yield Step("cx", (aside, home))
        yield from clean_and(earlier, home, aside)
        yield Step("cx", (aside, home))
    yield from differ
