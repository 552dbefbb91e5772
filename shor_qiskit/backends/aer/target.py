"""A bare `Target` as a device: compiled for as it stands, and simulated with any errors it has."""

from typing import Any, NoReturn

from qiskit.providers import BackendV2, Options
from qiskit.transpiler import Target

from shor_qiskit.backends.aer.noisy import FakeRunner
from shor_qiskit.backends.aer.options import FakeOptions
from shor_qiskit.errors import InputError


class TargetDevice(BackendV2):
    """What the compiler asks of a device, for a target that came without one."""

    max_circuits = None

    def __init__(self, target: Target) -> None:
        super().__init__(name=target.description or "target")
        self._target = target

    @property
    def target(self) -> Target:
        return self._target

    @classmethod
    def _default_options(cls) -> Options:
        return Options()

    def run(self, run_input: Any, **options: Any) -> NoReturn:
        raise InputError("a Target runs nothing by itself; give it to a solver as `backend`")


class TargetRunner(FakeRunner):
    """A fake device whose calibration is the user's."""

    def __init__(self, options: FakeOptions) -> None:
        super().__init__(options)
        target = self.device.target
        known = [each for properties in target.values() for each in properties.values() if each]
        self.noisy = any(
            each.error or (each.duration and target.qubit_properties) for each in known
        )

    @staticmethod
    def find_device(options: FakeOptions) -> BackendV2:
        return TargetDevice(options["backend"])
