"""The evidence test: do the counts favour the predicted peaks more than noise would?

For small N, random bits also yield an order that passes a^r = 1, so a right answer says nothing
about the device. The verified order is fixed by N and a, whichever outcome led to it. Its peaks
are therefore not fitted to the counts, and the same counts can test them.
"""

import operator
from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict, dataclass, replace
from functools import reduce
from typing import Any, Literal

from shor_qiskit.classical.bias import BiasedBits
from shor_qiskit.classical.distribution import is_peak, peak_outcome
from shor_qiskit.display import Displayed

Verdict = Literal["signal", "inconclusive", "noise"]

SIGNIFICANCE = 0.001
# A perfect device gives 0 at most half the time, so ten shots of nothing are past that level.
_SHOTS_TO_EXPECT_AN_ANSWER = 10
# With fewer shots than this, the observed bias is mostly the luck of the draw.
_SHOTS_TO_MEASURE_BIAS = 20
MAX_LISTED_PEAKS = 1 << 16
_STUCK_BITS = " Bits stuck at 0 would look the same."
_STUCK_LOW_BITS = " The order is a power of two, so low bits stuck at 0 would look the same."


@dataclass(frozen=True)
class Evidence(Displayed):
    """Whether counts show more than noise. The outcome 0 is left out of every figure.

    Attributes:
        verdict: `signal` if p < 0.001; `inconclusive` if there are too few shots to get there, or
            no shot count; otherwise `noise`.
        p_value: The chance that noise puts at least as many shots on the peaks. None without a
            shot count.
        peak_share: The share of shots on the peaks.
        noise_share: The share that the more favourable noise model puts there.
        reason: The grounds for the verdict, in words.
        noise_model: `uniform` or `biased` bits, whichever gave `noise_share`.
        shots_tested: How many shots were not 0, if known.
        stuck_bits_caveat: Whether bits stuck at 0 would give the same peaks.
    """

    verdict: Verdict
    p_value: float | None
    peak_share: float
    noise_share: float
    reason: str = ""
    noise_model: Literal["uniform", "biased"] = "uniform"
    shots_tested: int | None = None
    stuck_bits_caveat: bool = False

    def to_dict(self) -> dict[str, Any]:
        """Return the evidence as JSON values."""
        return asdict(self)

    def __str__(self) -> str:
        return f"{self.verdict}: {self.reason}"


@dataclass(frozen=True)
class Peaks:
    """The outcomes other than 0 that an answer predicts.

    Several registers are joined into one integer, in any fixed order.

    Attributes:
        contains: Says whether an outcome is a peak.
        size: How many peaks there are, without 0.
        members: All of them, if they are few enough to list. Otherwise the share that biased bits
            would put on them is bounded from above, which can only weaken a verdict.
        spacing: A lower bound on the difference between two peaks, which tightens that bound.
        like_stuck_bits: Whether the peaks are just the outcomes with certain bits at 0. Biased
            bits then explain even perfect counts, so that comparison gives way to a caveat.
    """

    contains: Callable[[int], bool]
    size: int
    members: Collection[int] | None = None
    spacing: int = 1
    like_stuck_bits: bool = False

    @classmethod
    def listed(cls, outcomes: Collection[int]) -> "Peaks":
        """Return the peaks at the given outcomes."""
        members = frozenset(outcomes) - {0}
        free_bits = reduce(operator.or_, members, 0).bit_count()
        stuck = len(members) + 1 == 1 << free_bits
        return cls(members.__contains__, len(members), members, like_stuck_bits=stuck)

    @classmethod
    def of_order(cls, order: int, phase_bits: int) -> "Peaks":
        """Return the outcomes nearest to j/`order`, for j from 1 to `order` - 1."""
        size = min(order, 1 << phase_bits) - 1
        listed = size <= MAX_LISTED_PEAKS and order < 1 << phase_bits
        return cls(
            lambda outcome: is_peak(outcome, order, phase_bits),
            size,
            [peak_outcome(j, order, phase_bits) for j in range(1, order)] if listed else None,
            spacing=max(1, (1 << phase_bits) // order),
            like_stuck_bits=order.bit_count() == 1,
        )


def order_evidence(
    counts: Mapping[int, float], order: int | None, phase_bits: int, *, shots: int | None
) -> Evidence:
    """Test counts against the peaks of a verified order or period; None if none was found.

    `shots` is as in `peak_evidence`.

    >>> order_evidence({0: 9, 5: 8, 11: 7, 16: 9, 21: 6, 27: 8, 30: 3}, 6, 5, shots=50).verdict
    'signal'
    """
    if order is None:
        return no_answer_evidence(shots, "order")
    evidence = peak_evidence(counts, Peaks.of_order(order, phase_bits), phase_bits, shots=shots)
    if evidence.stuck_bits_caveat:
        return replace(evidence, reason=evidence.reason.replace(_STUCK_BITS, _STUCK_LOW_BITS))
    return evidence


def no_answer_evidence(shots: int | None, sought: str = "answer") -> Evidence:
    """Return the evidence for counts that gave no verified answer, and so no peaks."""
    enough = shots is not None and shots >= _SHOTS_TO_EXPECT_AN_ANSWER
    reason = f"no {sought} was found, so there are no peaks to test."
    p_value = None if shots is None else 1.0
    return Evidence("noise" if enough else "inconclusive", p_value, 0.0, 0.0, reason)


def peak_evidence(
    counts: Mapping[int, float],
    peaks: Peaks,
    num_bits: int,
    *,
    shots: int | None,
    outcome_count: int | None = None,
) -> Evidence:
    """Test the counts of any Fourier-sampling problem against the peaks of its verified answer.

    Args:
        counts: Shots for each outcome, or non-negative weights if `shots` is None.
        peaks: What the answer predicts. They must follow from the answer alone.
        num_bits: The bits in an outcome, over all registers.
        shots: The number of shots taken. Any that `counts` omits are taken to have missed.
        outcome_count: How many outcomes a perfect device could give for some answer, if that is
            less than 2^`num_bits`. Uniform noise is spread over these only.

    >>> counts = {0b01_01: 9, 0b10_10: 8, 0b11_11: 9}
    >>> peak_evidence(counts, Peaks.listed({5, 10, 15}), 4, shots=26).verdict
    'signal'
    """
    nonzero = dict(counts)
    zeros = nonzero.pop(0, 0)
    tested = sum(nonzero.values()) if shots is None else shots - zeros
    hits = sum(weight for outcome, weight in nonzero.items() if peaks.contains(outcome))
    candidates = (outcome_count or 1 << num_bits) - 1
    uniform = peaks.size / candidates if candidates else 0.0
    biased = _biased_share(nonzero, peaks, num_bits)
    share = max(uniform, biased)
    evidence = Evidence(
        "inconclusive",
        None if shots is None else _binomial_tail(round(hits), round(tested), share),
        peak_share=hits / tested if tested else 0.0,
        noise_share=share,
        noise_model="biased" if biased > uniform else "uniform",
        shots_tested=None if shots is None else round(tested),
    )

    if peaks.size == 0:
        return replace(evidence, reason="the only peak is 0, which a dead device also gives.")
    if peaks.size >= candidates:
        reason = "with so few bits every outcome is a peak, so noise would look the same."
        return replace(evidence, reason=reason)
    verdict, conclusion = _judge(evidence, uniform)
    reason = f"{_comparison(evidence)}{conclusion}"
    if peaks.like_stuck_bits:
        reason += _STUCK_BITS
    return replace(
        evidence, verdict=verdict, reason=reason, stuck_bits_caveat=peaks.like_stuck_bits
    )


def _biased_share(nonzero: Mapping[int, float], peaks: Peaks, num_bits: int) -> float:
    if peaks.like_stuck_bits or not any(nonzero.values()) or not peaks.size:
        return 0.0
    bits = BiasedBits.fit(nonzero, num_bits)
    if peaks.members is None:
        return bits.share_bound(peaks.size, peaks.spacing)
    return bits.share(peaks.members)


def _binomial_tail(hits: int, trials: int, chance: float) -> float:
    """Return the exact probability of at least `hits` successes."""
    if hits == 0:
        return 1.0
    if hits == trials:
        return chance**trials
    from scipy.special import betainc

    return float(betainc(hits, trials - hits + 1, chance))


def _judge(evidence: Evidence, uniform_share: float) -> tuple[Verdict, str]:
    tested = evidence.shots_tested
    if evidence.p_value is None or tested is None:
        return "inconclusive", ". Without a shot count there is no test."
    if evidence.p_value < SIGNIFICANCE:
        return "signal", "."
    share = evidence.noise_share if tested < _SHOTS_TO_MEASURE_BIAS else uniform_share
    if share**tested >= SIGNIFICANCE:
        return "inconclusive", f". That is too few shots to reach p < {SIGNIFICANCE}."
    return "noise", f". A signal needs p < {SIGNIFICANCE}."


def _comparison(evidence: Evidence) -> str:
    tested, p_value = evidence.shots_tested, evidence.p_value
    share = _percent(evidence.peak_share)
    if tested is None:
        subject = f"{share} of the weight outside 0 is"
    else:
        hits = round(evidence.peak_share * tested)
        subject = f"{hits:,} of {tested:,} non-zero shots ({share}) are"
    model = "random bits" if evidence.noise_model == "uniform" else "bits of the observed bias"
    text = f"{subject} on the peaks, against {_percent(evidence.noise_share)} for {model}"
    if p_value is None:
        return text
    return f"{text} ({'p < 1e-300' if p_value < 1e-300 else f'p = {p_value:.2g}'})"


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"
