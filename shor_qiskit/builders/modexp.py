"""Modular exponentiation as a list of queries, and as a circuit."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from qiskit.circuit import QuantumCircuit, QuantumRegister

from shor_qiskit.arithmetic.methods.table import make_method
from shor_qiskit.arithmetic.parts.first_window import EitherSign
from shor_qiskit.arithmetic.parts.multiplier import Method
from shor_qiskit.builders.sampling import Query, apply_query, measuring_order
from shor_qiskit.checks import MAX_PHASE_BITS, check_base, check_integer, check_modulus


class Exponentiation(NamedTuple):
    """The gates that take a workspace of zeros to Π base^exponent mod N."""

    queries: list[Query]
    workspace: list[QuantumRegister]
    #: How many multiplications by 1 were left out.
    dropped: int


def exponentiation(
    method: Method, powers: Sequence[tuple[int, int]], *, up_to_sign: bool = False
) -> Exponentiation:
    """Raise each (base, exponent bits) in `powers` to a register of its own, and multiply."""
    constants = []
    for constant, bits in powers:
        for _ in range(bits):
            constants.append(constant)
            constant = constant * constant % method.modulus
    order = measuring_order([bits for _, bits in powers])
    ones = (1, method.modulus - 1) if up_to_sign else (1,)
    needed = [bit for bit in order if constants[bit] not in ones]

    def window(start: int, size: int) -> tuple[tuple[int, ...], tuple[int, ...]]:
        bits = tuple(reversed(needed[start : start + size]))
        return bits, tuple(constants[bit] for bit in bits)

    first = 0 if up_to_sign else method.first_window
    bits_read, factors = window(0, first)
    opening = method.start(factors)
    if up_to_sign:
        opening = EitherSign(method.modulus, opening, line=method.tuning == "line")
    queries = [Query(opening, bits_read)]
    multiplier = cache(method.multiplier)
    for start in range(first, len(needed), method.window):
        bits_read, factors = window(start, method.window)
        queries.append(Query(multiplier(factors), bits_read))

    workspace = [QuantumRegister(method.bits, "work")]
    width = max(query.gate.num_qubits - len(query.bits) for query in queries)
    if width > method.bits:
        workspace.append(QuantumRegister(width - method.bits, "ancilla"))
    return Exponentiation(queries, workspace, len(order) - len(needed))


def modexp_circuit(
    modulus: int, base: int, exponent_bits: int, *, method: str = "auto"
) -> QuantumCircuit:
    """|e⟩|0⟩ → |e⟩|base^e mod modulus⟩ in the registers `exponent` and `work`, bit 0 first.

    Every qubit but the exponent starts at 0, the `ancilla` register ends at 0, and no phase
    depends on e. For `windowed-coset` that holds to within the trace distance in
    `metadata["arithmetic_error"]`.

    >>> [register.name for register in modexp_circuit(91, 4, 14, method="ripple").qregs]
    ['exponent', 'work', 'ancilla']
    """
    modulus = check_modulus(modulus)
    base = check_base(base, modulus)
    bits = check_integer("exponent_bits", exponent_bits, 1, MAX_PHASE_BITS)
    chosen = make_method(method, modulus)
    queries, workspace, dropped = exponentiation(chosen, [(base, bits)])
    exponent = QuantumRegister(bits, "exponent")
    circuit = QuantumCircuit(
        exponent, *workspace, name="modexp", metadata={"method": chosen.name, "dropped": dropped}
    )
    circuit.metadata["arithmetic_error"] = chosen.error_bound(len(queries) - 1)
    if (finish := chosen.finish()) is not None:
        queries.append(Query(finish, ()))
    targets = circuit.qubits[bits:]
    for query in queries:
        apply_query(circuit, query, [exponent[bit] for bit in query.bits], targets)
    return circuit
