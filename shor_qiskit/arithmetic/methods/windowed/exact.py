"""The exact windowed multiplier: plain additions, then the one reduction of `reduction`."""

from collections.abc import Iterator, Sequence
from functools import partial

from shor_qiskit.arithmetic.methods.windowed.multiplier import (
    Add,
    WindowedMultiplier,
    Windows,
    window_sums,
)
from shor_qiskit.arithmetic.parts.block import Step, undo
from shor_qiskit.arithmetic.parts.lookup import Lookup
from shor_qiskit.arithmetic.parts.lookup_addition import addition_ancillas
from shor_qiskit.arithmetic.parts.reduction import split_even


def reduction_rounds(modulus: int) -> int:
    """The m for which a sum of one weight below M for each term stays below 2^m · M."""
    twos, odd = split_even(modulus)
    return (modulus.bit_length() + twos - 1).bit_length() if odd > 1 else 0


class ExactMultiplier(WindowedMultiplier):
    """Right for every x < N, odd or even, on about 3n ancillas."""

    def __init__(self, modulus: int, factors: tuple[int, ...], windows: Windows) -> None:
        self.twos, self.odd = split_even(modulus)
        self.rounds = reduction_rounds(modulus)
        held = modulus.bit_length() + self.rounds + 1
        spare = addition_ancillas(
            max(len(factors) + max(windows.factor, windows.erasing), self.rounds),
            max(self.twos, self._width(modulus.bit_length() + self.twos), self.rounds + 1),
        )
        super().__init__("windowed", modulus, factors, windows, held + spare)
        self.low, self.total = self.ancillas[: self.twos], self.ancillas[self.twos : held]
        self.high = self.total[self.rounds : -1]
        self.source, self.result = self.work, [*self.low, *self.high]
        self.spare = self.ancillas[held:]

    def product(self, add: Add, constants: Sequence[int]) -> Iterator[Step]:
        for start in range(0, self.twos, self.windows.factor):
            bits = self.work[start : min(start + self.windows.factor, self.twos)]
            table = partial(window_sums, constants, 1 << self.twos, 0, len(bits))
            yield add(table, [*self.controls, *bits], self.low[start:], empty=not start)
        if self.odd == 1:
            return
        scale = pow(2, self.rounds - self.twos, self.odd)
        scaled = [constant * scale % self.odd for constant in constants]
        yield from self._sum(add, scaled, -scale, self.total, self.windows.factor)
        yield from self._reduce(add)
        leftover = [*self.total[: self.rounds], self.total[-1]]
        yield from undo(self._sum(add, scaled, -scale, leftover, self.windows.erasing))

    def _width(self, terms: int) -> int:
        """The bits that a sum of so many weights can reach."""
        return (terms * (self.odd - 1)).bit_length()

    def _sum(
        self, add: Add, scaled: Sequence[int], low_weight: int, total: Sequence[int], window: int
    ) -> Iterator[Step]:
        """total: 0 → as many bits as fit of the weighted sum t over x and the product's low bits.

        Each bit has a weight of its own, so t is the same for every size of window.
        """
        terms = 0
        for register, controls, constants, size in (
            (self.work, self.controls, scaled, window),
            (self.low, (), [low_weight], window + len(self.controls)),
        ):
            for start in range(0, len(register), size):
                bits = register[start : start + size]
                table = partial(window_sums, constants, self.odd, start, len(bits))
                reached = total[: self._width(terms + len(bits))]
                yield add(table, [*controls, *bits], reached, empty=not terms)
                terms += len(bits)

    def _reduce(self, add: Add) -> Iterator[Step]:
        """high: t/2^m mod M, with t mod 2^(m + 1) left in the m bits below it and the sign."""
        bottom, sign = self.total[: self.rounds], self.total[-1]
        size = 1 << self.rounds
        # Entry u is what is above the m low bits of the multiple of M that ends in u.
        inverse = pow(self.odd, -1, size)
        tops = [(u * inverse % size) * self.odd >> self.rounds for u in range(size)]
        yield from undo([add(lambda: tops, bottom, self.total[self.rounds :])])
        yield add(lambda: [0, self.odd], [sign], self.high)
        yield Step("cx", (self.high[0], sign))
        parities = Lookup([top & 1 for top in tops], self.rounds, 1)
        yield Step(parities, [*bottom, sign, *self.spare[: self.rounds - 1]])
