"""Order finding: phase estimation of multiplication by the base."""

from dataclasses import dataclass

from qiskit.circuit import QuantumCircuit

from shor_qiskit.builders.modexp import power_sampling_circuit
from shor_qiskit.builders.problem import Design, Problem
from shor_qiskit.checks import check_base, check_modulus, check_phase_bits


@dataclass(frozen=True)
class OrderFinding(Problem):
    """The least r > 0 with base^r = 1 mod modulus."""

    kind = "order"
    modulus: int
    base: int
    phase_bits: int

    @classmethod
    def checked(cls, modulus: int, base: int, phase_bits: int | None = None) -> "OrderFinding":
        """The problem for a user's values, with 2n phase bits unless told otherwise."""
        modulus = check_modulus(modulus)
        return cls(modulus, check_base(base, modulus), check_phase_bits(phase_bits, modulus))

    @property
    def modulus_bits(self) -> int:
        return self.modulus.bit_length()

    @property
    def outcome_bits(self) -> int:
        return self.phase_bits

    def build(self, design: Design) -> QuantumCircuit:
        circuit = power_sampling_circuit(self.modulus, [(self.base, self.phase_bits)], design)
        circuit.name = "order_finding"
        return circuit


def order_finding_circuit(
    modulus: int,
    base: int,
    *,
    phase_bits: int | None = None,
    method: str = "auto",
    layout: str = "auto",
    cutoff: int | None = None,
) -> QuantumCircuit:
    """A circuit whose register `outcome` lands near 2^phase_bits · j/r for the order r of `base`.

    Left at `auto`, the method and layout are those with the fewest two-qubit gates, and
    `compile_circuit` may choose again for its backend. `cutoff` makes the final QFT approximate.

    >>> order_finding_circuit(91, 4, method="fourier", layout="recycled").num_qubits
    17
    """
    return OrderFinding.checked(modulus, base, phase_bits).circuit(Design(method, layout, cutoff))
