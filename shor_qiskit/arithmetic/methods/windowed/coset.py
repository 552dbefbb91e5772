"""The coset representation (Zalka 2006), in which a plain addition is nearly a modular one.

A register holds r as the even superposition of r + cN over all c below 2^padding. Adding a number
below N moves c by at most 1, which matters for one c in 2^padding. After A additions, the state
therefore overlaps the ideal one by at least 1 − A/2^padding.
"""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from shor_qiskit.arithmetic.methods.windowed.multiplier import (
    Add,
    WindowedMultiplier,
    Windows,
    window_sums,
)
from shor_qiskit.arithmetic.parts.block import Block, Step, tag
from shor_qiskit.arithmetic.parts.cost import Cost, GateCounter
from shor_qiskit.arithmetic.parts.lookup import Lookup
from shor_qiskit.arithmetic.parts.lookup_addition import LookupAdd, addition_ancillas
from shor_qiskit.arithmetic.parts.temporary_and import Erasing


def coset_additions(bits: int, windows: Windows) -> int:
    """The additions in one multiplier."""
    return 2 * math.ceil((bits + windows.padding) / windows.factor)


class CosetEncoding(Erasing):
    """|r⟩|0⟩ → Σ |r + cN⟩/√2^padding on n + `padding` qubits, for r < N, then 2n + 1 ancillas.

    It is long division run backwards, from a quotient in |+⟩, and is exact.
    """

    def __init__(self, modulus: int, padding: int) -> None:
        self.modulus = modulus
        self.padding = padding
        super().__init__(
            f"coset_{tag(modulus, padding)}", 3 * modulus.bit_length() + padding + 1, "coset"
        )

    def steps(self) -> Iterator[Step]:
        bits = self.modulus.bit_length()
        spare = range(bits + self.padding, self.num_qubits)
        subtract_if = LookupAdd(Lookup([0, self.modulus], 1, bits)).inverse()
        add = LookupAdd(Lookup([self.modulus], 0, bits + 1))
        for shift in range(self.padding):
            top = bits + shift
            yield Step("h", (top,))
            yield Step(subtract_if, [top, *range(shift, top), *spare[:-2]])
            yield Step(add, [*range(shift, top + 1), *spare])


class CosetMultiplier(WindowedMultiplier):
    """Multiplies a coset of x, beside a coset of 0 that it leaves as it was, approximately.

    The first ancillas are not clean: they hold the padding of x, then the coset of 0.
    """

    def __init__(self, modulus: int, factors: tuple[int, ...], windows: Windows) -> None:
        width = modulus.bit_length() + windows.padding
        spare = addition_ancillas(len(factors) + windows.factor, width)
        super().__init__("coset", modulus, factors, windows, windows.padding + width + spare)
        qubits = range(self.work.start, self.num_qubits)
        self.source, self.result = qubits[:width], qubits[width : 2 * width]
        self.spare = qubits[2 * width :]

    def product(self, add: Add, constants: Sequence[int]) -> Iterator[Step]:
        for start in range(0, len(self.source), self.windows.factor):
            bits = self.source[start : start + self.windows.factor]
            table = partial(self._multiples, constants, start, len(bits))
            yield add(table, [*self.controls, *bits], self.result)

    def _multiples(self, constants: Sequence[int], start: int, size: int) -> list[int]:
        return [entry % self.modulus for entry in window_sums(constants, self.modulus, start, size)]


class CosetStart(Erasing):
    """Runs `first` on the `controls` and the work bits, then encodes both registers."""

    def __init__(self, first: Block, controls: int, encoding: CosetEncoding) -> None:
        self.first = first
        self.controls = controls
        self.registers = CosetRegisters(encoding)
        super().__init__(
            f"{first.name}_{encoding.name}", controls + self.registers.num_qubits, first.label
        )

    def steps(self) -> Iterator[Step]:
        yield Step(self.first, range(self.first.num_qubits))
        yield Step(self.registers, range(self.controls, self.num_qubits))

    def typical_cost(self, counter: GateCounter) -> Cost:
        return self.first.typical_cost(counter) + counter.block(self.registers)


class CosetRegisters(Erasing):
    """Encodes the two registers of a `CosetMultiplier`, which share their ancillas."""

    def __init__(self, encoding: CosetEncoding) -> None:
        self.encoding = encoding
        self.width = encoding.modulus.bit_length() + encoding.padding
        super().__init__(f"both_{encoding.name}", self.width + encoding.num_qubits, "coset")

    def steps(self) -> Iterator[Step]:
        yield Step(self.encoding, [*range(self.width), *range(2 * self.width, self.num_qubits)])
        yield Step(self.encoding, range(self.width, self.num_qubits))
