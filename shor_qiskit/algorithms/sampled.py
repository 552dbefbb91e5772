"""What the results of the period-finding family share: the run, its evidence and its account."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from fractions import Fraction
from typing import Any, ClassVar

from shor_qiskit.algorithms import account
from shor_qiskit.algorithms.pipeline import Run, run_problem
from shor_qiskit.backends.runner import RunOptions
from shor_qiskit.builders.problem import Problem
from shor_qiskit.classical.evidence import Evidence, Peaks, no_answer_evidence, peak_evidence
from shor_qiskit.display import Displayed, plural

_NO_RUN = Evidence("inconclusive", None, 0.0, 0.0, "no circuit ran.")


@dataclass(frozen=True, kw_only=True)
class SampledResult(Displayed):
    """An answer with the run that gave it. The defaults stand for one that needed no circuit.

    Attributes:
        evidence: Whether the counts favour the answer's peaks more than noise would.
        note: Why there is no answer, or what to know about it.
        counts: Keyed by the bits of `outcome`, most significant first.
        qubits: The qubits in use.
        gates: The gates that were run, with every block opened.
    """

    evidence: Evidence = field(default=_NO_RUN, repr=False)
    note: str = ""
    backend: str | None = None
    method: str | None = None
    layout: str | None = None
    qubits: int = 0
    gates: int = 0
    shots: int = 0
    noisy: bool = False
    job_id: str | None = None
    counts: dict[str, int] = field(default_factory=dict, repr=False)

    #: The name of the attribute that holds the answer.
    _answer: ClassVar[str]

    def headline(self) -> str:
        """The answer, or that there is none, in one sentence."""
        raise NotImplementedError

    @property
    def answered(self) -> bool:
        """Whether the run gave an answer."""
        return getattr(self, self._answer) is not None

    def steps(self) -> list[account.Row]:
        """How the counts led to the answer."""
        return []

    def to_dict(self) -> dict[str, Any]:
        """Return the result as JSON values, the answer first."""
        names = [item.name for item in fields(self)]
        shared = len(fields(SampledResult))
        return {name: _json(getattr(self, name)) for name in names[shared:] + names[:shared]}

    def __str__(self) -> str:
        rows = [*self._run_rows(), *self.steps()]
        if self.note:
            rows.append(("Note", self.note))
        if account.states_evidence(self.noisy, self.shots, self.evidence, self._too_few_bits()):
            rows += account.evidence_rows(self.evidence, self.answered)
        return f"{self.headline()}\n{account.table(rows)}"

    def _too_few_bits(self) -> bool:
        """Whether the registers cannot single out the answer, so that checking it did the work."""
        return False

    def _run_rows(self) -> list[account.Row]:
        if self.backend is None:
            return []
        design = f"{self.method} method, " * bool(self.method) + f"{self.layout} layout"
        size = f"{plural(self.qubits, 'qubit')}, {plural(self.gates, 'gate')}"
        circuit = f"{size} ({design})"
        return account.run_rows(circuit, self.shots, self.backend, self.job_id, self.noisy)


def _json(value: Any) -> Any:
    if isinstance(value, Evidence):
        return value.to_dict()
    if isinstance(value, tuple | list):
        return [_json(item) for item in value]
    if isinstance(value, dict):
        return dict(value)
    return str(value) if isinstance(value, Fraction) else value


def run_fields(run: Run) -> dict[str, Any]:
    """The attributes of a `SampledResult` that describe its run."""
    shared = (item.name for item in fields(SampledResult))
    return {name: getattr(run, name) for name in shared if name not in ("evidence", "note")}


def by_value(counts: Mapping[str, int]) -> dict[int, int]:
    """The same counts, keyed by integer."""
    return {int(bits, 2): count for bits, count in counts.items()}


def most_frequent(counts: Mapping[int, int]) -> int:
    """The outcome with the most shots; the least of several."""
    return max(counts, key=lambda outcome: (counts[outcome], -outcome))


def sample_until(
    problem: Problem, options: RunOptions, decode: Callable[[dict[int, int]], object]
) -> tuple[Run, dict[int, int]]:
    """Run a problem. Without a number of shots, a simulator stops once `decode` is not None."""
    run = run_problem(problem, options, lambda counts: decode(by_value(counts)) is not None)
    return run, by_value(run.counts)


def weigh(run: Run, peaks: Peaks | None, outcome_count: int | None = None) -> Evidence:
    """The evidence test of a run against the peaks of its answer, if it has one."""
    if peaks is None:
        return no_answer_evidence(run.shots)
    bits = len(next(iter(run.counts)))
    return peak_evidence(
        by_value(run.counts), peaks, bits, shots=run.shots, outcome_count=outcome_count
    )
