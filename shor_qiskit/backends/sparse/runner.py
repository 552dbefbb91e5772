"""The sparse simulator as a backend, and what it can run."""

from shor_qiskit.backends.runner import SimulatorOptions, Workload
from shor_qiskit.backends.samplers import OnSampler
from shor_qiskit.backends.sparse.sampler import SparseSampler
from shor_qiskit.checks import option
from shor_qiskit.errors import LimitError
from shor_qiskit.facts import Goal

# Memory follows the order, which is unknown and can be nearly N. Past the first size a typical
# order fits no ordinary machine, so the user must name a cap to try anyway.
MAX_BITS = 36
MAX_BITS_WITH_CAP = 128
MAX_SUPERPOSED_BITS = 5


class SparseRunner(OnSampler):
    """The sparse simulator, which opens blocks itself."""

    name = "sparse"

    def __init__(self, options: SimulatorOptions) -> None:
        super().__init__(options)
        given = options["backend"] if isinstance(options["backend"], SparseSampler) else None
        if given is not None and (given.seed is not None or options.get("seed") is None):
            self.sampler = given
        else:
            cap = options.get("max_memory") if given is None else given.max_memory
            self.sampler = SparseSampler(seed=self.next_seed(), max_memory=cap)

    def check(self, workload: Workload) -> None:
        bits = workload.modulus_bits or 0
        if bits > (MAX_BITS_WITH_CAP if self.sampler.max_memory else MAX_BITS):
            raise LimitError(
                f"a {bits}-bit modulus is too large to simulate: the limit is {MAX_BITS} bits, or "
                f"{MAX_BITS_WITH_CAP} with {option('max_memory')} if the order is small; "
                "`shor estimate` gives its cost on a quantum computer"
            )
        too_wide = bits > MAX_SUPERPOSED_BITS or workload.layout == "full"
        if workload.style == "superposed" and too_wide:
            raise LimitError(
                f"the states of method {workload.method} fill gigabytes, so it is simulated only "
                f"in the recycled layout and up to {MAX_SUPERPOSED_BITS} bits; use an exact method"
            )

    def goal(self, workload: Workload) -> Goal:
        return "sparse"

    def prefers_full_layout(self, workload: Workload) -> bool:
        # Recycled shots part ways at each measurement; in the full layout they share a state.
        return workload.style != "superposed" and workload.shares_one_state(workload.shots or 0)
