"""Table lookup by unary iteration (Babbush et al. 2018): at most L − 2 ANDs for L entries."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from shor_qiskit.arithmetic.parts.block import Block, Step, tag
from shor_qiskit.arithmetic.parts.cost import Cost, GateCounter, gate_cost
from shor_qiskit.arithmetic.parts.table_block import Plan, TableBlock, Write
from shor_qiskit.arithmetic.parts.temporary_and import Erasing, and_gates
from shor_qiskit.checks import brief
from shor_qiskit.classical.bits import set_bits
from shor_qiskit.errors import InputError


class ToffoliLookup(TableBlock):
    """|a⟩|y⟩|0⟩ → |a⟩|y XOR table[a]⟩|0⟩, where addresses past the end of the table give 0.

    The qubits are the address and the output, each from bit 0, then `address_bits` − 1 ancillas.

    >>> ToffoliLookup([3, 0, 1, 2], address_bits=2, output_bits=2).definition.count_ops()["ccx"]
    4
    """

    kind = "toffoli_lookup"
    temporary = False

    def __init__(self, table: Sequence[int], address_bits: int, output_bits: int) -> None:
        self.table = tuple(map(int, table))
        if len(self.table) > 1 << address_bits:
            raise InputError(f"{address_bits} address bits cannot reach {len(table)} entries")
        for entry in (min(self.table, default=0), max(self.table, default=0)):
            if entry >> output_bits:
                raise InputError(f"entry {brief(entry)} does not fit {output_bits} output bits")
        self.address_bits = address_bits
        self.output = range(address_bits, address_bits + output_bits)
        super().__init__(
            f"{self.kind}_{tag(address_bits, output_bits, *self.table)}",
            self.output.stop + max(0, address_bits - 1),
            "lookup",
        )

    @property
    def plan(self) -> Plan:
        if not self.address_bits:
            return Plan([Step("x", (bit,)) for bit in set_bits(sum(self.table))])
        wanted = bytes(map(bool, self.table))
        return _unary_iteration(wanted, self.address_bits, self.output.stop, self.temporary)

    def cost(self, counter: GateCounter) -> Cost:
        if not self.address_bits:
            return Cost()
        # Below the top bit, each branch that is visited takes an AND, and each fork a CX.
        branches = leaves = {address for address, entry in enumerate(self.table) if entry}
        ands = 0
        for _ in range(self.address_bits - 1):
            branches = {branch >> 1 for branch in branches}
            ands += len(branches)
        flips = len(leaves) - len(branches) + sum(map(int.bit_count, self.table))
        pair = counter.steps(Step(gate, ()) for gate in and_gates(self.temporary))
        return pair * ands + gate_cost("cx") * flips

    def inverse(self, annotated: bool = False) -> Block:
        return self


class Lookup(ToffoliLookup, Erasing):
    """The same with temporary ANDs."""

    kind = "lookup"
    temporary = True


@lru_cache(maxsize=64)
def _unary_iteration(wanted: bytes, address_bits: int, first_ancilla: int, temporary: bool) -> Plan:
    """Visit each address that `wanted` marks with a qubit that is 1 just for that address."""

    def visit(control: int | None, start: int, bits: int) -> Iterator[Step | Write]:
        if not bits:
            assert control is not None
            yield Write(control, start)
            return
        bit = bits - 1
        middle = start + (1 << bit)
        low, high = any(wanted[start:middle]), any(wanted[middle : middle + (1 << bit)])
        flip = [Step("x", (bit,))]
        if control is None:
            if low:
                yield from (*flip, *visit(bit, start, bit), *flip)
            if high:
                yield from visit(bit, middle, bit)
            return
        branch = first_ancilla + bit
        make, erase = (Step(gate, (control, bit, branch)) for gate in and_gates(temporary))
        if not low:
            yield from (make, *visit(branch, middle, bit), erase)
            return
        yield from (*flip, make, *visit(branch, start, bit))
        if high:
            yield from (*flip, Step("cx", (control, branch)), *visit(branch, middle, bit), erase)
        else:
            yield from (erase, *flip)

    return Plan(list(visit(None, 0, address_bits)))
