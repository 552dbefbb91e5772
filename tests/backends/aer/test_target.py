import pytest
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, Target

from shor_qiskit import compile_circuit, find_order, order_finding_circuit

BASIS = ["cz", "sx", "rz", "x", "measure"]


@pytest.mark.parametrize("coupling", [CouplingMap.from_line(8), None])
def test_a_target_with_no_calibration_is_a_perfect_device(coupling):
    target = Target.from_configuration(BASIS, 8, coupling)
    compiled = compile_circuit(order_finding_circuit(15, 7, phase_bits=3), target)
    for step in compiled.circuit.data:
        qubits = tuple(compiled.circuit.find_bit(qubit).index for qubit in step.qubits)
        assert target.instruction_supported(step.name, qubits)
    result = find_order(15, 7, phase_bits=3, backend=target, shots=200, seed=1)
    assert (result.noisy, set(result.counts)) == (False, {"000", "010", "100", "110"})


def test_a_calibrated_target_is_noisy():
    device = GenericBackendV2(7, coupling_map=CouplingMap.from_ring(7), seed=1)
    circuit = order_finding_circuit(15, 7, phase_bits=3)
    assert (
        compile_circuit(circuit, device.target).circuit == compile_circuit(circuit, device).circuit
    )
    result = find_order(15, 7, phase_bits=3, backend=device.target, shots=4000, seed=1)
    assert (result.order, result.noisy, len(result.counts) > 4) == (4, True, True)
