"""One run of Ekerå–Håstad factoring, from its circuit to two factors."""

import logging
from dataclasses import dataclass, field, replace
from typing import Any

from shor_qiskit.algorithms import account
from shor_qiskit.algorithms.order import OrderResult, describe_run
from shor_qiskit.algorithms.pipeline import Run, run_problem
from shor_qiskit.algorithms.tally import Tally
from shor_qiskit.backends.runner import RunOptions
from shor_qiskit.builders.ekera_hastad import EkeraHastad
from shor_qiskit.builders.problem import problem_from_metadata
from shor_qiskit.checks import brief
from shor_qiskit.classical.bits import half_bits
from shor_qiskit.classical.evidence import no_answer_evidence, peak_evidence
from shor_qiskit.classical.factors import Factorisation, Step
from shor_qiskit.classical.short_logarithm import ShortLogarithm, ShortLogarithmDecoder
from shor_qiskit.errors import InputError

logger = logging.getLogger(__name__)

# Nearly any base serves if N is a balanced semiprime, so further ones would only waste time.
MOST_EKERA_HASTAD_BASES = 2


@dataclass(frozen=True)
class LogarithmStep(Step):
    """A split by the base `element`, whose short logarithm `exponent` is the parts' mean less 1."""

    kind: Any = field()

    @property
    def classical(self) -> bool:
        return False


@dataclass(frozen=True)
class EkeraHastadResult(OrderResult):
    """A run that looks for a short logarithm instead of the order, so `order` is always None.

    Each key of `counts` is k, of ceil(n/2) bits, followed by j.
    """

    found: ShortLogarithm | None = None

    @property
    def logarithm(self) -> int | None:
        """d = (p + q)/2 − 1, if the counts gave it."""
        return self.found.logarithm if self.found else None

    @property
    def answered(self) -> bool:
        return self.found is not None

    @property
    def classical(self) -> bool:
        return False

    def split(self, before: Factorisation) -> Factorisation:
        """Apply this run's two factors, if it has any, to a factorisation in progress."""
        if self.found is None:
            return before
        logarithm, parts, _, _ = self.found
        after = before.with_shared_factor(parts[0])
        own = LogarithmStep("logarithm", self.modulus, parts, self.base, logarithm)
        steps = (own if (s.number, s.parts) == (self.modulus, parts) else s for s in after.steps)
        return replace(after, steps=tuple(steps))

    def to_dict(self) -> dict[str, Any]:
        """Return the result as JSON values."""
        witness = None
        if self.found:
            j, k = ShortLogarithmDecoder(self.modulus).split(self.found.outcome)
            outcome = f"{self.found.outcome:0{self.phase_bits}b}"
            witness = {"outcome": outcome, "j": j, "k": k, "candidates": self.found.candidates}
        own = {"algorithm": EkeraHastad.kind, "logarithm": self.logarithm}
        return own | super().to_dict() | {"witness": witness}

    def _headline(self) -> str:
        outcome = "split" if self.found else "did not split"
        return f"Ekerå–Håstad with base {brief(self.base)} {outcome} {brief(self.modulus)}."

    def _decoding_rows(self) -> list[account.Row]:
        if self.found is None or self.factorisation is None:
            if not any("1" in outcome for outcome in self.counts):
                return [("Logarithm", "none. Every outcome is 0, which tells nothing.")]
            return [("Logarithm", "none. No outcome fits a d for which (d + 1)² − N is a square.")]
        logarithm, (p, q), outcome, candidates = self.found
        decoder = ShortLogarithmDecoder(self.modulus)
        j, k = map(brief, decoder.split(outcome))
        near = f"{j}·d + 2^{decoder.bits}·{k} is near a multiple of 2^{2 * decoder.bits}"
        among = "the only d" if candidates == 1 else f"one of the {candidates} values of d"
        return [
            ("Outcome", f"j = {j}, k = {k}"),
            ("Logarithm", f"{brief(logarithm)}, {among} for which {near}"),
            ("Split", f"p + q = 2d + 2 = {brief(p + q)}, so N = {brief(p)} × {brief(q)}"),
            *(account.step_row(step) for step in self.factorisation.steps if step.classical),
        ]


def why_not_split(modulus: int) -> str:
    """What it means that runs of this algorithm gave no factor."""
    return (
        f"Ekerå–Håstad did not split {brief(modulus)}. It needs a product of two primes with "
        f"p + q ≤ {brief(4 << half_bits(modulus))}. Either this is not one, and `--algorithm shor` "
        "will factor it, or the run needs another base or more shots."
    )


def run_ekera_hastad(problem: EkeraHastad, options: RunOptions) -> EkeraHastadResult:
    """Run the circuit and decode its counts."""
    decoder = ShortLogarithmDecoder(problem.modulus)

    def gives_factors(counts: dict[str, int]) -> bool:
        return decoder.recover(Tally.checked(counts).counts, problem.base) is not None

    logger.info("Finding a short logarithm modulo %s", brief(problem.modulus))
    return _decode(problem, run_problem(problem, options, gives_factors))


def ekera_hastad_result(run: Run) -> EkeraHastadResult:
    """Decode a finished run from its circuit's metadata and its counts alone."""
    problem = problem_from_metadata(run.metadata)
    if not isinstance(problem, EkeraHastad):
        raise InputError("the run's circuit does not describe Ekerå–Håstad factoring")
    return _decode(problem, run)


def _decode(problem: EkeraHastad, run: Run) -> EkeraHastadResult:
    tally = Tally.checked(run.counts, problem.outcome_bits)
    decoder = ShortLogarithmDecoder(problem.modulus)
    found = decoder.recover(tally.counts, problem.base)
    if found is None:
        evidence = no_answer_evidence(tally.shots, "logarithm")
    else:
        peaks = decoder.peaks(found.logarithm, problem.base)
        evidence = peak_evidence(tally.counts, peaks, tally.phase_bits, shots=tally.shots)
    result = EkeraHastadResult(
        modulus=problem.modulus,
        base=problem.base,
        order=None,
        phase_bits=tally.phase_bits,
        shots=tally.shots,
        counts=tally.by_bit_string(),
        evidence=evidence,
        witness=None,
        factorisation=None,
        found=found,
        **describe_run(run),
    )
    if found is None:
        return result
    return replace(result, factorisation=result.split(Factorisation.start(problem.modulus)))
