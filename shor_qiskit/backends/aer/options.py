"""The options of a dense simulation, and the simulator that a user's object stands for."""

from copy import deepcopy
from numbers import Real
from typing import Annotated, Any

from shor_qiskit.backends.runner import SimulatorOptions, behind, is_a
from shor_qiskit.checks import brief, named
from shor_qiskit.errors import InputError

MAX_NOISE_SCALE = 1000


def check_scale(name: str, value: Any) -> float:
    """Return a factor for error rates."""
    if isinstance(value, bool) or not (
        isinstance(value, Real) and 0 <= float(value) <= MAX_NOISE_SCALE
    ):
        raise InputError(
            f"{named(name)} must be a number from 0 to {MAX_NOISE_SCALE}, got {brief(value)}"
        )
    return float(value)


class FakeOptions(SimulatorOptions, total=False):
    """The options of a fake device.

    Attributes:
        idle_noise (bool): On a fake device, whether qubits decay while they wait. Default: True.
        noise_scale (float | None): On a fake device, multiply every error rate by this, from 0 to
            1,000. Default: None, which is 1.
    """

    idle_noise: bool
    noise_scale: Annotated[float | None, check_scale]


def is_aer(backend: object) -> bool:
    """Whether this is an `AerSimulator`."""
    return is_a(backend, "qiskit_aer", "AerSimulator")


def has_noise_model(given: object) -> bool:
    """Whether this stands for an `AerSimulator` with noise."""
    return (found := aer_simulator(given)) is not None and found.options.noise_model is not None


def aer_simulator(given: Any) -> Any:
    """The `AerSimulator` that this is, or that a stock sampler would run on; otherwise None."""
    if is_aer(given):
        return given
    stock = type(given).__module__.startswith(("qiskit.primitives.", "qiskit_aer.primitives."))
    if not stock or not is_aer(inner := behind(given)):
        return None
    simulator: Any = deepcopy(inner)
    simulator.set_options(**given.options.run_options or {})
    seed = getattr(given.options, "seed_simulator", getattr(given, "seed", None))
    if seed is not None:
        simulator.set_options(seed_simulator=seed)
    return simulator
