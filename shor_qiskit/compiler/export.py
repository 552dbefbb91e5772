"""A circuit as the bytes of a file that other tools load."""

import io
from collections.abc import Callable

from qiskit import qasm3, qpy
from qiskit.circuit import QuantumCircuit


def _qpy(circuit: QuantumCircuit) -> bytes:
    qpy.dump(circuit, stream := io.BytesIO())
    return stream.getvalue()


FORMATS: dict[str, Callable[[QuantumCircuit], bytes]] = {
    ".qpy": _qpy,
    ".qasm": lambda circuit: qasm3.dumps(circuit).encode(),
}
