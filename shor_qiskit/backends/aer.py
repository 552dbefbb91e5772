"""Run on Qiskit Aer, with the simulation method that suits the circuit."""

from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.result import marginal_distribution
from qiskit_aer import AerSimulator

from shor_qiskit.backends.runner import Runner, RunOptions, Samples, Workload
from shor_qiskit.backends.sparse.memory import available_memory
from shor_qiskit.errors import LimitError, ServiceError

MAX_SECONDS = 600
# Tables double with each bit of N, and the bonds of a matrix product state can too.
MAX_TABULATED_BITS = 12
MAX_OTHER_BITS = 9
# Arithmetic entangles its qubits so little that a matrix product state wins above this width.
_STATEVECTOR_UP_TO_QUBITS = 14
_WIDEST_STATEVECTOR = 26
_SECONDS_PER_AMPLITUDE = 2e-9
_SECONDS_PER_MPS_GATE = 5e-5
_USE_SPARSE = "use the backend sparse, or cost it with `shor estimate`"


class AerRunner(Runner):
    """Noiseless Aer, or a user's own `AerSimulator` with its options."""

    name = "aer"
    takes = "gates"

    def __init__(self, options: RunOptions) -> None:
        super().__init__(options)
        given = isinstance(options.backend, AerSimulator)
        self.simulator = options.backend if given else AerSimulator()
        self.noisy = self.simulator.options.noise_model is not None
        if self.noisy:
            # Noise is attached to named gates, so the circuit must be made of those.
            self.device = self.simulator

    def choose(self, workload: Workload) -> tuple[str, str]:
        method, layout = self.options.method, self.options.layout
        if self.device is not None:
            return method, layout
        bits = workload.modulus_bits
        if bits is not None:
            if method == "auto":
                # Only the dense simulations take the multi-controlled gates of a table.
                dense = self.simulator.options.method in ("automatic", "statevector")
                method = "tabulated" if dense else "ripple"
            if method == "windowed-coset":
                raise LimitError("method windowed-coset is too entangled for Aer; use windowed")
            most = MAX_TABULATED_BITS if method == "tabulated" else MAX_OTHER_BITS
            if bits > most:
                raise LimitError(
                    f"Aer runs method {method} on a modulus of at most {most} bits, "
                    f"not {bits}; {_USE_SPARSE}"
                )
        if layout == "auto":
            # The full layout is simulated once for all shots, but each phase bit doubles it.
            shots = self.options.shots or 1
            once = shots >= 2**workload.outcome_bits / 16 if method == "tabulated" else shots > 8
            layout = "full" if once else "recycled"
        return method, layout

    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        settings = {}
        if self.simulator.options.method == "automatic":
            settings = self._settings(circuit, shots)
        return Samples(run_on_aer(self, self.simulator, circuit, shots, settings))

    def _settings(self, circuit: QuantumCircuit, shots: int) -> dict[str, Any]:
        qubits = circuit.metadata["compiled"]["qubits"]
        method = circuit.metadata.get("method")
        passes = passes_needed(circuit, shots)
        widest = _WIDEST_STATEVECTOR if method in ("tabulated", None) else _STATEVECTOR_UP_TO_QUBITS
        if qubits > widest and not self.noisy:
            check_time(len(circuit) * _SECONDS_PER_MPS_GATE, passes)
            return {"method": "matrix_product_state", "mps_swap_direction": "mps_swap_right"}
        check_memory(16 << qubits, self.options)
        check_time(statevector_seconds(len(circuit), qubits), passes)
        # Fusing permutations into dense matrices costs more than it saves.
        return {
            "method": "statevector",
            "fusion_enable": method != "tabulated",
            "shot_branching_enable": passes > 1 and qubits <= _STATEVECTOR_UP_TO_QUBITS,
        }


def passes_needed(circuit: QuantumCircuit, shots: int) -> int:
    """How often a noiseless circuit is simulated: once, unless it acts on what it measures."""
    dynamic = {"if_else", "reset"}.intersection(circuit.count_ops())
    return shots if dynamic else 1


def statevector_seconds(instructions: int, qubits: int) -> float:
    """Roughly how long one pass over a dense state takes."""
    return instructions * (1e-6 + _SECONDS_PER_AMPLITUDE * 2 ** min(qubits, 200))


def check_time(seconds_each: float, passes: int) -> None:
    """Refuse a simulation that would clearly take more than `MAX_SECONDS`."""
    if seconds_each * passes > MAX_SECONDS:
        fit = int(MAX_SECONDS / seconds_each)
        raise LimitError(
            f"Aer would need about {seconds_each * passes / 60:,.0f} minutes, and the limit is "
            f"{MAX_SECONDS // 60}; "
            + (f"take at most {fit:,} shots, or " if fit else "use a smaller N, or ")
            + "for a noiseless run use the backend sparse"
        )


def check_memory(needed: int, options: RunOptions) -> None:
    """Refuse a state that does not fit the user's cap, or half of the free memory."""
    allowed = options.max_memory or available_memory() // 2
    if needed > allowed:
        raise LimitError(
            f"Aer would need {needed >> 20:,} MB for this circuit and may take {allowed >> 20:,}; "
            "use a smaller N, or for a noiseless run the backend sparse"
        )


def run_on_aer(
    runner: Runner,
    simulator: AerSimulator,
    circuit: QuantumCircuit,
    shots: int,
    settings: dict[str, Any],
) -> dict[str, int]:
    """The counts of the register `outcome`."""
    result = simulator.run(
        circuit, shots=shots, seed_simulator=runner.next_seed(), **settings
    ).result()
    if not result.success:
        raise ServiceError(f"Aer failed: {' '.join(str(result.status).split())}")
    (outcome,) = (register for register in circuit.cregs if register.name == "outcome")
    positions = [circuit.find_bit(clbit).index for clbit in outcome]
    counts = {key.replace(" ", ""): count for key, count in result.get_counts().items()}
    return dict(marginal_distribution(counts, positions))
