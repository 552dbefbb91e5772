"""Replace instructions one by one, in the branches of control flow too."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from qiskit.circuit import CircuitInstruction, QuantumCircuit, Qubit

from shor_qiskit.arithmetic.parts.block import Step, append_steps
from shor_qiskit.qiskit_private import append_unchecked


class Replacement(NamedTuple):
    """Steps on an instruction's own qubits, and the global phase that they leave out."""

    steps: Sequence[Step]
    phase: float = 0.0


def walk(circuit: QuantumCircuit) -> Iterator[CircuitInstruction]:
    """Every instruction, with those of each branch."""
    for instruction in circuit.data:
        yield instruction
        for block in instruction.operation.blocks if instruction.is_control_flow() else ():
            yield from walk(block)


def rewritten(
    circuit: QuantumCircuit, replace: Callable[[CircuitInstruction], Replacement | None]
) -> QuantumCircuit:
    """The circuit with each instruction replaced for which there is a replacement."""
    new, phase = circuit.copy_empty_like(), 0.0
    for instruction in circuit.data:
        if instruction.is_control_flow():
            blocks = [rewritten(block, replace) for block in instruction.operation.blocks]
            instruction = instruction.replace(instruction.operation.replace_blocks(blocks))
        elif (replacement := replace(instruction)) is not None:
            append_steps(new, replacement.steps, instruction.qubits)
            phase += replacement.phase
            continue
        append_unchecked(new, instruction)
    new.global_phase += phase
    return new


def merge_rotations(circuit: QuantumCircuit) -> QuantumCircuit:
    """Add up the `rz` gates that only controls stand between. Qiskit's passes drop small ones."""
    new = circuit.copy_empty_like()
    waiting: dict[Qubit, float] = {}

    def release(qubits: Sequence[Qubit]) -> None:
        steps = [Step("rz", (i,), waiting.pop(q)) for i, q in enumerate(qubits) if q in waiting]
        append_steps(new, steps, qubits)

    for instruction in circuit.data:
        name, qubits = instruction.name, instruction.qubits
        if name == "rz":
            waiting[qubits[0]] = waiting.get(qubits[0], 0.0) + instruction.params[0]
            continue
        release(qubits[{"cx": 1, "cz": 2}.get(name, 0) :])
        append_unchecked(new, instruction)
    release(circuit.qubits)
    return new
