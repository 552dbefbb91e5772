"""The cost of factoring at any size, by each method that scales."""

import logging
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from shor_qiskit.arithmetic.methods.table import METHODS, all_methods, make_method, method_class
from shor_qiskit.arithmetic.parts.multiplier import typical_modulus
from shor_qiskit.arithmetic.parts.qft import check_cutoff
from shor_qiskit.builders.ekera_hastad import factoring_problem
from shor_qiskit.builders.order import MultiplicationPhase
from shor_qiskit.checks import MAX_MODULUS_BITS, brief, check_choice, check_integer, option
from shor_qiskit.costs.whole_circuits import (
    active_bits,
    exact_arithmetic,
    sampling_cost,
    typical_arithmetic,
)
from shor_qiskit.display import Displayed
from shor_qiskit.errors import InputError, LimitError

logger = logging.getLogger(__name__)

# The methods that scale, and the bits up to which each is counted exactly.
EXACT_UP_TO_BITS = {m.name: m.counted_up_to_bits for m in all_methods() if m.counted_up_to_bits}
# On request, sizes this many times as large are counted too, which takes minutes.
PATIENCE = 4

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
        exact: Whether every multiplier was counted with its own constants.
        error_bound: How far approximate arithmetic can move any probability; 0 if there is none.
        windows: The window sizes and padding of a windowed method, in bits.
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


@dataclass(frozen=True)
class Estimates(Displayed):
    """An `Estimate` for each method. `assumptions` is empty just when all of them are exact."""

    algorithm: str
    bits: int
    modulus: int | None
    base: int | None
    phase_bits: int
    cutoff: int | None
    estimates: list[Estimate]
    assumptions: list[str]

    @property
    def exact(self) -> bool:
        """Whether every figure is that of the lowered circuit."""
        return all(entry.exact for entry in self.estimates)

    @property
    def title(self) -> str:
        """The algorithm's name in words."""
        return _TITLES[self.algorithm]

    def __getitem__(self, method: str) -> Estimate:
        return {entry.method: entry for entry in self.estimates}[method]

    def to_dict(self) -> dict[str, Any]:
        return {"exact": self.exact, **asdict(self)}

    def __str__(self) -> str:
        subject = f"a {self.bits}-bit N"
        if self.modulus is not None and self.modulus < 10**30:
            subject = f"N = {self.modulus}" + (f" with base {self.base}" if self.base else "")
        heading = f"{self.title} for {subject}: one run, {self.phase_bits} phase bits"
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
            rows.append(
                [entry.method, *(_figure(getattr(entry, k), entry.exact) for k in _COLUMNS)]
            )
        first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
        return [
            "  ".join(["", name.ljust(first), *map(str.rjust, figures, widths)])
            for name, *figures in rows
        ]


def _figure(count: int, exact: bool) -> str:
    if exact or not count:
        return f"{count:,}"
    return f"~{count:,}" if count < 10**6 else f"~{count:.2e}".replace("+0", "").replace("+", "")


def estimate(
    modulus: int | None = None,
    base: int | None = None,
    *,
    bits: int | None = None,
    method: str | None = None,
    algorithm: str = "shor",
    phase_bits: int | None = None,
    cutoff: int | None = None,
    exact: bool = False,
) -> Estimates:
    """Cost one run for a `modulus`, or for any of so many `bits`, without lowering a circuit.

    With a `base` the counts are exact up to `EXACT_UP_TO_BITS`, or four times that if `exact` is
    set. Otherwise one typical multiplier stands for all, and `.assumptions` says so. `method`
    picks one method; by default all that scale are listed.

    >>> estimate(91, 4)["fourier"].qubits
    17
    >>> estimate(bits=2048, method="windowed").estimates[0].toffolis < 3e9
    True
    """
    methods = _check_methods(method)
    cutoff = check_cutoff(cutoff)
    if (modulus is None) == (bits is None):
        raise InputError(
            f"give either N or its number of bits, such as 91 or {option('bits', 2048)}"
        )
    if modulus is None and base is not None:
        raise InputError(f"a base needs N, but got the base {brief(base)} with only a size")
    number = modulus
    if number is None:
        number = typical_modulus(check_integer("bits", bits, 2, MAX_MODULUS_BITS))
    problem = factoring_problem(
        number, 1 if base is None else base, algorithm=algorithm, phase_bits=phase_bits
    )
    size = problem.modulus.bit_length()
    limits = {name: EXACT_UP_TO_BITS[name] * (PATIENCE if exact else 1) for name in methods}
    if exact:
        _check_countable(size, base, limits)

    active = list(problem.register_bits)
    if base is not None:
        powers = zip(problem.factors, problem.register_bits, strict=True)
        active = [active_bits(problem.modulus, *power) for power in powers]
    entries = [
        _estimate(problem, name, active, cutoff, exact=base is not None and size <= limits[name])
        for name in methods
    ]
    return Estimates(
        algorithm,
        size,
        None if modulus is None else problem.modulus,
        None if base is None else problem.base,
        problem.outcome_bits,
        cutoff,
        entries,
        _assumptions(entries, size, modulus is not None, base is not None),
    )


def _check_methods(method: str | None) -> list[str]:
    if method in list(METHODS) and method not in EXACT_UP_TO_BITS:
        raise InputError(f"method {method} does not scale, so only `shor compile` can cost it")
    if method is None or method == "auto":
        return list(EXACT_UP_TO_BITS)
    return [check_choice("method", method, EXACT_UP_TO_BITS)]


def _check_countable(size: int, base: int | None, limits: dict[str, int]) -> None:
    if base is None:
        raise InputError("exact counts need both N and a base")
    for name, limit in limits.items():
        if size > limit:
            raise LimitError(
                f"exact counts of {name} stop at {limit} bits, and N has {size}; "
                f"leave out {option('exact', True)}, or name another method"
            )


def _estimate(
    problem: MultiplicationPhase, name: str, active: Sequence[int], cutoff: int | None, exact: bool
) -> Estimate:
    logger.info("Counting the gates of %s at %d bits", name, problem.modulus.bit_length())
    method = make_method(name, problem.modulus)
    if exact:
        powers = list(zip(problem.factors, problem.register_bits, strict=True))
        qubits, multipliers, cost = exact_arithmetic(method, powers)
    else:
        qubits, multipliers, cost = typical_arithmetic(method, sum(active))
    cost += sampling_cost(active, problem.outcome_bits, cutoff)
    error_bound = method.error_bound(multipliers)
    return Estimate(
        name, qubits, *cost.values(), multipliers, exact, error_bound, method.settings()
    )


def _assumptions(entries: Sequence[Estimate], size: int, has_n: bool, has_base: bool) -> list[str]:
    sampled = [entry.method for entry in entries if not entry.exact]
    if not sampled:
        return []
    assumptions = []
    if not has_n:
        assumptions.append("N is odd, and its bits have no pattern")
    if not has_base:
        assumptions.append("no multiplication is by 1, so none is dropped")
    typical = "every multiplier costs as much as one whose constants have no pattern"
    if has_base and size <= PATIENCE * min(EXACT_UP_TO_BITS[name] for name in sampled):
        typical += f" ({option('exact', True)} counts them all, in minutes)"
    assumptions.append(typical)
    return assumptions + [
        own for name in sampled for own in method_class(name, size).assumptions(size)
    ]
