"""What every backend offers the pipeline, and the options that all of them take."""

import sys
from abc import ABC, abstractmethod
from functools import partial
from random import Random
from typing import TYPE_CHECKING, Annotated, Any, Literal, NamedTuple, TypedDict

from shor_qiskit.checks import check_integer

if TYPE_CHECKING:
    from qiskit.circuit import QuantumCircuit
    from qiskit.providers import BackendV2

    from shor_qiskit.facts import Facts, Goal, Style

MAX_SHOTS = 10_000_000


class SharedOptions(TypedDict, total=False):
    """Where and how to run a circuit. An annotation's second part checks any value but None."""

    #: A name, a `BackendV2` or a `BaseSamplerV2`.
    backend: Any
    method: str
    layout: str
    #: How long to search for a small circuit: `low`, `default` or `high`.
    effort: str
    #: Leave rotations below π/2^cutoff out of the final QFT.
    cutoff: int | None
    #: Exactly this many; by default a noiseless simulator stops once the answer is verified.
    shots: Annotated[int | None, partial(check_integer, minimum=1, maximum=MAX_SHOTS)]
    seed: Annotated[int | None, check_integer]


class SimulatorOptions(SharedOptions, total=False):
    #: Bytes that a simulator may take.
    max_memory: Annotated[int | None, partial(check_integer, minimum=1)]


class Samples(NamedTuple):
    """The counts of the register `outcome`, and the job that holds them, if there is one."""

    counts: dict[str, int]
    job_id: str | None = None
    #: The facts of the circuit that ran, if an earlier job stood in for this one.
    facts: "Facts | None" = None


class Workload(NamedTuple):
    """What is known of a run before its circuit is built."""

    #: The size of its modular arithmetic, if it has any.
    modulus_bits: int | None
    outcome_bits: int
    shots: int | None = None
    layout: str = "auto"
    method: str = "auto"
    #: That of the method, unless it is still `auto`.
    style: "Style | None" = None

    @property
    def dense_qubits(self) -> int:
        """The qubits of the full layout, if the method needs no ancillas."""
        return (self.modulus_bits or 0) + self.outcome_bits

    def shares_one_state(self, shots: int) -> bool:
        """Whether one state of 2^outcome_bits branches is cheaper than simulating each shot."""
        return 16 * shots >= 2**self.outcome_bits


class Runner(ABC):
    """A place to run circuits. It states what it can do, and `pipeline.design` chooses."""

    name: str
    #: The device that circuits are compiled for; None for a simulator that takes any gates.
    device: "BackendV2 | None" = None
    noisy: bool = False
    #: Whether a run costs money or quota, so that none may be made unasked.
    paid: bool = False
    #: What a circuit may hold: lazy blocks, standard gates, or those and a delay for each wait.
    takes: Literal["blocks", "gates", "delays"] = "blocks"
    #: Whether a second call of `sample` is known to give new shots, not the same ones again.
    draws_afresh: bool = True

    def __init__(self, options: SharedOptions, own_seed: int | None = None) -> None:
        """`own_seed` is that of a user's simulator, which serves if the options have none."""
        self.options = options
        self._seeds = Random(own_seed if (seed := options.get("seed")) is None else seed)

    def next_seed(self) -> int:
        """A fresh seed for one simulation, drawn from the user's."""
        return self._seeds.getrandbits(31)

    @staticmethod
    def find_device(options: Any) -> "BackendV2 | None":
        """The device to compile for, without a run; None if any gates on any qubits will do."""
        return None if isinstance(options["backend"], str) else options["backend"]

    @staticmethod
    def is_quick(workload: Workload) -> bool:
        """Whether the backend `auto` should take this one."""
        return True

    def check(self, workload: Workload) -> None:  # noqa: B027
        """Raise `LimitError` if the work is plainly too large."""

    def goal(self, workload: Workload) -> "Goal":
        """With no device, what the method `auto` should be best for."""
        return "dense"

    def prefers_full_layout(self, workload: Workload) -> bool:
        """With no device, whether the layout `auto` should be `full`."""
        return False

    def try_another_device(self, facts: "Facts | None") -> bool:
        """Change `device` if the circuit does badly on it, or does not fit (None), and say so."""
        return False

    @abstractmethod
    def sample(self, circuit: "QuantumCircuit", shots: int, facts: "Facts") -> Samples:
        """Run a circuit: as built for a simulator, compiled for a device.

        The shots are independent, and the same again for the same seed.
        """


def outcome_clbits(circuit: "QuantumCircuit") -> list[int]:
    """Where the register `outcome` lies among the classical bits, bit 0 first."""
    (outcome,) = (register for register in circuit.cregs if register.name == "outcome")
    return [circuit.find_bit(bit).index for bit in outcome]


def is_a(value: object, module: str, name: str) -> bool:
    """`isinstance` without the import: no instance exists unless its module is loaded."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name))


def behind(given: object) -> Any:
    """The backend behind a sampler, or the object itself."""
    if not is_a(given, "qiskit.primitives", "BaseSamplerV2"):
        return given
    from shor_qiskit.qiskit_private import backend_behind

    return backend_behind(given)
