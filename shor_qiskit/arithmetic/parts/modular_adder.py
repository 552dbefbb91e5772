"""Adding a constant modulo N.

Subtract N from the sum, and put it back if that went below 0 (Vedral, Barenco and Ekert 1996).
The additions are phases (Draper 2000, Beauregard 2003) or ripple carries.
"""

from collections.abc import Iterator, Sequence
from typing import ClassVar

from shor_qiskit.arithmetic.parts.adders import RippleAdder
from shor_qiskit.arithmetic.parts.block import Block, Step, radians, tag
from shor_qiskit.arithmetic.parts.qft import FourierTransform
from shor_qiskit.checks import brief
from shor_qiskit.classical.bits import set_bits


class ConstantAdder(Block):
    """Adds a constant modulo 2^`width`. The qubits are any control, the total, then ancillas."""

    kind: ClassVar[str]

    def __init__(self, constant: int, width: int, controls: int) -> None:
        self.constant, self.controls = constant % (1 << width), range(controls)
        self.total = range(controls, controls + width)
        super().__init__(
            f"plus_{self.kind}_{tag(self.constant, width, controls)}",
            self.total.stop + self.ancillas(width),
            f"{'−' if constant < 0 else '+'}{brief(abs(constant))}",
        )

    @staticmethod
    def ancillas(width: int) -> int:
        """How many qubits it needs at 0."""
        return 0

    @staticmethod
    def transform(width: int) -> Block | None:
        """What takes the total to the form that is added to, if that is not plain bits."""
        return None


class PhaseAdder(ConstantAdder):
    """One rotation for each qubit of a total in Fourier form."""

    kind = "fourier"

    @staticmethod
    def transform(width: int) -> Block:
        return FourierTransform(width)

    def steps(self) -> Iterator[Step]:
        for position, qubit in enumerate(self.total):
            if angle := radians(self.constant, position + 1):
                yield Step("cp" if self.controls else "p", (*self.controls, qubit), angle)


class ToffoliAdder(ConstantAdder):
    """Writes the constant on ancillas, adds those, and erases them."""

    kind = "ripple"

    @staticmethod
    def ancillas(width: int) -> int:
        return width + 1

    def steps(self) -> Iterator[Step]:
        *addend, carry = range(self.total.stop, self.num_qubits)
        flip = "cx" if self.controls else "x"
        write = [Step(flip, (*self.controls, addend[bit])) for bit in set_bits(self.constant)]
        yield from write
        yield Step(RippleAdder.of_width(len(addend)), [*addend, *self.total, carry])
        yield from write


class ModularAdder(Block):
    """|c⟩|x⟩|0⟩ → |c⟩|x + c · addend mod N⟩|0⟩ for x and addend below N, with no phase.

    After any control and the bits of x come a sign bit, a flag, and the ancillas of `adder`.
    """

    def __init__(
        self, adder: type[ConstantAdder], modulus: int, addend: int, controls: int
    ) -> None:
        self.adder, self.modulus, self.addend = adder, modulus, addend
        self.total = range(controls, controls + modulus.bit_length() + 1)
        self.flag = self.total.stop
        super().__init__(
            f"plus_mod_{adder.kind}_{tag(addend, modulus, controls)}",
            self.flag + 1 + adder.ancillas(len(self.total)),
            f"+{brief(addend)} mod {brief(modulus)}",
        )

    def steps(self) -> Iterator[Step]:
        transform = self.adder.transform(len(self.total))
        enter = [Step(transform, self.total)] if transform else []
        leave = [Step(transform.inverse(), self.total)] if transform else []
        flip_flag_if_negative = [*leave, Step("cx", (self.total[-1], self.flag)), *enter]
        controls = range(self.total.start)

        yield from enter
        yield self._add(self.addend, controls)
        yield self._add(-self.modulus, ())
        yield from flip_flag_if_negative
        yield self._add(self.modulus, (self.flag,))
        # N was put back exactly when the sum is still at least the addend, which clears the flag.
        yield self._add(-self.addend, controls)
        yield from flip_flag_if_negative
        yield Step("x", (self.flag,))
        yield self._add(self.addend, controls)
        yield from leave

    def _add(self, constant: int, controls: Sequence[int]) -> Step:
        qubits = [*controls, *self.total, *range(self.flag + 1, self.num_qubits)]
        return Step(self.adder(constant, len(self.total), len(controls)), qubits)
