"""A circuit as the bytes of a file that other tools load."""

import io
from collections.abc import Callable

from qiskit import qasm2, qasm3, qpy, transpile
from qiskit.circuit import QuantumCircuit

from shor_qiskit.errors import InputError

# Qiskit writes sx and others as if `qelib1.inc` had them, and then cannot load them itself. These
# are in every edition of that file, and Braket knows them by the same names.
_COMMON_GATES = ["rz", "rx", "h", "x", "cz"]


def _qpy(circuit: QuantumCircuit) -> bytes:
    qpy.dump(circuit, stream := io.BytesIO())
    return stream.getvalue()


def openqasm2(circuit: QuantumCircuit) -> bytes:
    """OpenQASM 2 that other tools load. Qubits keep their places, and the global phase is lost."""
    names = circuit.count_ops()
    if "if_else" in names:
        raise InputError("OpenQASM 2 cannot act on one measured bit, so it needs the layout full")
    basis = _COMMON_GATES + ["cx"] * ("cx" in names)
    plain = transpile(circuit, basis_gates=basis, optimization_level=0, qubits_initially_zero=False)
    return f"{qasm2.dumps(plain)}\n".encode()


FORMATS: dict[str, Callable[[QuantumCircuit], bytes]] = {
    ".qpy": _qpy,
    ".qasm": lambda circuit: qasm3.dumps(circuit).encode(),
}
