"""The figures that an estimate gives, and their table."""

from dataclasses import asdict, dataclass
from typing import Any

from shor_qiskit.classical.curve import Curve, Point
from shor_qiskit.display import Displayed, as_json

_TITLES = {"shor": "Shor's order finding", "ekera-hastad": "Ekerå–Håstad factoring"}
_COLUMNS = {
    "qubits": "Qubits",
    "toffolis": "Toffolis",
    "rotations": "Rotations",
    "two_qubit_gates": "Two-qubit gates",
    "measurements": "Measurements",
}


@dataclass(frozen=True)
class Estimate:
    """The counts of `lower(measure_ancillas(circuit))` for the recycled, all-to-all circuit.

    Nothing is optimised, and a gate under an `if_test` counts as if it always ran.

    Attributes:
        qubits: The circuit's width.
        toffolis: The `ccx` gates.
        rotations: The gates that take an angle, whatever its value.
        two_qubit_gates: The CX gates after translation: 6 for `ccx`, 3 for `swap`, 2 for `cp`.
        multipliers: The multiplications, or the point additions, after the first window.
        exact: Whether every one was counted with its own constants.
        error_bound: How far approximate arithmetic can move any probability; 0 if there is none.
        windows: The window sizes and padding of a windowed method, in bits.
        exact_counts: If it is not `exact`, the counts that do not depend on the constants.
    """

    method: str
    qubits: int
    toffolis: int
    rotations: int
    two_qubit_gates: int
    measurements: int
    multipliers: int
    exact: bool
    error_bound: float = 0.0
    windows: dict[str, int] | None = None
    exact_counts: tuple[str, ...] = ()


@dataclass(frozen=True)
class Estimates(Displayed):
    """An `Estimate` for each method. `assumptions` is empty just when all of them are exact."""

    algorithm: str
    bits: int
    modulus: int | None
    base: int | Point
    phase_bits: int
    cutoff: int | None
    estimates: list[Estimate]
    assumptions: list[str]
    #: For a logarithm on a curve, which has no `modulus`.
    curve: Curve | None = None

    @property
    def exact(self) -> bool:
        """Whether every figure is that of the lowered circuit."""
        return all(entry.exact for entry in self.estimates)

    @property
    def title(self) -> str:
        """The algorithm's name in words."""
        return "An elliptic-curve logarithm" if self.curve else _TITLES[self.algorithm]

    def __getitem__(self, method: str) -> Estimate:
        return {entry.method: entry for entry in self.estimates}[method]

    def to_dict(self) -> dict[str, Any]:
        return as_json({"exact": self.exact, **asdict(self), "curve": self.curve})

    def __str__(self) -> str:
        subject = f"a {self.bits}-bit N"
        if self.modulus is not None and self.modulus < 10**30:
            subject = f"N = {self.modulus}" + (f" with base {self.base}" if self.base else "")
        subject = f"on {self.curve}" if self.curve else f"for {subject}"
        heading = f"{self.title} {subject}: one run, {self.phase_bits} phase bits"
        notes = ["Logical gates before optimisation: recycled layout, any two qubits may meet."]
        notes += [
            f"{entry.method} is approximate: no probability moves by more than "
            f"{entry.error_bound:.2g}."
            for entry in self.estimates
            if entry.error_bound
        ]
        if self.exact:
            notes.append("The counts are exact.")
        else:
            notes += ["Figures marked ~ assume that:", *(f"  - {a}" for a in self.assumptions)]
        return "\n".join([heading, "", *self._table(), "", *notes])

    def _table(self) -> list[str]:
        rows = [["Method", *_COLUMNS.values()]]
        for entry in self.estimates:
            exact = _COLUMNS if entry.exact else entry.exact_counts
            rows.append([entry.method, *(_figure(getattr(entry, k), k in exact) for k in _COLUMNS)])
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        return [
            "  ".join(["", name.ljust(first), *map(str.rjust, figures, widths)])
            for name, *figures in rows
        ]


def _figure(count: int, exact: bool) -> str:
    if exact or not count:
        return f"{count:,}"
    return f"~{count:,}" if count < 10**6 else f"~{count:.2e}".replace("+0", "").replace("+", "")
