"""Order finding: phase estimation of multiplication by the base."""

from abc import abstractmethod
from dataclasses import dataclass

from qiskit.circuit import QuantumCircuit

from shor_qiskit.arithmetic.methods.table import make_method
from shor_qiskit.builders.modexp import exponentiation
from shor_qiskit.builders.phase import ControlledPowers, PhaseEstimation
from shor_qiskit.builders.problem import Design
from shor_qiskit.checks import check_base, check_modulus, check_phase_bits


@dataclass(frozen=True)
class MultiplicationPhase(PhaseEstimation):
    """Phase estimation of x → factor · x mod modulus on the state |1⟩.

    The power U^(2^k) is one multiplication by factor^(2^k), which is why it is efficient.
    """

    modulus: int

    @property
    @abstractmethod
    def factors(self) -> tuple[int, ...]:
        """The constant that each register multiplies by."""

    @property
    def modulus_bits(self) -> int:
        return self.modulus.bit_length()

    def controlled_powers(self, design: Design) -> ControlledPowers:
        method = make_method(design.method, self.modulus, design.tuning)
        powers = list(zip(self.factors, self.register_bits, strict=True))
        queries, workspace, dropped = exponentiation(method, powers)
        metadata = {"method": method.name, "tuning": method.tuning, "dropped": dropped}
        metadata["arithmetic_error"] = method.error_bound(len(queries) - 1)
        return ControlledPowers(queries, workspace, method.tuning, metadata)


@dataclass(frozen=True)
class OrderFinding(MultiplicationPhase):
    """The least r > 0 with base^r = 1 mod modulus: the eigenphases are the fractions j/r."""

    kind = "order"
    circuit_name = "order_finding"
    base: int
    phase_bits: int

    @classmethod
    def checked(cls, modulus: int, base: int, phase_bits: int | None = None) -> "OrderFinding":
        """The problem for a user's values, with 2n phase bits unless told otherwise."""
        modulus = check_modulus(modulus)
        return cls(modulus, check_base(base, modulus), check_phase_bits(phase_bits, modulus))

    @property
    def factors(self) -> tuple[int, ...]:
        return (self.base,)

    @property
    def register_bits(self) -> tuple[int, ...]:
        return (self.phase_bits,)

    def build(self, design: Design) -> QuantumCircuit:
        circuit = super().build(design)
        if circuit.metadata["dropped"]:
            circuit.metadata["mimicked"] = (
                "some phase bits have no gates, so a broken device shows the same peaks"
            )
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
