"""Unitary circuits against Qiskit's `Statevector` and against integer arithmetic."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Gate, Parameter
from qiskit.circuit import library as lib
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Statevector, random_clifford, random_unitary

from shor_qiskit.backends.sparse.sampler import final_amplitudes
from shor_qiskit.errors import InputError


def assert_matches_statevector(circuit):
    vector = np.zeros(2**circuit.num_qubits, complex)
    for basis, amplitude in final_amplitudes(circuit).items():
        vector[basis] = amplitude
    np.testing.assert_allclose(vector, Statevector(circuit).data, atol=1e-10)


def generic_state(num_qubits):
    circuit = QuantumCircuit(num_qubits, global_phase=0.3)
    for qubit in range(num_qubits):
        circuit.u(0.4 + 0.31 * qubit, 1.1 * qubit, 0.2, qubit)
    return circuit


@pytest.mark.parametrize("seed", range(30))
def test_random_circuits(seed):
    assert_matches_statevector(random_circuit(1 + seed % 8, 10, seed=seed))


class MatrixOnly(Gate):
    def __init__(self, matrix):
        super().__init__("matrix_only", len(matrix).bit_length() - 1, [])
        self.entries = matrix

    def __array__(self, dtype=None, copy=None):
        return np.array(self.entries, dtype)


STANDARD = [
    gate.base_class(*[0.7 + index for index in range(len(gate.params))])
    for gate in lib.get_standard_gate_name_mapping().values()
    if isinstance(gate, Gate)
]
OTHERS = [
    lib.MCXGate(4, ctrl_state=5),
    lib.CXGate(ctrl_state=0),
    lib.ZGate().control(3, ctrl_state=2, annotated=False),
    lib.MCPhaseGate(0.9, 3, ctrl_state=6),
    lib.SwapGate().control(2, annotated=False),
    lib.RYGate(0.4).control(2, annotated=True),
    lib.UnitaryGate(random_unitary(2, seed=1)),
    lib.UnitaryGate(random_unitary(8, seed=2)),
    lib.PermutationGate([2, 0, 3, 1]),
    lib.DiagonalGate(np.exp(1j * np.arange(8))),
    lib.QFTGate(4),
    lib.ModularAdderGate(2),
    MatrixOnly(random_unitary(4, seed=3).data),
]


@pytest.mark.parametrize("gate", STANDARD + OTHERS, ids=lambda gate: gate.name)
def test_each_gate(gate):
    for circuit in (generic_state(6), QuantumCircuit(6)):
        circuit.append(gate, [4, 1, 5, 0, 2][: gate.num_qubits])
        assert_matches_statevector(circuit)


def test_clifford():
    clifford = random_clifford(3, seed=4)
    circuit = generic_state(3)
    circuit.append(clifford, range(3))
    amplitudes = final_amplitudes(circuit)
    assert Statevector(circuit).equiv([amplitudes.get(basis, 0) for basis in range(8)])


def test_nested_gates_are_known_by_identity_not_by_name():
    first, second = (random_circuit(3, 4, seed=seed).to_gate() for seed in (1, 2))
    first.name = second.name = "ccx"
    outer = QuantumCircuit(4, global_phase=1.0)
    for gate, qubits in ((first, [0, 1, 2]), (second, [3, 1, 0]), (first, [2, 3, 1])):
        outer.append(gate, qubits)
    circuit = generic_state(5)
    circuit.append(outer.to_gate(), [4, 2, 0, 1])
    assert_matches_statevector(circuit)


def test_state_large_enough_for_buckets_and_threads():
    circuit = generic_state(19)
    circuit.ccx(0, 18, 7)
    circuit.cp(0.3, 3, 17)
    circuit.cz(2, 9)
    circuit.h([7, 18])
    assert_matches_statevector(circuit)


@pytest.mark.parametrize("width", [61, 62, 63, 64, 200])
def test_keys_of_several_words(width):
    small = random_circuit(5, 8, seed=width)
    small.h(range(5))
    small.ry(0.3, 0)
    # Qubit 0 is copied far and wide while the others interfere.
    tail = random_circuit(4, 6, seed=1)
    wide = QuantumCircuit(width + 1).compose(small, range(5))
    wide.x(width)
    wide.cx(0, range(5, width))
    wide.compose(tail, range(1, 5), inplace=True)
    expected = Statevector(small.compose(tail, range(1, 5))).data
    assert final_amplitudes(wide) == pytest.approx(
        {
            basis | (basis & 1) * (2**width - 32) | 2**width: amplitude
            for basis, amplitude in enumerate(expected)
            if abs(amplitude) > 1e-12
        }
    )


def test_branches_that_differ_only_in_a_late_word_are_not_partners():
    circuit = QuantumCircuit(140)
    circuit.h(0)
    circuit.cx(0, range(1, 130))
    circuit.h(138)
    circuit.cx(138, 139)
    circuit.h(138)
    assert [abs(a) for a in final_amplitudes(circuit).values()] == pytest.approx([8**-0.5] * 8)


def test_cancelled_amplitudes_are_dropped():
    circuit = random_circuit(7, 25, seed=5)
    assert final_amplitudes(circuit.compose(circuit.inverse())) == pytest.approx({0: 1})


def test_small_amplitudes_are_kept():
    circuit = QuantumCircuit(2)
    circuit.h(0)
    circuit.cx(0, 1)
    circuit.ry(2e-9, 0)
    assert final_amplitudes(circuit)[1] == pytest.approx(1e-9 * 0.5**0.5, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("add", "message"),
    [
        (lambda circuit: circuit.measure(0, 0), "unitary circuit"),
        (lambda circuit: circuit.reset(0), "unitary circuit"),
        (lambda circuit: circuit.rx(Parameter("t"), 0), "'t'"),
        (lambda circuit: circuit.rx(float("nan"), 0), "finite"),
        (lambda circuit: circuit.cp(float("nan"), 0, 1), "finite"),
        (lambda circuit: circuit.append(MatrixOnly(np.ones((2, 2))), [0]), "unitary"),
        (lambda circuit: circuit.append(Gate("opaque", 1, []), [0]), "'opaque'"),
    ],
)
def test_refusals(add, message):
    circuit = QuantumCircuit(2, 1)
    add(circuit)
    with pytest.raises(InputError, match=message):
        final_amplitudes(circuit)
