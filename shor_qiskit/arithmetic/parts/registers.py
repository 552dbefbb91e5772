"""The same gate on each qubit of a register, under one control."""

from collections.abc import Iterator

from shor_qiskit.arithmetic.parts.adders import Bitwise
from shor_qiskit.arithmetic.parts.block import Step
from shor_qiskit.arithmetic.parts.multiplier import controlled_swap


class FanOut(Bitwise):
    """|c⟩|x⟩ → |c⟩|x with every bit flipped if c⟩."""

    def __init__(self, width: int) -> None:
        super().__init__(f"fan_out_{width}", width + 1, "flip")
        self.width = width

    def steps(self) -> Iterator[Step]:
        return (Step("cx", (0, bit)) for bit in range(1, self.num_qubits))


class ControlledSwap(Bitwise):
    """|c⟩|a⟩|b⟩ → |c⟩|b⟩|a⟩ if c."""

    def __init__(self, width: int) -> None:
        super().__init__(f"controlled_swap_{width}", 2 * width + 1, "swap")
        self.width = width

    def steps(self) -> Iterator[Step]:
        for bit in range(1, self.width + 1):
            yield from controlled_swap(0, bit, self.width + bit)
