"""IBM's fake devices by name."""

from difflib import get_close_matches
from functools import cache
from typing import Any

from qiskit.providers import BackendV2

from shor_qiskit.checks import brief
from shor_qiskit.errors import InputError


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
