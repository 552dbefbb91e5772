"""A lookup for simulators, where a qubit doubles the work and a control costs nothing."""

from collections.abc import Iterator

from shor_qiskit.arithmetic.parts.block import Block, Step
from shor_qiskit.arithmetic.parts.lookup import Lookup
from shor_qiskit.classical.bits import set_bits


class NarrowLookup(Block):
    """The action of `lookup` with no ancilla: one multi-controlled X for each entry."""

    def __init__(self, lookup: Lookup) -> None:
        super().__init__(f"narrow_{lookup.name}", lookup.output.stop, lookup.label)
        self.lookup = lookup

    def steps(self) -> Iterator[Step]:
        table, output = self.lookup.table, self.lookup.output
        address = range(self.lookup.address_bits)
        selected = ones = (1 << len(address)) - 1
        for index, entry in enumerate(table):
            if entry:
                yield from (Step("x", (bit,)) for bit in set_bits(selected ^ index))
                selected = index
                first, *others = (output[bit] for bit in set_bits(entry))
                # Between two fan-outs, a flip of the first bit flips the others too.
                fan_out = [Step("cx", (first, other)) for other in others]
                yield from (*fan_out, Step("mcx", (*address, first)), *fan_out)
        yield from (Step("x", (bit,)) for bit in set_bits(selected ^ ones))
