"""If an upgrade changes a private name that we use, one of these fails and says which."""

from qiskit import QuantumCircuit
from qiskit.circuit.library import CPhaseGate
from qiskit.primitives import BackendSamplerV2, StatevectorSampler
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, ReadoutError, depolarizing_error
from qiskit_aer.primitives import SamplerV2

from shor_qiskit import qiskit_private as private


def test_the_quick_append_builds_what_the_public_one_does():
    quick, public = QuantumCircuit(2), QuantumCircuit(2)
    instruction = private.standard_instruction(CPhaseGate(0), quick.qubits[::-1], [0.25])
    private.append_unchecked(quick, instruction)
    public.cp(0.25, 1, 0)
    assert quick == public


def test_a_models_errors_are_read_back():
    model, one, two = NoiseModel(), depolarizing_error(0.1, 1), depolarizing_error(0.2, 2)
    usual, odd = ReadoutError([[0.9, 0.1], [0, 1]]), ReadoutError([[1, 0], [0.3, 0.7]])
    model.add_all_qubit_quantum_error(one, "sx")
    model.add_quantum_error(two, "cx", [3, 1])
    model.add_all_qubit_readout_error(usual)
    model.add_readout_error(odd, [2], warnings=False)
    gates = {("sx", None): one, ("cx", (3, 1)): two}
    assert private.model_errors(model) == (gates, {None: usual, (2,): odd})


def test_the_backend_behind_a_sampler():
    simulator, bare = AerSimulator(), StatevectorSampler()
    assert private.backend_behind(SamplerV2.from_backend(simulator)) is simulator
    assert private.backend_behind(BackendSamplerV2(backend=simulator)) is simulator
    assert private.backend_behind(bare) is bare
