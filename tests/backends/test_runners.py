import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from qiskit.primitives import StatevectorSampler
from qiskit.providers.basic_provider import BasicSimulator
from qiskit.providers.fake_provider import GenericBackendV2
from qiskit.transpiler import CouplingMap, InstructionProperties
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, depolarizing_error
from qiskit_aer.primitives import SamplerV2
from scipy.stats import chi2_contingency

from shor_qiskit import (
    InputError,
    LimitError,
    ServiceError,
    SparseSampler,
    compile_order_finding,
    find_order,
)
from shor_qiskit.backends.aer_process import simulate, simulate_apart
from shor_qiskit.backends.noise import DeviceNoise
from shor_qiskit.backends.noisy import NoisyRunner
from shor_qiskit.backends.runner import RunOptions
from tests.builders.distributions import assert_fits


@pytest.mark.parametrize("backend", ["aer", "sparse"])
@pytest.mark.parametrize("layout", ["full", "recycled"])
def test_counts_fit_the_ideal_distribution(backend, layout):
    result = find_order(21, 2, backend=backend, layout=layout, shots=1500, seed=1)
    assert (result.shots, result.layout, result.order) == (1500, layout, 6)
    assert_fits(result.counts, 21, 2)


@pytest.mark.parametrize("method", ["fourier", "montgomery", "ripple", "windowed"])
def test_every_method_runs_on_aer(method):
    assert find_order(7, 3, backend="aer", method=method, seed=2).order == 6


@pytest.mark.parametrize(
    "make",
    [
        lambda: StatevectorSampler(seed=np.random.default_rng(1)),
        lambda: SamplerV2(seed=1),
        lambda: SparseSampler(seed=1),
        lambda: AerSimulator(method="matrix_product_state"),
        lambda: GenericBackendV2(8, control_flow=True, noise_info=False, seed=1),
    ],
)
def test_users_own_backends(make):
    result = find_order(7, 3, phase_bits=4, backend=make(), shots=300, seed=1)
    assert_fits(result.counts, 7, 3)


def test_a_backend_with_no_stated_size():
    assert find_order(7, 3, phase_bits=4, backend=BasicSimulator(), shots=50, seed=1).order == 6


@pytest.mark.parametrize("backend", ["auto", "aer"])
def test_wide_and_long_registers(backend):
    assert find_order(15, 7, phase_bits=1100, backend=backend, seed=1).order == 4
    assert find_order(7, 3, phase_bits=20, layout="full", backend=backend, seed=1).order == 6


def test_a_child_process_gives_the_same_counts_and_failures():
    circuit = QuantumCircuit(6)
    circuit.h(range(4))
    circuit.mcx([0, 1, 2, 3, 4], 5)
    circuit.measure_all()
    settings = {"shots": 50, "seed_simulator": 1}
    assert simulate_apart(AerSimulator(), circuit, settings) == simulate(
        AerSimulator(), circuit, settings
    )
    with pytest.raises(ServiceError, match=r"^Aer failed: .*mcx"):
        simulate_apart(AerSimulator(), circuit, {"method": "matrix_product_state"})


def test_a_run_says_when_any_outcome_would_have_done():
    text = str(find_order(91, 4, phase_bits=1, seed=1))
    assert "every outcome is a peak" in text
    assert "trying multiples did more" in text


def test_a_users_noise_model_is_applied():
    model = NoiseModel()
    model.add_all_qubit_quantum_error(depolarizing_error(0.9, 2), "cx")
    backend = AerSimulator(noise_model=model)
    result = find_order(7, 3, phase_bits=5, backend=backend, shots=300, seed=1)
    assert result.noisy
    assert result.evidence.verdict == "noise"


def test_a_fake_device_relaxes_and_misreads_as_calibrated():
    runner = NoisyRunner(RunOptions(backend="fake_kingston", seed=1))
    qubit, target = 20, runner.device.target
    circuit = QuantumCircuit(QuantumRegister(156), ClassicalRegister(1, "outcome"))
    circuit.x(qubit)
    circuit.delay(target.qubit_properties[qubit].t1, qubit, unit="s")
    circuit.measure(qubit, 0)
    misread = target["measure"][qubit,].error
    expected = np.exp(-1) * (1 - misread) + (1 - np.exp(-1)) * misread
    assert runner.sample(circuit, 40_000).counts["1"] / 40_000 == pytest.approx(expected, abs=0.008)


def test_15_shows_a_signal_under_noise_and_repeats():
    first, second = (find_order(15, 7, backend="fake_kingston", shots=200, seed=1) for _ in "12")
    assert (first.order, first.evidence.verdict) == (4, "signal")
    assert first.evidence.peak_share < 1
    assert first.counts == second.counts


def test_21_shows_a_signal_under_noise_and_waiting_weakens_it():
    waiting, frozen = (
        find_order(21, 2, phase_bits=5, backend="fake_boston", shots=8000, seed=1, idle_noise=idle)
        for idle in (True, False)
    )
    assert (waiting.order, waiting.evidence.verdict) == (6, "signal")
    assert waiting.evidence.peak_share < frozen.evidence.peak_share


@pytest.mark.parametrize(
    ("modulus", "options", "words"),
    [
        (2**20 + 1, {"backend": "aer"}, "at most 12 bits"),
        (1007, {"backend": "aer", "method": "ripple"}, "sparse"),
        (91, {"backend": "aer", "method": "ripple", "layout": "recycled", "shots": 10**6}, "shots"),
        (91, {"backend": "aer", "max_memory": 1000}, "MB"),
        (91, {"method": "windowed-coset"}, "up to 5 bits"),
        (2**64 + 1, {}, "shor estimate"),
        (1007, {"backend": "fake_fez"}, "at most 8 bits"),
    ],
)
def test_too_much_work_is_refused(modulus, options, words):
    with pytest.raises(LimitError, match=words):
        find_order(modulus, 2, **options)


@pytest.mark.parametrize("backend", ["nonsense", 3, "fake_nowhere"])
def test_unknown_backends(backend):
    with pytest.raises(InputError, match=str(backend)):
        find_order(15, 2, backend=backend)


@pytest.mark.parametrize("layout", ["full", "recycled"])
@pytest.mark.parametrize("twirled", [False, True])
def test_merged_noise_agrees_with_aers_own_model(layout, twirled):
    device = GenericBackendV2(6, coupling_map=CouplingMap.from_line(6), control_flow=True, seed=4)
    for qubits, gate in device.target["cx"].items():
        device.target.update_instruction_properties(
            "cx", qubits, InstructionProperties(gate.duration, 0.03)
        )
    circuit = compile_order_finding(7, 2, phase_bits=3, layout=layout, backend=device).circuit
    noise = DeviceNoise(device.target, range(6), twirled=twirled)
    method = "statevector" if twirled else "density_matrix"
    ours = AerSimulator(
        noise_model=noise.readout(), method=method, shot_branching_enable=not twirled
    )
    stock = AerSimulator(noise_model=NoiseModel.from_backend(device), method="statevector")
    counts = [
        simulator.run(run, shots=2500, seed_simulator=seed).result().get_counts()
        for simulator, run, seed in ((ours, noise.apply(circuit), 1), (stock, circuit, 10**6))
    ]
    table = [[count[key] for key in sorted(counts[0])] for count in counts]
    assert chi2_contingency(table).pvalue > 1e-3
    with pytest.raises(AssertionError):
        assert_fits(counts[0], 7, 2)
