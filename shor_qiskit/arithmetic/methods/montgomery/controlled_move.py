"""Control a whole multiplication by moving its input: with the control off, it multiplies 0."""

from collections.abc import Iterator, Sequence

from shor_qiskit.arithmetic.parts.block import Step
from shor_qiskit.arithmetic.parts.first_window import clean_and


def move_if(control: int, sources: Sequence[int], targets: Sequence[int]) -> Iterator[Step]:
    """|1⟩|x⟩|0⟩ → |1⟩|0⟩|x⟩, and nothing if the control is 0, in four CX a bit."""
    for source, target in zip(sources, targets, strict=True):
        yield from clean_and(control, source, target)
        yield Step("cx", (target, source))


def move_if_on_line(bits: int, gap: int) -> Iterator[Step]:
    """`move_if` between neighbours, from the row: control, x, zeros.

    It ends as: x or 0, control, `gap` zeros, 0 or x. No exchange needs a full three-CX swap,
    since one of the two is always 0 or follows from the other.
    """
    for bit in reversed(range(bits)):
        yield from _slide(1 + bit, 2 + 2 * bit)
    for control in range(0, 2 * bits, 2):
        yield from move_if(control, [control + 2], [control + 1])
        yield from _pass_control(control, moved=control + 1)
        yield from _exchange_exclusive(control + 1)
    for bit in range(bits):
        for left in reversed(range(bit, 2 * bit + 1)):
            yield from _exchange_exclusive(left)
    for left in reversed(range(bits, 2 * bits)):
        yield from _pass_control(left, moved=left)
    for bit in reversed(range(bits)):
        yield from _slide(bits + 1 + bit, bits + 1 + bit + gap)


def _slide(start: int, stop: int) -> Iterator[Step]:
    """Move a qubit up the line through zeros."""
    for left in range(start, stop):
        yield Step("cx", (left, left + 1))
        yield Step("cx", (left + 1, left))


def _exchange_exclusive(left: int) -> Iterator[Step]:
    """CZ and then a swap: a plain swap for neighbours that are never both 1."""
    yield Step("h", (left,))
    yield from _slide(left, left + 1)
    yield Step("h", (left + 1,))


def _pass_control(left: int, moved: int) -> Iterator[Step]:
    """Swap the control and a moved bit. That bit implies the control, so their CZ is a Z."""
    yield Step("z", (moved,))
    yield from _exchange_exclusive(left)
