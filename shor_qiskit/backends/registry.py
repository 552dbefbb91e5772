"""From a backend's name, or a user's object, to its runner."""

import sys
from copy import deepcopy
from fnmatch import fnmatchcase
from pkgutil import resolve_name
from typing import Any

from qiskit.primitives import BaseSamplerV2
from qiskit.providers import BackendV2

from shor_qiskit.backends.runner import Runner, RunOptions, Workload
from shor_qiskit.checks import brief
from shor_qiskit.errors import InputError

# Named by path, so that a run imports only the simulator or client that it uses.
RUNNERS = {
    "aer": "shor_qiskit.backends.aer:AerRunner",
    "sparse": "shor_qiskit.backends.samplers:SparseRunner",
    "fake_*": "shor_qiskit.backends.noisy.runner:FakeRunner",
    "ibm_*": "shor_qiskit.backends.ibm.runner:IBMRunner",
    "least-busy": "shor_qiskit.backends.ibm.runner:IBMRunner",
}

# Above these sizes the sparse simulator, start-up included, finishes first.
AER_IS_QUICK_UP_TO_BITS = 8
_AER_IS_QUICK_UP_TO_SHOTS = 50
_AER_IS_QUICK_UP_TO_QUBITS = 18


def find_runner(options: RunOptions, workload: Workload) -> Runner:
    """The runner for `options.backend`."""
    use_aer = options.backend == "auto" and _aer_is_quick(options, workload)
    return resolve_name(runner_path("aer" if use_aer else options.backend))(options)


def runner_path(backend: object) -> str:
    """Where the runner for a backend is defined, or `InputError` if there is none."""
    if isinstance(backend, str):
        if backend == "auto":
            return RUNNERS["sparse"]
        for pattern, path in RUNNERS.items():
            if fnmatchcase(backend, pattern):
                return path
    elif _is_a(backend_behind(backend), "qiskit_ibm_runtime", "IBMBackend"):
        return RUNNERS["ibm_*"]
    elif (simulator := aer_simulator(backend)) is not None:
        noisy = simulator.options.noise_model is not None
        return "shor_qiskit.backends.noisy.runner:ModelRunner" if noisy else RUNNERS["aer"]
    elif _is_a(backend, "qiskit_ibm_runtime.fake_provider.fake_backend", "FakeBackendV2"):
        return RUNNERS["fake_*"]
    elif _is_a(backend, "shor_qiskit.backends.sparse.sampler", "SparseSampler"):
        return RUNNERS["sparse"]
    elif isinstance(backend, BackendV2 | BaseSamplerV2):
        return "shor_qiskit.backends.samplers:SamplerRunner"
    raise InputError(
        "backend must be auto, aer, sparse, fake_<device>, ibm_<device>, least-busy, "
        f"a BackendV2 or a BaseSamplerV2; got {brief(backend)}"
    )


def backend_behind(given: object) -> object:
    """The backend behind a sampler, or the object itself."""
    if not isinstance(given, BaseSamplerV2):
        return given
    # Aer's sampler has no public name for its simulator.
    behind = getattr(given, "backend", None) or getattr(given, "_backend", given)
    return behind() if callable(behind) else behind


def is_aer(backend: object) -> bool:
    """Whether this is an `AerSimulator`."""
    return _is_a(backend, "qiskit_aer", "AerSimulator")


def aer_simulator(given: Any) -> Any:
    """The `AerSimulator` that this is, or that a stock sampler would run on; otherwise None."""
    if is_aer(given):
        return given
    stock = type(given).__module__.startswith(("qiskit.primitives.", "qiskit_aer.primitives."))
    if not stock or not is_aer(behind := backend_behind(given)):
        return None
    simulator: Any = deepcopy(behind)
    simulator.set_options(**given.options.run_options or {})
    seed = getattr(given.options, "seed_simulator", getattr(given, "seed", None))
    if seed is not None:
        simulator.set_options(seed_simulator=seed)
    return simulator


def _is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` without the import: no instance exists unless its module is loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def _aer_is_quick(options: RunOptions, workload: Workload) -> bool:
    if options.method not in ("auto", "tabulated"):
        return False
    bits, phase_bits = workload
    if bits is None or bits > AER_IS_QUICK_UP_TO_BITS or phase_bits > 4 * bits:
        return False
    # Otherwise each shot is a simulation of its own, or the one state is large.
    one_by_one = options.layout != "full" and (options.shots or 1) <= _AER_IS_QUICK_UP_TO_SHOTS
    return one_by_one or bits + phase_bits <= _AER_IS_QUICK_UP_TO_QUBITS
