"""A problem is what to compute; a design is how its circuit is built."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from pkgutil import resolve_name
from typing import Any, ClassVar

from qiskit.circuit import QuantumCircuit

from shor_qiskit.arithmetic.methods import METHODS
from shor_qiskit.arithmetic.multiplier import Tuning
from shor_qiskit.arithmetic.qft import check_cutoff
from shor_qiskit.checks import brief, check_choice
from shor_qiskit.errors import InputError

METADATA_VERSION = 1
LAYOUTS = ("auto", "full", "recycled")

# The problems that integers alone describe, so that a circuit's metadata can restore them.
PROBLEMS = {
    "order": "shor_qiskit.builders.order_finding:OrderFinding",
    "dlog": "shor_qiskit.builders.discrete_log:DiscreteLog",
    "ekera-hastad": "shor_qiskit.builders.ekera_hastad:EkeraHastad",
}


@dataclass(frozen=True)
class Design:
    """The choices that change a circuit's cost and, but for `cutoff`, not its outcomes."""

    method: str = "auto"
    layout: str = "auto"
    cutoff: int | None = None
    tuning: Tuning = "all-to-all"

    def __post_init__(self) -> None:
        check_choice("method", self.method, ["auto", *METHODS])
        check_choice("layout", self.layout, LAYOUTS)
        object.__setattr__(self, "cutoff", check_cutoff(self.cutoff))


@dataclass(frozen=True)
class Problem(ABC):
    """A Fourier-sampling experiment that can be built in several ways."""

    kind: ClassVar[str]

    @property
    def layouts(self) -> tuple[str, ...]:
        """The layouts that `auto` may choose from, the usual one first."""
        return "recycled", "full"

    @property
    def modulus_bits(self) -> int | None:
        """The size of its modular arithmetic; None if it has none, and so no method."""
        return None

    @property
    @abstractmethod
    def outcome_bits(self) -> int:
        """The width of the classical register `outcome`."""

    @abstractmethod
    def build(self, design: Design) -> QuantumCircuit:
        """The circuit, with its `method` (if any) and `layout` in the metadata."""

    def circuit(self, design: Design) -> QuantumCircuit:
        """The circuit, with metadata that says what it computes."""
        circuit = self.build(design)
        circuit.metadata |= {"shor_qiskit": METADATA_VERSION, "problem": self.kind}
        if self.kind in PROBLEMS:
            # Strings, because JSON readers round large integers.
            circuit.metadata["inputs"] = {
                field.name: str(getattr(self, field.name)) for field in fields(self)
            }
            circuit.metadata["requested"] = asdict(design)
        return circuit


def problem_from_metadata(metadata: Mapping[str, Any]) -> Problem | None:
    """The problem that a circuit was built for; None if its metadata does not describe one."""
    if "shor_qiskit" not in metadata or "inputs" not in metadata:
        return None
    if metadata["shor_qiskit"] != METADATA_VERSION or metadata.get("problem") not in PROBLEMS:
        raise InputError(
            f"the circuit describes problem {brief(metadata.get('problem'))} in format "
            f"{brief(metadata['shor_qiskit'])}, which needs a newer shor-qiskit"
        )
    try:
        inputs = {name: int(value) for name, value in metadata["inputs"].items()}
        return resolve_name(PROBLEMS[metadata["problem"]])(**inputs)
    except (AttributeError, TypeError, ValueError) as error:
        raise InputError(f"the circuit's metadata is damaged: {error}") from error
