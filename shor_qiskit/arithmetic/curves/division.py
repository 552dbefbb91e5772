"""In-place division modulo p from a recorded GCD, after Schrottenloher (arXiv 2606.02235).

The GCD holds two signed odd numbers, from (p, x). Each round puts the larger first, and replaces
it by whichever of their half sum and half difference is odd. Two bits record that, and at (±1, ±1)
the record alone holds x. The same rounds modulo p take (0, y) to (±y/x, ±y/x). Then the recording
is undone.

How many rounds: for sizes L ≥ s, let Φ = s(L − s)/2. It starts at no more than p²/8, and is 0 only
at L = s = 1. A round at least halves it if the larger is replaced. If the smaller is, Φ becomes
Φ/2 + (L − s)²/8. So a comparison may skip the low bits, in which a mistake costs little. And
L ≤ 2Φ + 1, so the numbers shrink, and the record takes their qubits.
"""

from collections.abc import Iterator
from math import isqrt
from typing import NamedTuple

from shor_qiskit.arithmetic.curves.residues import (
    add,
    average,
    complement,
    flag_zeros,
    halve,
    held,
    negate_if,
)
from shor_qiskit.arithmetic.curves.routine import Field, Wires, flip, routine
from shor_qiskit.arithmetic.parts.block import Step, undo
from shor_qiskit.arithmetic.parts.registers import ControlledSwap


class Round(NamedTuple):
    """The qubits that each number needs, and how many low ones the comparison skips."""

    width: int
    skipped: int


def schedule(p: int) -> list[Round]:
    """Rounds that bring every x from 1 to p − 1 to an end, by the bound on Φ.

    >>> [tuple(each) for each in schedule(13)]
    [(4, 0), (4, 0), (4, 0), (3, 0), (2, 0)]
    """
    rounds, bound = [], p * p // 8
    while bound:
        # Mistakes this small cost less than one round in all.
        skipped = max(0, isqrt(bound // (4 * p.bit_length())).bit_length() - 1)
        rounds.append(Round(min(bound, p // 2).bit_length() + 1, skipped))
        bound = (bound + (2**skipped - 1) ** 2) // 2
    return rounds


@routine
def _gcd_round(field: Field, width: int, skipped: int) -> Iterator[Step]:
    """|s⟩|t⟩|0⟩|0⟩|0⟩ → the two in order of size, as `average` leaves them, and the swap's bit."""
    wires = Wires()
    source, target, (top, minus, swapped) = wires.take(width), wires.take(width), wires.take(3)
    tops = source[skipped:-1], target[skipped:-1]
    sizes = [complement(source[-1], tops[0]), complement(target[-1], tops[1])]
    yield from sizes
    yield wires.call(field.comparator.of_width(len(tops[0])), tops[1], tops[0], swapped)
    yield from sizes
    yield wires.call(ControlledSwap.of_width(width), swapped, source, target)
    yield wires.call(average(field, width), source, target, top, minus)


@routine
def _replay_round(field: Field) -> Iterator[Step]:
    """A recorded round on two residues, with its qubits as in `_gcd_round`."""
    wires, bits = Wires(), field.bits
    source, target, (top, minus, swapped) = wires.take(bits), wires.take(bits), wires.take(3)
    yield wires.call(ControlledSwap.of_width(bits), swapped, source, target)
    yield complement(minus, source)
    yield wires.call(add(field), source, target)
    yield complement(minus, source)
    yield wires.call(halve(field), target, top)


class _Recording(NamedTuple):
    steps: list[Step]
    #: The qubits that say, for each round, whether it subtracted and whether it swapped.
    record: list[tuple[int, int]]
    #: Those that end as the signs of the source and the target.
    signs: tuple[int, int]


def _recording(field: Field, x: range, wires: Wires) -> _Recording:
    """Run the GCD of p and x, on qubits that shrinking frees before any new ones."""
    source, target = list(x), list(wires.take(field.bits))
    steps = flip(target, held(field, 0))
    free: list[int] = []
    record = []

    def shrink(width: int) -> None:
        for number in (source, target):
            while len(number) > width:
                steps.append(Step("cx", (number[-2], number[-1])))
                free.append(number.pop())

    for width, skipped in schedule(field.p):
        shrink(width)
        top, minus, swapped = (free.pop() if free else wires.take(1)[0] for _ in range(3))
        round_ = _gcd_round(field, width, skipped)
        steps.append(wires.call(round_, source, target, top, minus, swapped))
        free.append(target.pop(0))
        target.append(top)
        record.append((minus, swapped))
    return _Recording(steps, record, (source[-1], target[-1]))


@routine
def divide(field: Field) -> Iterator[Step]:
    """|x⟩|y⟩ → |x⟩|y/x⟩ on residues, where an x of 0 counts as 1. Its inverse multiplies."""
    wires = Wires()
    x, y, (zero,) = wires.take(field.bits), wires.take(field.bits), wires.take(1)
    opening = [wires.call(flag_zeros(field, 1), x, zero), *flip(x, held(field, 0), zero)]
    recording, record, signs = _recording(field, x, wires)
    yield from (*opening, *recording)

    *other, top = wires.take(field.bits + 1)
    yield from flip(other, held(field, 0))
    for bits in record:
        yield wires.call(_replay_round(field), y, other, top, bits)
        other, top = [*other[1:], top], other[0]
    for sign, residue in zip(signs, (y, other), strict=True):
        yield wires.call(negate_if(field), sign, residue)
    yield from (Step("cx", pair) for pair in zip(y, other, strict=True))

    yield from undo([*opening, *recording])
