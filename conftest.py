"""Keeps every test, doctest and subprocess away from the developer's account and the network."""

import tempfile
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.version import Version

from tests.isolation.environment import home_variables, isolate
from tests.isolation.startup import network_guard

# Done on import, because IBM's client fixes the path of its account file when it is imported.
_HOMES = tempfile.TemporaryDirectory(prefix="shor-tests-", ignore_cleanup_errors=True)
isolate(tempfile.mkdtemp(dir=_HOMES.name), caches=Path(__file__).parent / ".pytest_cache")
network_guard.install()

collect_ignore = ["tests/isolation/startup"]
_OLD_CLIENT = Version(version("qiskit-ibm-runtime")) < Version("0.52")


def pytest_unconfigure():
    _HOMES.cleanup()


@pytest.fixture(autouse=True)
def empty_home():
    """A home directory of the test's own."""
    home = Path(tempfile.mkdtemp(dir=_HOMES.name))
    with pytest.MonkeyPatch.context() as patch:
        for name, value in home_variables(home).items():
            patch.setenv(name, value)
        yield home


@pytest.fixture(autouse=True)
def skip_recent_devices(monkeypatch):
    """On the lowest versions, skip a test once it asks for a fake device that came later."""
    if not _OLD_CLIENT:
        return
    from shor_qiskit.backends.aer import fakes

    refuse = fakes._no_such_device

    def skip(name, known):
        if name in fakes.RECENT_DEVICES:
            pytest.skip(f"this qiskit-ibm-runtime has no {name}")
        return refuse(name, known)

    monkeypatch.setattr(fakes, "_no_such_device", skip)
