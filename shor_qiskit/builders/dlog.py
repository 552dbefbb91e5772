"""Discrete logarithms: the phases of two multiplications, by the base and by the target.

If target = base^d and the base has order r, the two registers read k/r and kd/r.
"""

from dataclasses import dataclass

from qiskit.circuit import QuantumCircuit

from shor_qiskit.builders.order import MultiplicationPhase
from shor_qiskit.builders.problem import Design
from shor_qiskit.checks import (
    brief,
    check_base,
    check_integer,
    check_modulus,
    check_phase_bits,
    named,
)
from shor_qiskit.classical.bits import bits_for
from shor_qiskit.errors import InputError


def logarithm_bits(order: int) -> int:
    """The bits from which k/`order` can be rounded; a power of two gives it exactly.

    >>> logarithm_bits(16), logarithm_bits(22)
    (4, 6)
    """
    return max(1, bits_for(order) + (order.bit_count() > 1))


@dataclass(frozen=True)
class DiscreteLog(MultiplicationPhase):
    """The least d ≥ 0 with base^d = target mod modulus.

    Without a group order, the first register is wide enough for order finding, so that one
    circuit gives both the order and the logarithm.
    """

    kind = "dlog"
    circuit_name = "discrete_log"
    base: int
    target: int
    #: A multiple of the base's order that the user gave; 0 if there is none.
    group_order: int
    base_bits: int
    target_bits: int

    @classmethod
    def checked(
        cls,
        modulus: int,
        base: int,
        target: int,
        order: int | None = None,
        phase_bits: int | None = None,
    ) -> "DiscreteLog":
        """The problem for a user's values. `phase_bits` sets the size of each register."""
        modulus = check_modulus(modulus)
        base = check_base(base, modulus)
        target = check_integer("target", target, 1, modulus - 1)
        if order is None:
            bits = check_phase_bits(None, modulus), modulus.bit_length() + 1
        else:
            order = check_integer("order", order, 1, modulus - 1)
            if (power := pow(base, order, modulus)) != 1:
                raise InputError(
                    f"{named('order')} must be a multiple of the base's order, but "
                    f"{brief(base)}^{brief(order)} mod {brief(modulus)} is {brief(power)}, not 1"
                )
            bits = logarithm_bits(order), logarithm_bits(order)
        if phase_bits is not None:
            bits = (check_phase_bits(phase_bits, modulus),) * 2
        return cls(modulus, base, target, order or 0, *bits)

    def buildable(self) -> "DiscreteLog":
        """The problem itself, unless its target is plainly no power of the base."""
        check_base(self.target, self.modulus, "target")
        if pow(self.target, self.group_order, self.modulus) != 1:
            raise InputError(
                f"{named('target')} must be a power of the base, but {brief(self.target)}^"
                f"{brief(self.group_order)} mod {brief(self.modulus)} is not 1"
            )
        return self

    @property
    def factors(self) -> tuple[int, ...]:
        return self.base, self.target

    @property
    def register_bits(self) -> tuple[int, ...]:
        return self.base_bits, self.target_bits


def discrete_log_circuit(
    modulus: int,
    base: int,
    target: int,
    *,
    order: int | None = None,
    phase_bits: int | None = None,
    method: str = "auto",
    layout: str = "auto",
    cutoff: int | None = None,
) -> QuantumCircuit:
    """Build the circuit that finds the d with base^d = target mod N.

    Args:
        modulus: N, at least 3.
        base: From 1 to N − 1, and coprime to N.
        target: A power of the base, from 1 to N − 1.
        order: Any multiple of the base's order r that is below N. With None, the circuit is long
            enough to find r too.
        phase_bits: The bits of each of the two phases. None means ceil(log2 order) + 1, or one
            fewer for a power of two. With no order either, they are 2n and n + 1 for an n-bit N.
        method: The arithmetic; see `shor_qiskit.Options`.
        layout: "auto", "full" or "recycled"; see `shor_qiskit.Options`.
        cutoff: Leave rotations below π/2^cutoff out of the final QFT. None keeps all.

    Returns:
        A circuit whose register `outcome` holds the phase k/r, for a random k, in its low bits and
        kd/r in its high bits.

    >>> discrete_log_circuit(23, 5, 8, order=22, method="fourier").num_clbits
    12
    """
    problem = DiscreteLog.checked(modulus, base, target, order, phase_bits).buildable()
    return problem.circuit(Design(method, layout, cutoff))
