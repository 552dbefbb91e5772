"""Addition of a looked-up value, with temporary ANDs."""

from collections.abc import Iterator, Sequence

from shor_qiskit.arithmetic.parts.adders import CarryAdder
from shor_qiskit.arithmetic.parts.block import Step
from shor_qiskit.arithmetic.parts.erasable_lookup import Load, load_ancillas
from shor_qiskit.arithmetic.parts.lookup import Lookup
from shor_qiskit.arithmetic.parts.temporary_and import Erasing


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
        yield Step(CarryAdder.of_width(len(total)), [*addend, *total, *carries])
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
