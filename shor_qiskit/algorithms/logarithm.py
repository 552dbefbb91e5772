"""Discrete logarithms, modulo N or in any group that is given by its operation."""

import logging
import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Unpack

from shor_qiskit.algorithms import account
from shor_qiskit.algorithms.options import checked_options
from shor_qiskit.algorithms.period import double_until_period
from shor_qiskit.algorithms.pipeline import Run
from shor_qiskit.algorithms.sampled import SampledResult, by_value, run_fields, sample_until, weigh
from shor_qiskit.backends.runner import Options
from shor_qiskit.builders.discrete_log import DiscreteLog, logarithm_bits
from shor_qiskit.builders.group_log import MAX_GROUP_ORDER, CyclicGroup, Operation
from shor_qiskit.builders.oracles import Function
from shor_qiskit.builders.problem import problem_from_metadata
from shor_qiskit.checks import brief
from shor_qiskit.classical.bits import marginal
from shor_qiskit.classical.logarithm import Congruence, LogWitness, PhasePair
from shor_qiskit.classical.order import decode_order, order_evidence
from shor_qiskit.classical.period import reduce_to_period
from shor_qiskit.classical.primes import is_prime
from shor_qiskit.errors import InputError

logger = logging.getLogger(__name__)

# An exact circuit's shot that can fix an exponent does so at least half the time, if there is one.
_SHOTS_TO_RULE_OUT = 16


@dataclass(frozen=True)
class GroupLogResult(SampledResult):
    """The least d ≥ 0 with base^d = target, or None.

    Attributes:
        in_subgroup: Whether the target is a power of the base; None where that is not proved.
        order: The order of the base, if it is known.
        order_source: `given` if it was reduced from the user's; `measured` if a circuit gave it.
        register_bits: The bits of the base's phase, which are the low ones, and of the target's.
        congruences: Each is an outcome, and the k and l of the k·d = l mod order read from it.
    """

    exponent: int | None = None
    in_subgroup: bool | None = None
    order: int | None = None
    order_source: str | None = None
    register_bits: tuple[int, ...] = ()
    congruences: tuple[Congruence, ...] = ()

    _answer = "exponent"

    def _names(self) -> tuple[str, str, str]:
        """The base, the target and the group, as they stand in a sentence."""
        return "the base", "the target", ""

    def headline(self) -> str:
        base, target, group = self._names()
        if self.exponent is not None:
            return f"The logarithm of {target} to {base}{group} is {self.exponent}."
        if self.in_subgroup is False:
            return f"There is no logarithm: {target} is not a power of {base}{group}."
        return f"No logarithm of {target} to {base}{group} was found."

    def _too_few_bits(self) -> bool:
        return any(1 << bits < (self.order or 0) for bits in self.register_bits)

    def steps(self) -> list[account.Row]:
        if self.order is None:
            return []
        how = "from the given order" if self.order_source == "given" else "by quantum order finding"
        rows = [("Order", f"{brief(self.order)}, {how}")]
        for outcome, k, product in self.congruences:
            high, low = divmod(outcome, 1 << self.register_bits[0])
            phases = zip((low, high), self.register_bits, (k, product), strict=True)
            read = " and ".join(f"{y}/{1 << bits} ≈ {n}/{self.order}" for y, bits, n in phases)
            rows.append(("Outcome", f"{read}, so {k}·d = {product} mod {self.order}"))
        return rows


@dataclass(frozen=True, kw_only=True)
class LogResult(GroupLogResult):
    """A logarithm modulo `modulus`."""

    modulus: int
    base: int
    target: int

    def _names(self) -> tuple[str, str, str]:
        return f"the base {brief(self.base)}", brief(self.target), f" modulo {brief(self.modulus)}"

    def steps(self) -> list[account.Row]:
        if self.exponent is None:
            return super().steps()
        power = f"{brief(self.base)}^{brief(self.exponent)} mod {brief(self.modulus)}"
        return [*super().steps(), ("Check", f"{power} = {brief(self.target)}")]


class _Checks(NamedTuple):
    """All that a decoder may ask of a group."""

    is_exponent: Callable[[int], bool]
    annuls_target: Callable[[int], bool]
    #: If the group is cyclic, every x with x^r = 1 is a power of a base of order r.
    known_cyclic: bool = False


def discrete_log(
    modulus: int,
    base: int,
    target: int,
    *,
    order: int | None = None,
    phase_bits: int | None = None,
    **options: Unpack[Options],
) -> LogResult:
    """Find the least d ≥ 0 with `base`^d = `target` mod `modulus`, by running one circuit.

    The modulus may be composite. `order` is any multiple of the base's order, such as P − 1 for
    a prime P, and shortens the circuit; without it the same shots also give the order.
    `phase_bits` sets the size of each of the two registers.

    >>> discrete_log(23, 5, 8, seed=1).exponent
    6
    """
    checked = checked_options(options)
    problem = DiscreteLog.checked(modulus, base, target, order, phase_bits)
    if (plain := without_a_circuit(problem)) is not None:
        return _modular_result(problem, plain)

    def settled(counts: dict[int, int]) -> object:
        found = _order(problem, counts)
        return found and _settled(
            PhasePair(found, *problem.register_bits), _checks(problem), counts
        )

    logger.info("Finding a logarithm modulo %s", brief(problem.modulus))
    return log_result(sample_until(problem, checked, settled)[0])


def log_result(run: Run) -> LogResult:
    """Decode a finished run from its circuit's metadata and its counts alone."""
    problem = problem_from_metadata(run.metadata)
    if not isinstance(problem, DiscreteLog):
        raise InputError("the run's circuit does not describe a discrete logarithm")
    if (plain := without_a_circuit(problem)) is not None:
        return _modular_result(problem, plain | run_fields(run))
    if (order := _order(problem, by_value(run.counts))) is None:
        note = "the outcomes did not give the base's order. Take more shots, or give the order."
        found = {"note": note, "evidence": weigh(run, None), "register_bits": problem.register_bits}
        return _modular_result(problem, found | run_fields(run))
    found = _decoded(run, PhasePair(order, *problem.register_bits), _checks(problem))
    source = "given" if problem.group_order else "measured"
    return _modular_result(problem, found | {"order_source": source})


def _modular_result(problem: DiscreteLog, found: dict[str, Any]) -> LogResult:
    return LogResult(modulus=problem.modulus, base=problem.base, target=problem.target, **found)


def _checks(problem: DiscreteLog) -> _Checks:
    return _Checks(
        lambda exponent: pow(problem.base, exponent, problem.modulus) == problem.target,
        lambda exponent: pow(problem.target, exponent, problem.modulus) == 1,
        is_prime(problem.modulus),
    )


def without_a_circuit(problem: DiscreteLog) -> dict[str, Any] | None:
    """The attributes of the result, if plain arithmetic settles it."""
    if problem.target == 1:
        return _classical("the target is 1", exponent=0)
    if problem.base == 1:
        return _classical("every power of 1 is 1")
    if (shared := math.gcd(problem.target, problem.modulus)) > 1:
        return _classical(f"the target shares the factor {brief(shared)} with the modulus")
    if problem.group_order and not _checks(problem).annuls_target(
        order := _order(problem, {}) or 1
    ):
        return _classical(_outside(order))
    return None


def _classical(reason: str, exponent: int | None = None) -> dict[str, Any]:
    return {"exponent": exponent, "in_subgroup": exponent == 0, "note": f"{reason} (classical)."}


def _outside(order: int) -> str:
    return f"every power of the base has x^{brief(order)} = 1, and the target has not"


def _order(problem: DiscreteLog, counts: Mapping[int, int]) -> int | None:
    modulus, base = problem.modulus, problem.base
    if problem.group_order:
        return reduce_to_period(problem.group_order, lambda d: pow(base, d, modulus) == 1)
    # The base's register alone is order finding, whatever the target.
    low = marginal(counts, range(problem.base_bits))
    witness = decode_order(low, modulus, base, problem.base_bits)
    return witness.period if witness else None


def _settled(
    pair: PhasePair, checks: _Checks, counts: Mapping[int, int]
) -> LogWitness | bool | None:
    return not checks.annuls_target(pair.order) or pair.recover(counts, checks.is_exponent)


def _decoded(run: Run, pair: PhasePair, checks: _Checks) -> dict[str, Any]:
    """The attributes of a result, once the order is known."""
    counts = by_value(run.counts)
    found = run_fields(run) | {
        "order": pair.order,
        "register_bits": (pair.base_bits, pair.target_bits),
    }
    outcome = _settled(pair, checks, counts)
    if isinstance(outcome, LogWitness):
        evidence = weigh(run, pair.peaks(outcome.exponent))
        return found | vars(outcome) | {"in_subgroup": True, "evidence": evidence}
    if not outcome:
        note = f"no outcome gave an exponent{_why_no_exponent(run, pair, checks)}."
        return found | {"note": note, "evidence": weigh(run, None)}
    low = marginal(counts, range(pair.base_bits))
    evidence = order_evidence(low, pair.order, pair.base_bits, shots=run.shots)
    found["evidence"] = replace(evidence, reason=f"for the order alone, {evidence.reason}")
    return found | {"in_subgroup": False, "note": f"{_outside(pair.order)}."}


def _why_no_exponent(run: Run, pair: PhasePair, checks: _Checks) -> str:
    telling = sum(
        count for outcome, count in by_value(run.counts).items() if pair.is_telling(outcome)
    )
    if run.metadata.get("qft_error") or run.metadata.get("arithmetic_error"):
        advice = "the circuit is approximate, so use an exact one or more shots"
    elif min(pair.base_bits, pair.target_bits) < logarithm_bits(pair.order):
        advice = f"use {logarithm_bits(pair.order)} phase bits or more shots"
    elif run.noisy or telling < _SHOTS_TO_RULE_OUT or checks.known_cyclic:
        advice = "take more shots"
    else:
        return ", so the target is almost surely outside the subgroup that the base generates"
    if checks.known_cyclic:
        return f", though there is one; {advice}"
    return f"; {advice}. The target may also be no power of the base"


def group_log(
    operation: Operation,
    base: Hashable,
    target: Hashable,
    *,
    order: int | None = None,
    **options: Unpack[Options],
) -> GroupLogResult:
    """Find the least d ≥ 0 with `base`^d = `target` in the finite group of `operation(x, y)`.

    Elements are any hashable values. The operation becomes a lookup of about order² entries, so
    the base's order is at most 256. Without `order`, a multiple of it, `find_period` runs first.

    >>> group_log(lambda x, y: (x + y) % 10, 3, 1, seed=1).exponent
    7
    """
    checked = checked_options(options)
    group = CyclicGroup(operation, base, target)
    if order is None:
        powers = Function(lambda x: group.power(base, x + 1), "power")
        search = double_until_period(powers, MAX_GROUP_ORDER, checked, "the order")
        if search.period is None:
            note = f"no order of at most {search.bound} was found for the base: {search.note}"
            shared = {name: getattr(search, name) for name in vars(SampledResult())}
            return replace(GroupLogResult(**shared), note=note)
        multiple, source = search.period, "measured"
    else:
        multiple, source = group.checked_order(order), "given"
    least = reduce_to_period(multiple, lambda d: group.annuls(base, d))
    known: dict[str, Any] = {"order": least, "order_source": source}
    checks = _Checks(
        lambda exponent: group.power(base, exponent or least) == target,
        lambda exponent: group.annuls(target, exponent),
    )
    if checks.is_exponent(0):
        return GroupLogResult(**known, **_classical("the target is the identity", exponent=0))
    if not checks.annuls_target(least):
        return GroupLogResult(**known, **_classical(_outside(least)))
    problem = group.problem(multiple)
    pair = PhasePair(least, *problem.oracle.register_bits)
    run, _ = sample_until(problem, checked, lambda counts: _settled(pair, checks, counts))
    return GroupLogResult(**known | _decoded(run, pair, checks))
