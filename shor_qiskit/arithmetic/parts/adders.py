"""Adding one register to another, and comparing two."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from shor_qiskit.arithmetic.parts.block import Block, Step, undo
from shor_qiskit.arithmetic.parts.cost import Cost, GateCounter
from shor_qiskit.arithmetic.parts.temporary_and import ERASE_AND, MAKE_AND, Erasing


class Bitwise(Block):
    """A block made from its `width` alone, with the same gates for each bit but the ends."""

    width: int

    def cost(self, counter: GateCounter) -> Cost:
        if self.width <= 3:
            return super().cost(counter)
        two, three = (counter.block(self.of_width(width)) for width in (2, 3))
        return three * (self.width - 2) + two * (3 - self.width)

    @classmethod
    @cache
    def of_width(cls: Any, width: int) -> "Bitwise":
        """One object for each width, so that its definition is built and flattened once."""
        return cls(width)


class RippleAdder(Bitwise):
    """|a⟩|b⟩|0⟩ → |a⟩|a + b mod 2^w⟩|0⟩, after Cuccaro, Draper, Kutin and Moulton (2004)."""

    def __init__(self, width: int) -> None:
        super().__init__(f"ripple_add_{width}", 2 * width + 1, "add")
        self.width = width

    def steps(self) -> Iterator[Step]:
        width = self.width
        # Nothing carries into bit 0, so the ancilla is free to hold the carry into bit 1.
        carries = {bit: bit - 1 if bit > 1 else 2 * width for bit in range(1, width)}
        if width > 1:
            yield Step("ccx", (0, width, carries[1]))
            for bit in range(1, width - 1):
                yield Step("cx", (bit, width + bit))
                yield Step("cx", (bit, carries[bit]))
                yield Step("ccx", (carries[bit], width + bit, bit))
            yield Step("cx", (width - 1, 2 * width - 1))
            yield Step("cx", (carries[width - 1], 2 * width - 1))
            for bit in reversed(range(1, width - 1)):
                yield Step("ccx", (carries[bit], width + bit, bit))
                yield Step("cx", (bit, carries[bit]))
                yield Step("cx", (carries[bit], width + bit))
            yield Step("ccx", (0, width, carries[1]))
        yield Step("cx", (0, width))


class CarryAdder(Bitwise, Erasing):
    """|a⟩|b⟩|0⟩ → |a⟩|a + b mod 2^w⟩|0⟩ with w − 1 ancillas and as many ANDs (Gidney 2018)."""

    def __init__(self, width: int) -> None:
        super().__init__(f"carry_add_{width}", 3 * width - 1, "add")
        self.width = width

    def steps(self) -> Iterator[Step]:
        width = self.width
        # The carry into bit i is on qubit `carries` + i; bit 0 has none.
        carries = 2 * width - 1
        for bit in range(width - 1):
            if bit:
                yield Step("cx", (carries + bit, bit))
                yield Step("cx", (carries + bit, width + bit))
            yield Step(MAKE_AND, (bit, width + bit, carries + bit + 1))
            if bit:
                yield Step("cx", (carries + bit, carries + bit + 1))
        if width > 1:
            yield Step("cx", (carries + width - 1, 2 * width - 1))
        yield Step("cx", (width - 1, 2 * width - 1))
        for bit in reversed(range(width - 1)):
            if bit:
                yield Step("cx", (carries + bit, carries + bit + 1))
            yield Step(ERASE_AND, (bit, width + bit, carries + bit + 1))
            if bit:
                yield Step("cx", (carries + bit, bit))
            yield Step("cx", (bit, width + bit))


class RippleComparator(Bitwise):
    """|a⟩|b⟩|f⟩|0⟩ → |a⟩|b⟩|f XOR [a < b]⟩|0⟩: the carry out of b + NOT a, with one ancilla."""

    def __init__(self, width: int) -> None:
        super().__init__(f"ripple_compare_{width}", 2 * width + 2, "compare")
        self.width = width

    def steps(self) -> Iterator[Step]:
        width = self.width
        carry = 2 * width + 1
        ladder = [*(Step("x", (bit,)) for bit in range(width)), Step("ccx", (0, width, carry))]
        for bit in range(1, width):
            ladder += (Step("cx", (bit, target)) for target in (width + bit, carry))
            ladder.append(Step("ccx", (carry, width + bit, bit)))
            carry = bit
        yield from (*ladder, Step("cx", (carry, 2 * width)), *undo(ladder))


class CarryComparator(Bitwise, Erasing):
    """The same as `RippleComparator`, with w ancillas and as many ANDs."""

    def __init__(self, width: int) -> None:
        super().__init__(f"carry_compare_{width}", 3 * width + 1, "compare")
        self.width = width

    def steps(self) -> Iterator[Step]:
        width = self.width
        ladder = [Step("x", (bit,)) for bit in range(width)]
        ladder.append(Step(MAKE_AND, (0, width, 2 * width + 1)))
        for bit in range(1, width):
            carry = 2 * width + bit
            ladder += (Step("cx", (carry, target)) for target in (bit, width + bit))
            ladder += Step(MAKE_AND, (bit, width + bit, carry + 1)), Step("cx", (carry, carry + 1))
        yield from (*ladder, Step("cx", (3 * width, 2 * width)), *undo(ladder))
