"""A fake device: the routed circuit on Aer under its calibrated noise, on the used qubits only."""

from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit_aer import AerSimulator

from shor_qiskit.backends.aer import (
    check_memory,
    check_time,
    passes_needed,
    run_on_aer,
    statevector_seconds,
)
from shor_qiskit.backends.devices import fake_device
from shor_qiskit.backends.noise import DeviceNoise
from shor_qiskit.backends.runner import Runner, RunOptions, Samples, Workload
from shor_qiskit.errors import LimitError

MAX_MODULUS_BITS = 8


class NoisyRunner(Runner):
    """Gate errors, relaxation during gates and waits, and readout errors."""

    noisy = True

    def __init__(self, options: RunOptions) -> None:
        super().__init__(options)
        backend = options.backend
        self.device = fake_device(backend) if isinstance(backend, str) else backend
        self.target = self.device.target
        self.name = self.device.name
        self.takes = "delays" if options.idle_noise else "gates"

    def choose(self, workload: Workload) -> tuple[str, str]:
        if (workload.modulus_bits or 0) > MAX_MODULUS_BITS:
            raise LimitError(
                f"noise is simulated for a modulus of at most {MAX_MODULUS_BITS} bits, not "
                f"{workload.modulus_bits}; `shor compile` and `shor estimate` cost larger ones"
            )
        return super().choose(workload)

    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        used = sorted({circuit.find_bit(q).index for step in circuit.data for q in step.qubits})
        settings, seconds = self._settings(circuit, len(used), shots)
        noise = DeviceNoise(self.target, used, twirled=settings["method"] == "statevector")
        simulator = AerSimulator(noise_model=noise.readout())
        settings |= {"shots": shots, "seed_simulator": self.next_seed()}
        return Samples(run_on_aer(simulator, noise.apply(circuit), settings, seconds))

    def _settings(
        self, circuit: QuantumCircuit, qubits: int, shots: int
    ) -> tuple[dict[str, Any], float]:
        """A density matrix holds every error at once; a statevector draws them shot by shot."""
        branches = min(passes_needed(circuit, shots), 2**circuit.num_clbits)
        mixed = statevector_seconds(len(circuit), 2 * qubits + 1) * branches
        pure = statevector_seconds(len(circuit), qubits)
        if mixed < pure * shots:
            check_memory(branches * 16 << 2 * qubits, self.options)
            settings = {"method": "density_matrix", "shot_branching_enable": branches > 1}
            return settings, check_time(mixed, 1)
        seconds = check_time(pure, shots)
        check_memory(16 << qubits, self.options)
        return {"method": "statevector", "fusion_enable": False}, seconds
