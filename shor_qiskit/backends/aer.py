"""Run on Qiskit Aer, with the simulation method that suits the circuit."""

import math
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.result import marginal_distribution
from qiskit_aer import AerSimulator

from shor_qiskit.backends.aer_process import simulate, simulate_apart
from shor_qiskit.backends.registry import aer_simulator
from shor_qiskit.backends.runner import Runner, RunOptions, Samples, Workload, outcome_clbits
from shor_qiskit.backends.sparse.memory import available_memory
from shor_qiskit.errors import LimitError

MAX_SECONDS = 600
# Tables double with each bit of N, and the bonds of a matrix product state can too.
MAX_TABULATED_BITS = 12
MAX_OTHER_BITS = 9
# Arithmetic entangles its qubits so little that a matrix product state wins above this width.
_STATEVECTOR_UP_TO_QUBITS = 14
_WIDEST_STATEVECTOR = 26
_WIDEST_TABLE = 22
_WIDEST_QUICK_MPS = 32
_SECONDS_PER_AMPLITUDE = 2e-9
_SECONDS_PER_MPS_GATE = 5e-5
_SECONDS_UNINTERRUPTED = 3


class AerRunner(Runner):
    """Noiseless Aer, or a user's own `AerSimulator` with its options."""

    name = "aer"
    takes = "gates"

    def __init__(self, options: RunOptions) -> None:
        self.simulator = aer_simulator(options.backend) or AerSimulator()
        super().__init__(options, self.simulator.options.seed_simulator)
        if self.simulator.coupling_map is not None:
            self.device = self.simulator

    def choose(self, workload: Workload) -> tuple[str, str]:
        method, layout = self.options.method, self.options.layout
        if self.device is not None:
            return method, layout
        bits, shots = workload.modulus_bits, self.options.shots or 1
        # Only the dense simulations take the multi-controlled gates of a table.
        dense = self.simulator.options.method in ("automatic", "statevector")
        fits_whole = (bits or 0) + workload.outcome_bits <= _WIDEST_TABLE
        if bits is not None:
            if method == "auto":
                method = "tabulated" if dense and (fits_whole or layout != "full") else "ripple"
            _check_method(method, bits)
        if layout == "auto":
            # The full layout is simulated once for all shots, but each phase bit doubles it.
            if method == "tabulated":
                once = fits_whole and workload.shares_one_state(shots)
            else:
                once = shots > 8
            layout = "full" if once else "recycled"
        return method, layout

    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        automatic = self.simulator.options.method == "automatic"
        settings, seconds = self._settings(circuit, shots) if automatic else ({}, 0.0)
        return self.on_aer(circuit, shots, settings, seconds)

    def on_aer(
        self, circuit: QuantumCircuit, shots: int, settings: dict[str, Any], seconds: float
    ) -> Samples:
        """Run with these of Aer's options, which should take about `seconds`."""
        run = simulate_apart if seconds > _SECONDS_UNINTERRUPTED else simulate
        settings = settings | {"shots": shots, "seed_simulator": self.next_seed()}
        counts = run(self.simulator, circuit, settings)
        return Samples(dict(marginal_distribution(counts, outcome_clbits(circuit))))

    def _settings(self, circuit: QuantumCircuit, shots: int) -> tuple[dict[str, Any], float]:
        """Aer's options, and roughly the seconds that it will take."""
        qubits = circuit.metadata["compiled"]["qubits"]
        method = circuit.metadata.get("method")
        passes = passes_needed(circuit, shots)
        widest = _WIDEST_STATEVECTOR if method is None else _STATEVECTOR_UP_TO_QUBITS
        if qubits > widest and "mcx" not in circuit.count_ops():
            seconds = check_time(len(circuit) * _SECONDS_PER_MPS_GATE, passes)
            settings = {"method": "matrix_product_state", "mps_swap_direction": "mps_swap_right"}
            # Its bonds grow with the order, so a wide one can take far longer than that.
            return settings, math.inf if qubits > _WIDEST_QUICK_MPS else seconds
        check_memory(16 << qubits, memory_allowed(self.options))
        # Fusing permutations into dense matrices costs more than it saves.
        return {
            "method": "statevector",
            "fusion_enable": method != "tabulated",
            "shot_branching_enable": passes > 1 and qubits <= _STATEVECTOR_UP_TO_QUBITS,
        }, check_time(statevector_seconds(len(circuit), qubits), passes)


def _check_method(method: str, bits: int) -> None:
    if method == "windowed-coset":
        raise LimitError("method windowed-coset is too entangled for Aer; use windowed")
    most = MAX_TABULATED_BITS if method == "tabulated" else MAX_OTHER_BITS
    if bits > most:
        raise LimitError(
            f"Aer runs method {method} on a modulus of at most {most} bits, not {bits}; "
            "use the backend sparse, or cost it with `shor estimate`"
        )


def passes_needed(circuit: QuantumCircuit, shots: int) -> int:
    """How often a noiseless circuit is simulated: once, unless it acts on what it measures."""
    dynamic = {"if_else", "reset"}.intersection(circuit.count_ops())
    return shots if dynamic else 1


def statevector_seconds(instructions: int, qubits: int) -> float:
    """Roughly how long one pass over a dense state takes."""
    return instructions * (1e-6 + _SECONDS_PER_AMPLITUDE * 2 ** min(qubits, 200))


def check_time(seconds_each: float, passes: int) -> float:
    """The seconds that a simulation should take, if that is within `MAX_SECONDS`."""
    if (seconds := seconds_each * passes) > MAX_SECONDS:
        fit = int(MAX_SECONDS / seconds_each)
        raise LimitError(
            f"the simulation would need about {seconds / 60:.3g} minutes, and the limit is "
            f"{MAX_SECONDS // 60}; "
            + (f"take at most {fit:,} shots, or " if fit else "use fewer qubits, or ")
            + "for a noiseless run use the backend sparse"
        )
    return seconds


def memory_allowed(options: RunOptions) -> int:
    """The user's cap, or half of the free memory."""
    return options.max_memory or available_memory() // 2


def check_memory(needed: int, allowed: int) -> None:
    """Refuse a state that does not fit."""
    if needed > allowed:
        raise LimitError(
            f"the simulation would need {min(needed, 2**200) / 1e6:.3g} MB and may take "
            f"{allowed / 1e6:.3g}; use a smaller N or the layout recycled, or for a noiseless run "
            "the backend sparse"
        )
