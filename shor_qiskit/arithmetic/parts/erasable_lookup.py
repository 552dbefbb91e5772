"""A lookup into an empty register, and its undoing, which a measurement makes cheap.

Measuring an output bit in the X basis clears it, but may leave the sign (−1)^(that bit of
table[a]). The sign is a polynomial in the address bits. Once every product within each half of the
address is at hand, for about 2√L ANDs in all, each term of it is one CZ. After Berry et al. (2019)
and Gidney (2019).
"""

from collections.abc import Iterator
from functools import cache, cached_property
from typing import NamedTuple

from shor_qiskit.arithmetic.parts.block import Block, Step, undo
from shor_qiskit.arithmetic.parts.cost import MEASUREMENT, Cost, GateCounter, gate_cost
from shor_qiskit.arithmetic.parts.lookup import Lookup
from shor_qiskit.arithmetic.parts.temporary_and import MAKE_AND, Erasing, Erasure
from shor_qiskit.classical.bits import xor_terms


class Products(NamedTuple):
    """Every product of address bits within the low half, and within the high half."""

    steps: list[Step]
    #: For each subset of the address bits, the none, one or two qubits whose product it is.
    factors: list[tuple[int, ...]]


def product_ands(address_bits: int) -> int:
    """How many ANDs make the `Products`."""
    return sum((1 << half) - half - 1 for half in (address_bits // 2, (address_bits + 1) // 2))


def load_ancillas(address_bits: int) -> int:
    """The ancillas of a `Load`: enough for the lookup, and for the products."""
    return max(address_bits - 1, product_ands(address_bits))


@cache
def address_products(address_bits: int, first_ancilla: int) -> Products:
    """The ANDs that make the products, on ancillas from `first_ancilla` on."""
    steps: list[Step] = []
    halves = []
    for half in (range(address_bits // 2), range(address_bits // 2, address_bits)):
        holders: list[tuple[int, ...]] = [()]
        for bit in half:
            others = holders[1:]
            holders.append((bit,))
            for (other,) in others:
                holders.append((first_ancilla + len(steps),))
                steps.append(Step(MAKE_AND, (other, bit, *holders[-1])))
        halves.append(holders)
    return Products(steps, [low + high for high in halves[1] for low in halves[0]])


class Load(Erasing):
    """|a⟩|0⟩|0⟩ → |a⟩|table[a]⟩|0⟩, or the reverse if it `erases`."""

    def __init__(self, lookup: Lookup, *, erases: bool = False) -> None:
        self.lookup = lookup
        self.erases = erases
        kind = "unload" if erases else "load"
        width = lookup.output.stop + load_ancillas(lookup.address_bits)
        super().__init__(lookup.name.replace("lookup", kind), width, kind)

    def steps(self) -> Iterator[Step]:
        yield Step(self.lookup, range(self.lookup.num_qubits))

    @cached_property
    def _adjoint(self) -> Block:
        return Load(self.lookup, erases=not self.erases)

    @property
    def measurable(self) -> bool:
        """Whether measuring would save Toffolis; a lookup over one bit has none."""
        return self.erases and self.lookup.address_bits > 1

    def erasure(self) -> Erasure:
        """How measurements do the erasing: term s is the product of the address bits in s."""
        lookup = self.lookup
        making, factors = address_products(lookup.address_bits, lookup.output.stop)
        return Erasure(making, lookup.output, factors, xor_terms(lookup.table, lookup.address_bits))

    def cost(self, counter: GateCounter) -> Cost:
        if not self.measurable:
            return super().cost(counter)
        making, _, factors, terms = self.erasure()
        measured = signs = 0
        for qubits, term in zip(factors, terms, strict=True):
            measured |= term
            signs += term.bit_count() * (len(qubits) == 2)
        products = counter.steps([*making, *undo(making)])
        return products + gate_cost("cz") * signs + MEASUREMENT * measured.bit_count()
