"""Method `ripple`: X, CX and Toffoli gates only, so that plain bits can check it."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache

from shor_qiskit.arithmetic.block import Block, Step, tag, undo
from shor_qiskit.arithmetic.multiplier import Method, Multiplier, controlled_swap
from shor_qiskit.arithmetic.planned import Plan, Planned, Write
from shor_qiskit.arithmetic.reduction import reduction_weights, split_even


class RippleAdder(Block):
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


# One object for each width, so that its definition is built and flattened once.
ripple_adder = cache(RippleAdder)


class AddConstant(Planned):
    """|c⟩|b⟩|0⟩ → |c⟩|b + c · constant mod 2^w⟩|0⟩ with w + 1 ancillas."""

    def __init__(self, constant: int, width: int) -> None:
        self.table = (constant % (1 << width),)
        self.output = range(width + 1, 2 * width + 1)
        super().__init__(f"add_{tag(*self.table, width)}", 2 * width + 2)

    @property
    def plan(self) -> Plan:
        return _write_and_add(self.output)


@lru_cache(maxsize=256)
def _write_and_add(addend: range) -> Plan:
    add = Step(ripple_adder(len(addend)), [*addend, *range(1, addend.start), addend.stop])
    return Plan([Write(0, 0), add, Write(0, 0)])


class RippleMultiplier(Multiplier):
    """Sums kx with one Montgomery reduction, swaps it with x, and undoes the same for 1/k."""

    def __init__(self, modulus: int, factor: int) -> None:
        self.twos, self.odd = split_even(modulus)
        self.rounds = (modulus.bit_length() + self.twos - 1).bit_length()
        width = modulus.bit_length() + self.rounds + 1
        super().__init__("ripple", modulus, (factor,), 2 * width + 2)
        # Each accumulator bit sits beside its addend bit, which suits matrix product states.
        self.flag, self.carry = self.ancillas[:2]
        self.addend = self.ancillas[2::2]
        self.low = self.ancillas[3::2][: self.twos]
        self.total = self.ancillas[3::2][self.twos :]
        self.high = self.total[self.rounds : -1]

    def steps(self) -> Iterator[Step]:
        (factor,) = self.factors
        yield from self.product(factor)
        for bit, product_bit in zip(self.work, [*self.low, *self.high], strict=True):
            yield from controlled_swap(0, bit, product_bit)
        yield from undo(self.product(pow(factor, -1, self.modulus)))

    def product(self, factor: int) -> Iterator[Step]:
        """(low, high): 0 → factor · x mod N, if the control is set."""
        for position in range(self.twos):
            yield from self._add_if_both(self.work[position], factor, self.low[position:])
        weights = reduction_weights(self.modulus, factor, self.rounds)
        terms = list(zip([*self.work, *self.low], weights, strict=True))
        for count, (bit, weight) in enumerate(terms, start=1):
            reached = (count * self.odd).bit_length()
            yield from self._add_if_both(bit, weight, self.total[:reached])
        for position in range(self.rounds):
            yield self.add(self.total[position], -(self.odd >> 1), self.total[position + 1 :])
        sign = self.total[-1]
        yield self.add(sign, self.odd, self.high)
        # With this, the bits left by the rounds and the sign spell t / M mod 2^(rounds + 1).
        yield Step("cx", (self.high[0], sign))
        leftover = [*self.total[: self.rounds], sign]
        inverse = pow(self.odd, -1, 1 << len(leftover))
        for bit, weight in terms:
            yield from self._add_if_both(bit, -weight * inverse, leftover)

    def _add_if_both(self, bit: int, constant: int, total: Sequence[int]) -> Iterator[Step]:
        yield Step("ccx", (0, bit, self.flag))
        yield self.add(self.flag, constant, total)
        yield Step("ccx", (0, bit, self.flag))

    def add(self, control: int, constant: int, total: Sequence[int]) -> Step:
        """Add a constant to `total` if the control is set."""
        qubits = [control, *total, *self.addend[: len(total)], self.carry]
        return Step(AddConstant(constant, len(total)), qubits)


class Ripple(Method):
    """Easy to check and to simulate."""

    name = "ripple"
    toffoli_based = True

    def multiplier(self, factors: tuple[int, ...]) -> Multiplier:
        return RippleMultiplier(self.modulus, factors[0])
