"""A circuit with its errors written in, as a flat list of channels, readings and skips.

A simulation's cost follows the number of channels, so each two-qubit gate is merged with the
one-qubit gates, waits and errors that lead up to it.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from typing import NamedTuple

import numpy as np
from qiskit.circuit import Gate, QuantumCircuit
from qiskit.quantum_info import Operator, pauli_basis

from shor_qiskit.backends.aer.errors import Errors


class Channel(NamedTuple):
    """A Pauli transfer matrix. The first of its qubits is the least significant."""

    qubits: tuple[int, ...]
    transfer: np.ndarray


class Reading(NamedTuple):
    """A measurement. Row t of `confusion` holds the chances of reading 0 and 1 from the state t."""

    qubits: tuple[int]
    clbit: int
    confusion: np.ndarray


class Reset(NamedTuple):
    """A perfect reset to 0."""

    qubits: tuple[int]


class Skip(NamedTuple):
    """Pass over the next `length` events unless a classical bit has this value."""

    clbit: int
    unless: int
    length: int


Event = Channel | Reading | Reset | Skip


def noisy_events(circuit: QuantumCircuit, errors: Errors) -> list[Event]:
    """What happens in a compiled circuit, up to the last thing that can change its bits."""
    return list(_events(circuit, errors, range(circuit.num_qubits), range(circuit.num_clbits), {}))


def _events(
    circuit: QuantumCircuit,
    errors: Errors,
    wires: Sequence[int],
    clbits: Sequence[int],
    pending: dict[int, np.ndarray],
) -> Iterator[Event]:
    """One-qubit channels wait in `pending` until something else needs their qubit."""
    number = dict(zip([*circuit.qubits, *circuit.clbits], [*wires, *clbits], strict=True))

    def defer(qubit: int, transfer: np.ndarray | None) -> None:
        if transfer is not None:
            pending[qubit] = transfer @ pending.get(qubit, np.eye(4))

    for step in circuit.data:
        operation, qubits = step.operation, tuple(number[qubit] for qubit in step.qubits)
        error = errors.transfer(step.label or step.name, qubits)
        if isinstance(operation, Gate):
            transfer = _transfer(Operator(operation).data if step.matrix is None else step.matrix)
            transfer = transfer if error is None else error @ transfer
            if len(qubits) == 1:
                defer(qubits[0], transfer)
            else:
                before = (pending.pop(qubit, np.eye(4)) for qubit in reversed(qubits))
                yield Channel(qubits, transfer @ reduce(np.kron, before))
        elif step.name == "delay":
            defer(qubits[0], errors.relaxation(qubits[0], operation.duration))
        elif step.name == "reset":
            pending.pop(qubits[0], None)
            yield Reset((qubits[0],))
            defer(qubits[0], error)
        elif step.name == "measure":
            defer(qubits[0], error)
            yield from _flush(pending, qubits)
            yield Reading((qubits[0],), number[step.clbits[0]], errors.confusion(qubits[0]))
        elif not step.is_directive():
            yield from _flush(pending, qubits)
            clbit, wanted = operation.condition
            for value, block in zip((wanted, 1 - wanted), operation.blocks, strict=False):
                inner: dict[int, np.ndarray] = {}
                body = list(_events(block, errors, qubits, [number[c] for c in step.clbits], inner))
                body += _flush(inner, qubits)
                yield from (Skip(number[clbit], int(value), len(body)), *body)


def _flush(pending: dict[int, np.ndarray], qubits: Sequence[int]) -> list[Channel]:
    return [Channel((qubit,), pending.pop(qubit)) for qubit in qubits if qubit in pending]


@cache
def _paulis(num_qubits: int) -> np.ndarray:
    return pauli_basis(num_qubits).to_matrix(array=True)


def _transfer(unitary: np.ndarray) -> np.ndarray:
    """Qiskit's `PTM` of a unitary, without its overhead on each of many thousand gates."""
    size = len(unitary)
    matrices = _paulis(size.bit_length() - 1)
    turned = (unitary @ matrices @ unitary.conj().T).reshape(size**2, -1)
    return (matrices.reshape(size**2, -1).conj() @ turned.T).real / size
