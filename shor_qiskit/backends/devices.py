"""From the name of a compile target to its device."""

from difflib import get_close_matches
from functools import cache
from typing import Any

from qiskit.providers import BackendV2

from shor_qiskit.backends.registry import is_aer
from shor_qiskit.checks import brief
from shor_qiskit.errors import InputError

# Simulators take any gates between any qubits.
_UNCONSTRAINED = ("all-to-all", "auto", "aer", "sparse")


def find_device(
    backend: Any, *, account: str | None = None, instance: str | None = None
) -> BackendV2 | None:
    """The device that `backend` names or is; None for the all-to-all target."""
    if is_aer(backend):
        from shor_qiskit.backends.noisy.model_device import modelled_device

        return modelled_device(backend)
    if backend is None or isinstance(backend, BackendV2):
        return backend
    if isinstance(backend, str):
        if backend in _UNCONSTRAINED:
            return None
        if backend.startswith("fake_"):
            return fake_device(backend)
        if backend.startswith("ibm_") or backend == "least-busy":
            from shor_qiskit.backends.ibm.service import find_ibm_device

            return find_ibm_device(backend, account=account, instance=instance)
    raise InputError(
        "backend must be all-to-all, fake_<device>, ibm_<device>, least-busy or a BackendV2; "
        f"got {brief(backend)}"
    )


@cache
def fake_device(name: str) -> BackendV2:
    """One of the calibration snapshots that ship with qiskit-ibm-runtime."""
    from qiskit_ibm_runtime import fake_provider

    fakes: dict[Any, type] = {
        getattr(fake, "backend_name", None): fake
        for fake in vars(fake_provider).values()
        if isinstance(fake, type)
    }
    fakes.pop(None, None)
    if name not in fakes:
        close = get_close_matches(name, fakes, cutoff=0.75) or ["fake_boston", "fake_kingston"]
        raise InputError(f"there is no fake device {brief(name)}; try {' or '.join(close)}")
    return fakes[name]()
