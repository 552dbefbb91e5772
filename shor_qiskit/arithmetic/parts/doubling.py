"""Multiplying by a small power of two: each doubling modulo N takes O(n) gates, in place."""

from collections.abc import Iterator

from shor_qiskit.arithmetic.parts.block import Block, Step, tag, undo
from shor_qiskit.arithmetic.parts.first_window import cheap_and
from shor_qiskit.arithmetic.parts.multiplier import Multiplier
from shor_qiskit.classical.bits import set_bits


class Doubling(Block):
    """2x mod N on the n bits of x and n ancillas, for odd N, in ten CX or three Toffolis a bit.

    With h = (N + 1)/2 and b = [x ≥ h], that is 2(x − bh) + b. The last ancilla ends as b, and the
    top bit of x as 0, so renaming the wires does the shift.
    """

    def __init__(self, modulus: int, toffoli_based: bool) -> None:
        self.modulus, self.toffoli_based = modulus, toffoli_based
        name = f"double{'_toffoli' * toffoli_based}_{tag(modulus)}"
        super().__init__(name, 2 * modulus.bit_length(), "×2")

    def steps(self) -> Iterator[Step]:
        bits = self.num_qubits // 2
        addend, top = (1 << bits) - (self.modulus + 1) // 2, 2 * bits - 1
        low = next(iter(set_bits(addend)))
        # Where the addend has a 1, x and the carries are inverted, so that each carry is an AND.
        inverted = [Step("x", (bit,)) for bit in set_bits(addend)]
        yield from inverted
        yield Step("cx", (low, bits + low))
        for bit in range(low + 1, bits):
            yield from (*self._turn(addend, bit), *self._and(bits + bit - 1, bit, bits + bit))
        # The cheap Toffoli for a sum bit leaves −1 where that bit carries and b is 0.
        phased = not self.toffoli_based
        yield from [Step("z", (top,))] * (phased and low < bits - 1)
        yield Step("x", (top,))
        for bit in reversed(range(low + 1, bits)):
            if (carry := bits + bit) < top:
                yield from [Step("z", (carry,)), Step("cz", (carry, top))] * phased
                yield from self._and(carry - 1, bit, carry)
            yield from (*self._and(bits + bit - 1, top, bit), *self._turn(addend, bit))
        yield from [Step("cx", (low, bits + low))] * (bits + low < top)
        yield from (Step("cx", (top, low)), *inverted)

    def _turn(self, addend: int, bit: int) -> list[Step]:
        """Give the carry into `bit` the sense of that bit."""
        changes = (addend >> bit ^ addend >> bit - 1) & 1
        return [Step("x", (self.num_qubits // 2 + bit - 1,))] * changes

    def _and(self, first: int, second: int, target: int) -> list[Step]:
        return cheap_and(first, second, target, self.toffoli_based)


class Doublings(Multiplier):
    """Moves x aside if the control is set, doubles or halves it a few times, and moves it back."""

    def __init__(self, modulus: int, factor: int, *, toffoli_based: bool) -> None:
        self.doubling = Doubling(modulus, toffoli_based)
        kind = "doublings_toffoli" if toffoli_based else "doublings"
        super().__init__(kind, modulus, (factor,), 2 * modulus.bit_length())

    @staticmethod
    def applies(modulus: int, factor: int, most: int) -> bool:
        """Whether `factor` or its inverse is 2^j, as an integer, with j from 1 to `most`."""
        both = factor, pow(factor, -1, modulus)
        return any(k.bit_count() == 1 and 1 < k <= 1 << most for k in both)

    def steps(self) -> Iterator[Step]:
        (factor,) = self.factors
        inverse = pow(factor, -1, self.modulus)
        power = min(k for k in (factor, inverse) if k.bit_count() == 1)
        steps = self._doubled(power.bit_length() - 1)
        return steps if power == factor else undo(steps)

    def _doubled(self, times: int) -> Iterator[Step]:
        x, carries = list(self.ancillas[: self.bits]), list(self.ancillas[self.bits :])
        yield from self._move(x)
        for _ in range(times):
            yield Step(self.doubling, x + carries)
            x, carries = [carries[-1], *x[:-1]], [*carries[:-1], x[-1]]
        yield from undo(self._move(x))

    def _move(self, targets: list[int]) -> Iterator[Step]:
        for source, target in zip(self.work, targets, strict=True):
            yield from cheap_and(0, source, target, self.doubling.toffoli_based)
            yield Step("cx", (target, source))
