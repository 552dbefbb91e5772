"""What the windowed multipliers share, after Gidney, "Windowed quantum arithmetic" (2019).

A window of exponent bits picks the constant k, and a window of the bits of x picks a multiple of
it. One lookup, addressed by both, and one addition then replace many controlled additions.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from shor_qiskit.arithmetic.parts.block import Step, undo
from shor_qiskit.arithmetic.parts.cost import Cost, GateCounter
from shor_qiskit.arithmetic.parts.first_window import window_products
from shor_qiskit.arithmetic.parts.lookup_addition import add_lookup
from shor_qiskit.arithmetic.parts.multiplier import Multiplier
from shor_qiskit.arithmetic.parts.temporary_and import Erasing

#: Makes a table when it is needed, which an estimate can then choose not to do.
Table = Callable[[], Sequence[int]]
Bits = Sequence[int]
#: Adds table[address] to a total, which may be known to be `empty`.
Add = Callable[..., Step]


class Windows(NamedTuple):
    """The sizes that shape a windowed multiplier, in bits."""

    exponent: int
    factor: int
    #: The exact method's factor window while it erases its reduction, where additions are short.
    erasing: int = 0
    #: The coset method's extra bits on each register.
    padding: int = 0


class WindowedMultiplier(Multiplier, Erasing):
    """Sums kx into a second register, swaps it with x, and subtracts x again by way of 1/k."""

    #: The qubits of x and of the product, and those that additions may use.
    source: Sequence[int]
    result: Sequence[int]
    spare: Sequence[int]

    def __init__(
        self, kind: str, modulus: int, factors: tuple[int, ...], windows: Windows, ancillas: int
    ) -> None:
        super().__init__("_".join([kind, *map(str, windows)]), modulus, factors, ancillas)
        self.windows = windows
        self.controls = range(len(factors))

    def steps(self) -> Iterator[Step]:
        return self._steps(self._add)

    def typical_cost(self, counter: GateCounter) -> Cost:
        samples: dict[tuple[int, int, bool], Step] = {}

        def sampled(table: Table, address: Bits, total: Bits, empty: bool = False) -> Step:
            # The first addition of each shape stands for all the others.
            if (shape := (len(address), len(total), empty)) not in samples:
                samples[shape] = self._add(table, address, total, empty)
            return samples[shape]

        return counter.steps(self._steps(sampled))

    def _steps(self, add: Add) -> Iterator[Step]:
        yield from self.product(add, window_products(self.modulus, self.factors))
        for pair in zip(self.source, self.result, strict=True):
            yield from (Step("cx", pair), Step("cx", pair[::-1]), Step("cx", pair))
        inverses = tuple(pow(factor, -1, self.modulus) for factor in self.factors)
        yield from undo(self.product(add, window_products(self.modulus, inverses)))

    def product(self, add: Add, constants: Sequence[int]) -> Iterator[Step]:
        """result: 0 → constants[c] · x mod N, where c is the value of the controls."""
        raise NotImplementedError

    def _add(self, table: Table, address: Bits, total: Bits, empty: bool = False) -> Step:
        return add_lookup(table(), address, total, self.spare, empty=empty)


def window_sums(constants: Sequence[int], modulus: int, start: int, size: int) -> list[int]:
    """Entry (v, c) sums constants[c] · 2^(`start` + i) mod `modulus` over the ones i of v.

    The sums are not reduced. c is the low part of the address.

    >>> window_sums([1, 3], 7, start=1, size=2)
    [0, 0, 2, 6, 4, 5, 6, 11]
    """
    weights = [(constant << start) % modulus for constant in constants]
    table = [0] * len(constants)
    for _ in range(size):
        table += map(int.__add__, table.copy(), weights * (len(table) // len(weights)))
        weights = [2 * weight % modulus for weight in weights]
    return table
