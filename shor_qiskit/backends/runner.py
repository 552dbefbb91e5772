"""What every backend offers the pipeline, and the options that choose and steer one."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from random import Random
from typing import Any, Literal, NamedTuple, TypedDict

from qiskit.circuit import QuantumCircuit
from qiskit.providers import BackendV2

from shor_qiskit.checks import brief, check_integer
from shor_qiskit.errors import InputError

MAX_SHOTS = 10_000_000


class Options(TypedDict, total=False):
    """The keyword options that every algorithm takes; `RunOptions` describes them."""

    backend: Any
    method: str
    layout: str
    cutoff: int | None
    shots: int | None
    seed: int | None
    max_memory: int | None
    idle_noise: bool
    account: str | None
    instance: str | None
    timeout: float | None
    yes: bool
    confirm: Callable[[str], bool] | None


@dataclass(frozen=True)
class RunOptions:
    """Where and how to run a circuit."""

    #: A name, a `BackendV2` or a `BaseSamplerV2`.
    backend: Any = "auto"
    method: str = "auto"
    layout: str = "auto"
    #: Leave rotations below π/2^cutoff out of the final QFT.
    cutoff: int | None = None
    #: Exactly this many; by default a noiseless simulator stops once the answer is verified.
    shots: int | None = None
    seed: int | None = None
    #: Bytes that a simulator may take.
    max_memory: int | None = None
    #: Whether waiting qubits relax on a fake device.
    idle_noise: bool = True
    #: The saved IBM Quantum account and the instance to charge.
    account: str | None = None
    instance: str | None = None
    #: Seconds to wait for a job, which stays queued afterwards.
    timeout: float | None = None
    #: Send a paid job without asking.
    yes: bool = False
    #: Shown what a paid job would cost; returns whether to send it.
    confirm: Callable[[str], bool] | None = None

    def __post_init__(self) -> None:
        for name, lowest, highest in (
            ("shots", 1, MAX_SHOTS),
            ("seed", 0, None),
            ("max_memory", 1, None),
        ):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, check_integer(name, value, lowest, highest))
        if self.timeout is not None and not (
            isinstance(self.timeout, int | float) and self.timeout >= 0
        ):
            raise InputError(f"timeout must be 0 or more seconds, got {brief(self.timeout)}")


class Samples(NamedTuple):
    """The counts of the register `outcome`, and the job that holds them, if there is one."""

    counts: dict[str, int]
    job_id: str | None = None


def outcome_clbits(circuit: QuantumCircuit) -> list[int]:
    """Where the register `outcome` lies among the classical bits, bit 0 first."""
    (outcome,) = (register for register in circuit.cregs if register.name == "outcome")
    return [circuit.find_bit(bit).index for bit in outcome]


class Workload(NamedTuple):
    """What is known of a circuit before it is built."""

    #: The size of its modular arithmetic, if it has any.
    modulus_bits: int | None
    outcome_bits: int

    def shares_one_state(self, shots: int) -> bool:
        """Whether one state of 2^outcome_bits branches is cheaper than simulating each shot."""
        return 16 * shots >= 2**self.outcome_bits


class Runner(ABC):
    """A place to run circuits."""

    name: str
    #: The device that circuits are compiled for; None for a simulator that takes any gates.
    device: BackendV2 | None = None
    noisy: bool = False
    #: Whether a run costs money or quota, so that none may be made unasked.
    paid: bool = False
    #: What a circuit may hold: lazy blocks, standard gates, or those and a delay for each wait.
    takes: Literal["blocks", "gates", "delays"] = "blocks"
    #: Whether a second call of `sample` is known to give new shots, not the same ones again.
    draws_afresh: bool = True

    def __init__(self, options: RunOptions, own_seed: int | None = None) -> None:
        """`own_seed` is that of a user's simulator, which serves if the options have none."""
        self.options = options
        self._seeds = Random(own_seed if options.seed is None else options.seed)

    def next_seed(self) -> int:
        """A fresh seed for one simulation, drawn from the user's."""
        return self._seeds.getrandbits(31)

    def choose(self, workload: Workload) -> tuple[str, str]:
        """The method and layout to build, or `LimitError` if the work is plainly too large.

        For a device, `auto` is left for the compiler to settle.
        """
        return self.options.method, self.options.layout

    @abstractmethod
    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        """Run a circuit: as built for a simulator, compiled for a device.

        A compiled circuit has its report's figures in `metadata["compiled"]`. The shots are
        independent, and the same again for the same seed.
        """
