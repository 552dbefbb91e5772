"""A user's circuit as one gate that every later stage can open."""

from qiskit import transpile
from qiskit.circuit import ControlFlowOp, Gate, QuantumCircuit
from qiskit.exceptions import QiskitError
from qiskit.transpiler.passes import RemoveResetInZeroState

from shor_qiskit.builders.one_unitary import OneUnitary
from shor_qiskit.checks import brief
from shor_qiskit.errors import InputError
from shor_qiskit.qiskit_private import append_unchecked

_BASIS = ["x", "cx", "ccx", "swap", "cswap", "z", "cz", "h", "p", "cp", "u"]


def circuit_gate(circuit: QuantumCircuit, name: str, *, from_zeros: bool = False) -> Gate:
    """The gate of a unitary circuit; `name` is the argument that gave it.

    A circuit that runs `from_zeros` may begin with resets, as `initialize` does. `notes` gives
    what was chosen for gates that can be read in two ways.
    """
    if not isinstance(circuit, QuantumCircuit) or not circuit.num_qubits:
        raise InputError(f"{name} must be a QuantumCircuit with qubits, got {_describe(circuit)}")
    if circuit.num_parameters:
        raise InputError(f"{name} has the unbound parameter {brief(circuit.parameters[0].name)}")
    choices = OneUnitary()
    body = choices.circuit(_without_directives(circuit, name))
    if not _is_plain(body):
        try:
            body = transpile(
                body, basis_gates=_BASIS, optimization_level=0, qubits_initially_zero=False
            )
        except QiskitError as error:
            raise InputError(f"{name} holds an operation that has no definition") from error
        body = _without_directives(RemoveResetInZeroState()(body) if from_zeros else body, name)
        if "reset" in body.count_ops():
            raise InputError(f"{name} must be unitary, but it holds 'reset'")
    gate = Gate(f"user_{name}", body.num_qubits, [], label=name)
    body.metadata = {"notes": list(choices.notes)}
    gate.definition = body
    return gate


def notes(*gates: Gate) -> list[str]:
    """How the gates of `circuit_gate` read any gate whose matrix and definition may differ."""
    return list(dict.fromkeys(note for gate in gates for note in gate.definition.metadata["notes"]))


def _describe(value: object) -> str:
    return "one with none" if isinstance(value, QuantumCircuit) else brief(value)


def _without_directives(circuit: QuantumCircuit, name: str) -> QuantumCircuit:
    body = QuantumCircuit(circuit.qubits, global_phase=circuit.global_phase)
    for instruction in circuit.data:
        if instruction.is_directive() or instruction.name == "delay":
            continue
        if instruction.clbits or isinstance(instruction.operation, ControlFlowOp):
            raise InputError(f"{name} must be unitary, but it holds {brief(instruction.name)}")
        append_unchecked(body, instruction)
    return body


def _is_plain(circuit: QuantumCircuit) -> bool:
    """Whether everything in it is a gate with a definition."""
    return all(
        instruction.is_standard_gate()
        or (
            isinstance(instruction.operation, Gate) and instruction.operation.definition is not None
        )
        for instruction in circuit.data
    )
