"""Addition with temporary ANDs, of a register or of a looked-up value."""

from collections.abc import Iterator, Sequence
from functools import cache

from shor_qiskit.arithmetic.block import Step
from shor_qiskit.arithmetic.load import Load, load_ancillas
from shor_qiskit.arithmetic.lookup import Lookup
from shor_qiskit.arithmetic.temporary import ERASE_AND, MAKE_AND, Erasing


class CarryAdder(Erasing):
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


# One object for each width, so that its definition is built and flattened once.
carry_adder = cache(CarryAdder)


def addition_ancillas(address_bits: int, width: int) -> int:
    """The addend of a `LookupAdd`, and the qubits that its lookup and its carries share."""
    return width + max(width - 1, load_ancillas(address_bits))


class LookupAdd(Erasing):
    """|a⟩|t⟩|0⟩ → |a⟩|t + table[a] mod 2^w⟩|0⟩."""

    def __init__(self, lookup: Lookup) -> None:
        self.load = Load(lookup)
        ancillas = addition_ancillas(lookup.address_bits, len(lookup.output))
        super().__init__(f"add_{lookup.name}", lookup.output.stop + ancillas, "add lookup")

    def steps(self) -> Iterator[Step]:
        total = self.load.lookup.output
        ancillas = range(total.stop, self.num_qubits)
        loaded = [*range(total.start), *ancillas[: self.load.num_qubits - total.start]]
        addend, carries = ancillas[: len(total)], ancillas[len(total) : 2 * len(total) - 1]
        yield Step(self.load, loaded)
        yield Step(carry_adder(len(total)), [*addend, *total, *carries])
        yield Step(self.load.inverse(), loaded)


def add_lookup(
    table: Sequence[int],
    address: Sequence[int],
    total: Sequence[int],
    ancillas: Sequence[int],
    *,
    empty: bool = False,
) -> Step:
    """Add table[address] to `total`, which needs no adder if it is `empty`."""
    mask = (1 << len(total)) - 1
    lookup = Lookup([entry & mask for entry in table], len(address), len(total))
    block = Load(lookup) if empty else LookupAdd(lookup)
    return Step(block, [*address, *total, *ancillas[: block.num_qubits - lookup.output.stop]])
