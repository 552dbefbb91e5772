"""Method `ripple`: X, CX and Toffoli gates only, so that plain bits can check it."""

from collections.abc import Iterator, Sequence
from functools import cache

from shor_qiskit.arithmetic.block import Block, Step, tag, undo
from shor_qiskit.arithmetic.multiplier import Method, Multiplier, controlled_swap
from shor_qiskit.arithmetic.reduction import reduction_weights, split_even


class RippleAdder(Block):
    """|a⟩|b⟩|0⟩ → |a⟩|a + b mod 2^w⟩|0⟩, after Cuccaro, Draper, Kutin and Moulton (2004)."""

    def __init__(self, width: int) -> None:
        super().__init__(f"ripple_add_{width}", 2 * width + 1, "add")
        self.width = width

    def steps(self) -> Iterator[Step]:
        width = self.width
        carries = [2 * width, *range(width - 1)]
        for bit in range(width - 1):
            yield Step("cx", (bit, width + bit))
            yield Step("cx", (bit, carries[bit]))
            yield Step("ccx", (carries[bit], width + bit, bit))
        yield Step("cx", (width - 1, 2 * width - 1))
        yield Step("cx", (carries[-1], 2 * width - 1))
        for bit in reversed(range(width - 1)):
            yield Step("ccx", (carries[bit], width + bit, bit))
            yield Step("cx", (bit, carries[bit]))
            yield Step("cx", (carries[bit], width + bit))


# One object for each width, so that its definition is built and flattened once.
ripple_adder = cache(RippleAdder)


class AddConstant(Block):
    """|c⟩|b⟩|0⟩ → |c⟩|b + c · constant mod 2^w⟩|0⟩ with w + 1 ancillas."""

    def __init__(self, constant: int, width: int) -> None:
        self.constant = constant % (1 << width)
        self.width = width
        super().__init__(f"add_{tag(self.constant, width)}", 2 * width + 2)

    def steps(self) -> Iterator[Step]:
        total = range(1, self.width + 1)
        addend = range(self.width + 1, 2 * self.width + 1)
        load = [Step("cx", (0, q)) for bit, q in enumerate(addend) if self.constant >> bit & 1]
        yield from load
        yield Step(ripple_adder(self.width), [*addend, *total, addend.stop])
        yield from load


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
            yield self._add(self.total[position], -(self.odd >> 1), self.total[position + 1 :])
        sign = self.total[-1]
        yield self._add(sign, self.odd, self.high)
        # With this, the bits left by the rounds and the sign spell t / M mod 2^(rounds + 1).
        yield Step("cx", (self.high[0], sign))
        leftover = [*self.total[: self.rounds], sign]
        inverse = pow(self.odd, -1, 1 << len(leftover))
        for bit, weight in terms:
            yield from self._add_if_both(bit, -weight * inverse, leftover)

    def _add_if_both(self, bit: int, constant: int, total: Sequence[int]) -> Iterator[Step]:
        yield Step("ccx", (0, bit, self.flag))
        yield self._add(self.flag, constant, total)
        yield Step("ccx", (0, bit, self.flag))

    def _add(self, control: int, constant: int, total: Sequence[int]) -> Step:
        qubits = [control, *total, *self.addend[: len(total)], self.carry]
        return Step(AddConstant(constant, len(total)), qubits)


class Ripple(Method):
    """Easy to check and to simulate."""

    name = "ripple"
    toffoli_based = True

    def multiplier(self, factors: tuple[int, ...]) -> Multiplier:
        return RippleMultiplier(self.modulus, factors[0])
