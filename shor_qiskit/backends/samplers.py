"""Run on a `BaseSamplerV2`: the sparse simulator, or whatever sampler or backend a user brings."""

from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.exceptions import QiskitError
from qiskit.primitives import BackendSamplerV2, BaseSamplerV2, StatevectorSampler
from qiskit.providers import BackendV2

from shor_qiskit.backends.registry import backend_behind, is_aer
from shor_qiskit.backends.runner import Runner, RunOptions, Samples, Workload
from shor_qiskit.backends.sparse.sampler import SparseSampler
from shor_qiskit.errors import LimitError, ServiceError

# The sparse simulator's memory follows the order, which is unknown and can be nearly N. Past the
# first size a typical order fits no ordinary machine, so the user must name a cap to try anyway.
MAX_SPARSE_BITS = 36
MAX_SPARSE_BITS_WITH_CAP = 128
MAX_COSET_BITS = 5
_MAX_DENSE_QUBITS = 26
_LOCAL_PACKAGES = ("qiskit", "qiskit_aer", "qiskit_ibm_runtime")


class _OnSampler(Runner):
    sampler: BaseSamplerV2

    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        try:
            (result,) = self.sampler.run([circuit], shots=shots).result()
        except QiskitError as error:
            raise ServiceError(f"{self.name} failed: {error.message}") from error
        return Samples(result.data["outcome"].get_counts())


class SparseRunner(_OnSampler):
    """The sparse simulator, which opens blocks itself."""

    name = "sparse"

    def __init__(self, options: RunOptions) -> None:
        super().__init__(options)
        given = options.backend if isinstance(options.backend, SparseSampler) else None
        if given is not None and (given.seed is not None or options.seed is None):
            self.sampler = given
        else:
            cap = options.max_memory if given is None else given.max_memory
            self.sampler = SparseSampler(seed=self.next_seed(), max_memory=cap)

    def choose(self, workload: Workload) -> tuple[str, str]:
        bits = workload.modulus_bits or 0
        if bits > (MAX_SPARSE_BITS_WITH_CAP if self.sampler.max_memory else MAX_SPARSE_BITS):
            raise LimitError(
                f"a {bits}-bit modulus is too large to simulate: the limit is {MAX_SPARSE_BITS} "
                f"bits, or {MAX_SPARSE_BITS_WITH_CAP} with --max-memory if the order is small; "
                "`shor estimate` gives its cost on a quantum computer"
            )
        method, layout = super().choose(workload)
        if method == "windowed-coset":
            if bits > MAX_COSET_BITS or layout == "full":
                raise LimitError(
                    "the cosets of method windowed-coset fill gigabytes, so it is simulated only "
                    f"in the recycled layout and up to {MAX_COSET_BITS} bits; use method windowed"
                )
            layout = "recycled"
        if layout == "auto":
            # Recycled shots part ways at each measurement; in the full layout they share a state.
            layout = "full" if workload.shares_one_state(self.options.shots or 0) else "recycled"
        return "ripple" if method == "auto" else method, layout


class SamplerRunner(_OnSampler):
    """A user's own sampler or backend. It counts as noisy unless it is known not to be."""

    takes = "gates"
    # A sampler with a seed of its own may start from it at every call.
    draws_afresh = False

    def __init__(self, options: RunOptions) -> None:
        super().__init__(options)
        given = options.backend
        self.sampler = BackendSamplerV2(backend=given) if isinstance(given, BackendV2) else given
        if type(given) is StatevectorSampler and options.seed is not None:
            self.sampler = StatevectorSampler(seed=self.next_seed())
        behind: Any = backend_behind(given)
        self.aer = behind if is_aer(behind) else None
        ideal_aer = is_aer(behind) and not (behind.coupling_map or behind.options.noise_model)
        self.device = behind if isinstance(behind, BackendV2) and not ideal_aer else None
        self.name = type(given).__name__ if self.device is None else self.device.name
        self.noisy = not (ideal_aer or isinstance(given, StatevectorSampler))
        # Another provider's backend may well charge for each job.
        provider = type(self.device).__module__.partition(".")[0]
        self.paid = self.device is not None and provider not in _LOCAL_PACKAGES

    def choose(self, workload: Workload) -> tuple[str, str]:
        method, layout = super().choose(workload)
        if self.device is not None:
            return method, layout
        qubits = (workload.modulus_bits or 0) + workload.outcome_bits
        if layout == "auto":
            # Not every sampler has feed-forward, so do without it where that is affordable.
            layout = (
                "full"
                if qubits <= 21 or isinstance(self.sampler, StatevectorSampler)
                else "recycled"
            )
        return "tabulated" if method == "auto" else method, layout

    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        if isinstance(self.sampler, StatevectorSampler) and circuit.num_qubits > _MAX_DENSE_QUBITS:
            raise LimitError(
                f"{self.name} takes at most {_MAX_DENSE_QUBITS} qubits and the circuit has "
                f"{circuit.num_qubits}; use SparseSampler"
            )
        if isinstance(self.options.backend, BackendV2) and self.options.seed is not None:
            self.sampler.options.seed_simulator = self.next_seed()
        if not (self.noisy and self.aer and self.aer.options.shot_branching_enable):
            return super().sample(circuit, shots)
        # With shot branching, Aer draws a readout error once for many shots.
        self.aer.set_options(shot_branching_enable=False)
        try:
            return super().sample(circuit, shots)
        finally:
            self.aer.set_options(shot_branching_enable=True)
