"""Blocks that differ only in the constants they write share one plan.

Nearly all the gates of a large circuit are the CX gates that write constants. A plan lists the
other gates once, so that counting and checking need not visit each CX from Python.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from shor_qiskit.arithmetic.parts.block import Block, Step
from shor_qiskit.arithmetic.parts.cost import Cost, GateCounter, gate_cost
from shor_qiskit.classical.bits import set_bits


class Write(NamedTuple):
    """A CX from `control` to each output qubit whose bit is set in this entry of the table."""

    control: int
    entry: int


class Plan:
    """Steps and writes, in order. Plans are compared by identity, which keeps caches quick."""

    def __init__(self, items: Sequence[Step | Write]) -> None:
        self.items = items

    @cached_property
    def counted(self) -> tuple[Cost, list[int]]:
        """The cost of the steps, and the entry of each write."""
        fixed = GateCounter().steps(item for item in self.items if isinstance(item, Step))
        return fixed, [item.entry for item in self.items if isinstance(item, Write)]


class TableBlock(Block):
    """A block that is its `plan`, filled in from its `table`."""

    table: Sequence[int]
    #: The qubits that entries are written to, from bit 0.
    output: range

    @property
    def plan(self) -> Plan:
        raise NotImplementedError

    def steps(self) -> Iterator[Step]:
        for item in self.plan.items:
            if isinstance(item, Step):
                yield item
                continue
            for bit in set_bits(self.table[item.entry]):
                yield Step("cx", (item.control, self.output[bit]))

    def cost(self, counter: GateCounter) -> Cost:
        fixed, entries = self.plan.counted
        return fixed + gate_cost("cx") * sum(self.table[entry].bit_count() for entry in entries)
