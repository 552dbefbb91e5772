"""Gates, matrices and states, as the circuits that the builders take."""

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from qiskit.circuit import Operation, QuantumCircuit
from qiskit.circuit.library import StatePreparation, UnitaryGate
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator, Statevector

from shor_qiskit.builders.one_unitary import MAX_MATRIX_QUBITS
from shor_qiskit.checks import brief, check_integer
from shor_qiskit.errors import InputError, LimitError

UnitaryLike: TypeAlias = QuantumCircuit | Operation | Operator | ArrayLike
StateLike: TypeAlias = QuantumCircuit | Operation | Statevector | ArrayLike | int | str

MAX_VECTOR_QUBITS = 12
_TOLERANCE = 1e-8
# The gates that make each of Qiskit's labels from |0⟩.
_LABELS = {"0": "", "1": "x", "+": "h", "-": "xh", "r": "hs", "l": "xhs"}

Other = TypeVar("Other")


def as_circuit(given: Operation | Other) -> QuantumCircuit | Other:
    """A gate as a circuit of that gate; anything else as it is."""
    if not isinstance(given, Operation) or isinstance(given, Operator):
        return given
    circuit = QuantumCircuit(given.num_qubits, given.num_clbits)
    circuit.append(given, circuit.qubits, circuit.clbits, copy=False)
    return circuit


def unitary_circuit(given: UnitaryLike) -> QuantumCircuit:
    """A circuit, a gate, or a matrix in which qubit 0 is the lowest bit of an index."""
    if isinstance(circuit := as_circuit(given), QuantumCircuit):
        return circuit
    kinds = "a QuantumCircuit, a Gate, an Operator or a matrix"
    if (getattr(given, "num_qubits", 0) or 0) <= MAX_MATRIX_QUBITS:
        matrix = _array("unitary", kinds, given, axes=2)
        if len(matrix) <= 1 << MAX_MATRIX_QUBITS:
            if (miss := np.abs(matrix.conj().T @ matrix - np.eye(len(matrix))).max()) > _TOLERANCE:
                raise InputError(f"unitary must be a unitary matrix, but U†U is {miss:.2g} from 1")
            return as_circuit(UnitaryGate(matrix, check_input=False))
    raise LimitError(f"a matrix may act on at most {MAX_MATRIX_QUBITS} qubits; give a circuit")


def state_circuit(given: StateLike, qubits: int) -> QuantumCircuit:
    """What makes a state from zeros: a circuit, a gate, a vector, a basis state or a label.

    >>> Statevector(state_circuit(2, 2)) == Statevector(state_circuit("10", 2))
    True
    """
    if isinstance(circuit := as_circuit(given), QuantumCircuit):
        return circuit
    if isinstance(given, int | np.integer):
        given = format(check_integer("state", given, 0, (1 << qubits) - 1), f"0{qubits}b")
    if isinstance(given, str):
        return _product_state(given)
    kinds = "a QuantumCircuit, a Gate, a Statevector, a vector, an integer or a bit string"
    vector = _array("state", kinds, given, axes=1)
    if abs((norm := np.linalg.norm(vector)) - 1) > _TOLERANCE:
        raise InputError(f"state must have the norm 1, got {norm:.9g}")
    width = len(vector).bit_length() - 1
    if len(held := np.flatnonzero(vector)) == 1:
        return _product_state(format(held[0], f"0{width}b"))
    if width > MAX_VECTOR_QUBITS:
        raise LimitError(f"a vector may be of at most {MAX_VECTOR_QUBITS} qubits; give a circuit")
    return as_circuit(StatePreparation(vector / norm))


def _product_state(label: str) -> QuantumCircuit:
    if not label or not set(label) <= _LABELS.keys():
        raise InputError(f"state must have one of {' '.join(_LABELS)} a qubit, got {brief(label)}")
    circuit = QuantumCircuit(len(label))
    for qubit, letter in enumerate(reversed(label)):
        for gate in _LABELS[letter]:
            getattr(circuit, gate)(qubit)
    return circuit


def _array(name: str, kinds: str, given: Any, *, axes: int) -> np.ndarray:
    """Finite numbers, 2^n of them along each axis."""
    try:
        array = np.array(given.toarray() if hasattr(given, "toarray") else given, np.complex128)
    except (TypeError, ValueError, OverflowError, QiskitError):
        array = np.array(None)
    if axes == 1 and array.shape[1:] == (1,):
        array = array[:, 0]
    if array.ndim != axes:
        raise InputError(f"{name} must be {kinds}; got {brief(given)}")
    size = len(array)
    if array.shape != (size,) * axes or size < 2 or size.bit_count() > 1:
        raise InputError(f"{name} must have 2^n entries along each axis, got {array.shape}")
    if not np.isfinite(array).all():
        raise InputError(f"{name} must hold finite numbers only")
    return array
