"""Complete factorisation: classical steps where they suffice, and a circuit for each other part."""

import math
import random
from dataclasses import dataclass, field
from typing import Any, Unpack

from shor_qiskit.algorithms import account
from shor_qiskit.algorithms.ekera_hastad import (
    MOST_EKERA_HASTAD_BASES,
    run_ekera_hastad,
    why_not_split,
)
from shor_qiskit.algorithms.options import checked_options
from shor_qiskit.algorithms.order import OrderResult, run_order_finding
from shor_qiskit.backends.runner import Options, RunOptions
from shor_qiskit.builders.ekera_hastad import EkeraHastad, check_algorithm, factoring_problem
from shor_qiskit.builders.order_finding import OrderFinding
from shor_qiskit.checks import brief, check_integer, check_modulus, check_phase_bits
from shor_qiskit.classical.factors import Factorisation, Step
from shor_qiskit.display import Displayed

# 15, the least number that needs a circuit, has just this many bases other than 1 and -1.
MOST_BASES = 6


@dataclass(frozen=True)
class FactorResult(Displayed):
    """The factors of `modulus`, and how each was found.

    Attributes:
        factors: The primes, ascending and repeated; None if some part could not be split.
        runs: One for each base tried; empty if no circuit ran.
        factorisation: Every step, and the parts that were found even if `factors` is None.
        reason: Why the work stopped early, and what to do next.
        note: What became of a base that was given, if the first run has another.
    """

    modulus: int
    factors: list[int] | None
    runs: list[OrderResult] = field(repr=False)
    factorisation: Factorisation = field(repr=False)
    reason: str | None = None
    #: The steps that came before any circuit.
    opening: tuple[Step, ...] = field(default=(), repr=False)
    note: str | None = None

    @property
    def classical(self) -> bool:
        """Whether no circuit ran."""
        return not self.runs

    def to_dict(self) -> dict[str, Any]:
        """Return the result as JSON values."""
        return {
            "modulus": self.modulus,
            "factors": self.factors,
            "classical": self.classical,
            "primes": list(self.factorisation.primes),
            "unsplit": list(self.factorisation.composites),
            "reason": self.reason,
            "note": self.note,
            "steps": [step.to_dict() for step in self.factorisation.steps],
            "runs": [run.to_dict() for run in self.runs],
        }

    def __str__(self) -> str:
        lines = []
        if self.opening and self.opening[0].kind != "prime":
            lines += ["Without a circuit", account.table(map(account.step_row, self.opening))]
        if self.note:
            lines.append(self.note)
        for run in self.runs:
            heading = f"Base {brief(run.base)} modulo {brief(run.modulus)}"
            lines += [heading, account.table(run.rows())]
        if self.reason:
            lines.append(self.reason)
        return "\n".join([*lines, self._conclusion()])

    def _conclusion(self) -> str:
        if not self.factorisation.steps:
            return f"{brief(self.modulus)} was not factored."
        text = account.product(self.modulus, self.factorisation)
        if self.classical:
            return f"{text} (classical: no circuit ran)"
        answered = [run for run in self.runs if run.factorisation]
        if any(run.states_evidence and run.evidence.verdict != "signal" for run in answered):
            return f"{text} (correct, but the counts show no quantum signal)"
        return text


def factor(
    n: int,
    *,
    base: int | None = None,
    phase_bits: int | None = None,
    algorithm: str = "shor",
    **options: Unpack[Options],
) -> FactorResult:
    """Factor `n` completely, with order finding for whatever is not prime, even or a power.

    Bases are drawn at random, coprime to the part being split, and one that is no use is
    replaced. A `base` that is given comes first, and the work ends if nothing can be made of it.
    A paid backend gets one job at most. `RunOptions` describes the options.

    The `algorithm` `ekera-hastad` has a shorter circuit, for two primes of about the same size.

    >>> factor(15, seed=1).factors
    [3, 5]
    """
    n = check_modulus(n, minimum=2, name="N")
    if base is not None:
        base = check_integer("base", base, 2, max(2, n - 1))
    check_phase_bits(phase_bits, n)
    check_algorithm(algorithm, phase_bits)
    settings = checked_options(options)

    found = Factorisation.start(n)
    if base is not None:
        found = found.with_shared_factor(base)
    opening = found.steps
    gave_factor = any(step.kind == "shared" for step in opening)
    runs: list[OrderResult] = []
    random_bases = random.Random(settings.seed)
    reason = None
    while found.composites and reason is None:
        modulus, own_base = _next_part(found, None if runs else base)
        tried = {run.base for run in runs if run.modulus == modulus}
        chosen = own_base or _draw_base(modulus, tried, random_bases)
        before = found
        problem = factoring_problem(modulus, chosen, algorithm=algorithm, phase_bits=phase_bits)
        run, found = _split(found, problem, settings)
        runs.append(run)
        if run.paid and found.composites:
            reason = (
                "No second job was sent. To go on with another base, factor "
                f"{brief(found.composites[0])}."
            )
        elif found == before and isinstance(problem, EkeraHastad):
            if (own_base and not gave_factor) or len(tried) + 1 >= MOST_EKERA_HASTAD_BASES:
                reason = why_not_split(modulus)
        elif found == before and own_base and not gave_factor:
            advice = "another base" if run.order else "more shots or phase bits"
            reason = f"Base {brief(base)} gave no factor; try {advice}."
        elif found == before and len(tried) + 1 >= MOST_BASES:
            reason = (
                f"None of {MOST_BASES} bases split {brief(modulus)}; try more shots or phase bits."
            )
    note = _changed_base(base, runs[0]) if base is not None and runs else None
    return FactorResult(n, found.factors, runs, found, reason, opening, note)


def _changed_base(base: int, run: OrderResult) -> str | None:
    """Say why the first run does not have the user's base, if it has not."""
    if run.base == base:
        return None
    residue = base % run.modulus
    text = f"Base {brief(base)} is {brief(residue)} modulo {brief(run.modulus)}"
    if run.base == residue:
        return f"{text}."
    return f"{text}, which can give no factor, so base {brief(run.base)} was drawn instead."


def _next_part(found: Factorisation, base: int | None) -> tuple[int, int | None]:
    """Return the composite to work on, with the user's base if that applies to it."""
    for modulus in found.composites:
        if base is not None and math.gcd(base, modulus) == 1 and base % modulus > 1:
            return modulus, base % modulus
    return found.composites[0], None


def _draw_base(modulus: int, tried: set[int], source: random.Random) -> int:
    """Draw a new base other than ±1. One that shares a factor is passed over, not cashed in."""
    while True:
        base = source.randrange(2, modulus - 1)
        if base not in tried and math.gcd(base, modulus) == 1:
            return base


def _split(
    found: Factorisation, problem: OrderFinding | EkeraHastad, options: RunOptions
) -> tuple[OrderResult, Factorisation]:
    """Run one circuit for one composite."""
    if isinstance(problem, EkeraHastad):
        short = run_ekera_hastad(problem, options)
        return short, short.split(found)
    run = run_order_finding(problem, options)
    return run, found.with_order(problem.modulus, problem.base, run.order) if run.order else found
