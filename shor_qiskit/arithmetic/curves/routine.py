"""Field arithmetic is written as functions that yield steps. This turns them into shared blocks."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any

from shor_qiskit.arithmetic.parts.adders import (
    CarryAdder,
    CarryComparator,
    RippleAdder,
    RippleComparator,
)
from shor_qiskit.arithmetic.parts.block import Block, Step, tag
from shor_qiskit.arithmetic.parts.erasable_lookup import Load
from shor_qiskit.arithmetic.parts.lookup import Lookup, ToffoliLookup
from shor_qiskit.arithmetic.parts.temporary_and import Erasing, and_gates
from shor_qiskit.classical.bits import set_bits


class Routine(Block):
    """A block that keeps its steps, and is as wide as they reach."""

    def __init__(self, name: str, steps: Iterable[Step]) -> None:
        self._steps = list(steps)
        super().__init__(name, 1 + max(max(step.qubits) for step in self._steps))

    def steps(self) -> list[Step]:
        return self._steps


class ErasingRoutine(Routine, Erasing):
    """A routine of temporary ANDs."""


class Field:
    """The integers modulo an odd prime, and the parts that their arithmetic is built from.

    With `erases` those use temporary ANDs. Without, they are plain Toffolis on fewer qubits.
    """

    def __init__(self, p: int, *, erases: bool) -> None:
        self.p, self.erases = p, erases
        self.bits = p.bit_length()
        self.adder = CarryAdder if erases else RippleAdder
        self.comparator = CarryComparator if erases else RippleComparator
        self.make_and, self.erase_and = and_gates(erases)
        self.blocks: dict[str, Block] = {}

    def load(self, table: Sequence[int], address_bits: int, output_bits: int) -> Block:
        """|a⟩|0⟩|0⟩ → |a⟩|table[a]⟩|0⟩."""
        if self.erases:
            return Load(Lookup(table, address_bits, output_bits))
        return ToffoliLookup(table, address_bits, output_bits)


def routine(make: Callable[..., Iterable[Step]]) -> Callable[..., Block]:
    """`make(field, *integers)` as one block for each field and choice of integers."""

    @wraps(make)
    def block(field: Field, *integers: int) -> Block:
        kind: Any = ErasingRoutine if field.erases else Routine
        prefix = "field_carry" if field.erases else "field_ripple"
        name = f"{prefix}_{make.__name__.lstrip('_')}_{tag(*integers, field.p)}"
        if name not in field.blocks:
            field.blocks[name] = kind(name, make(field, *integers))
        return field.blocks[name]

    return block


class Wires:
    """Hands out a routine's qubits in order. The rest are clean, for the blocks it calls."""

    def __init__(self) -> None:
        self.taken = 0

    def take(self, count: int) -> range:
        """The next qubits."""
        self.taken += count
        return range(self.taken - count, self.taken)

    def call(self, block: Block, *registers: int | Sequence[int]) -> Step:
        """A block on these qubits and registers, and on as many clean ones as it needs."""
        qubits: list[int] = []
        for register in registers:
            qubits += [register] if isinstance(register, int) else register
        return Step(
            block, [*qubits, *range(self.taken, self.taken + block.num_qubits - len(qubits))]
        )


def flip(register: Sequence[int], mask: int = -1, control: int | None = None) -> list[Step]:
    """XOR a constant, in two's complement, into a register, under any control."""
    controls = () if control is None else (control,)
    ones = set_bits(mask % (1 << len(register)))
    return [Step("cx" if controls else "x", (*controls, register[bit])) for bit in ones]
