"""A bare `Target` as a device: compiled for as it stands, and simulated with any errors it has."""

from qiskit.providers import BackendV2

from shor_qiskit.backends.aer.model_device import TargetDevice
from shor_qiskit.backends.aer.noisy import FakeRunner
from shor_qiskit.backends.aer.options import FakeOptions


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
        return TargetDevice(options["backend"].description or "target", options["backend"])
