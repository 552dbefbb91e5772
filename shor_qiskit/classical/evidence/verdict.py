"""From counts and the peaks of a verified answer to a verdict.

Random bits also yield an order that passes a^r = 1, so a right answer says nothing about the
device. The verified answer is fixed by the problem, whichever outcome led to it. Its peaks are
therefore not fitted to the counts, and the same counts can test them.
"""

import random
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from shor_qiskit.classical.evidence.moments import MOST_SHOTS
from shor_qiskit.classical.evidence.patterns import Pattern, fit_pattern
from shor_qiskit.classical.evidence.peaks import Peaks
from shor_qiskit.classical.evidence.rivals import (
    RIVALS,
    SIGNIFICANCE,
    Challenge,
    RivalName,
    binomial_tail,
)
from shor_qiskit.display import Displayed, plural

Verdict = Literal["signal", "inconclusive", "noise"]

# A perfect device gives 0 at most half the time, so ten shots of nothing are past p = 0.001.
_SHOTS_TO_EXPECT_AN_ANSWER = 10
# Patterned bits explain any fewer shots than this.
FEWEST_SHOTS = 5
# Up to here, a fit to the luck of the draw can hide even a perfect device's peaks.
_SHOTS_THAT_OVERFIT = 100
# With more of the outcomes on the peaks, a perfect device's counts can be as flat as noise.
_CROWDED = 0.75
_TRIAL_OUTCOMES = 1024


@dataclass(frozen=True)
class Evidence(Displayed):
    """Whether counts show an answer that neither a broken device nor a part of the circuit gives.

    The peaks are the outcomes that the verified answer predicts. A rival is another explanation of
    the counts. The outcome 0, and peaks that a divisor of the answer has too, are left out of every
    figure.

    Attributes:
        verdict: "signal" if p < 0.001 against every rival; "inconclusive" if this experiment could
            not have shown that, as with too few shots; otherwise "noise".
        rival: The explanation that came closest; None if nothing was tested. It is random bits
            ("uniform"), bits with a pattern ("biased", "drifting", "correlated", "linked" or
            "stuck"), a "divisor" of the answer, a "part" of the circuit, two "unrelated" registers,
            or noise that is "blind" to the offsets.
        p_value: The chance that this rival favours the answer as much as these counts do; None
            without a shot count.
        shots_tested: The shots that are not left out; None if that is not known.
        peak_share: The share of those that are on the peaks.
        noise_share: The share that noise would put there, by the model that puts the most.
        noise_model: That model: "uniform" bits, or "biased" ones fitted to the counts, with any
            drift and correlation.
        stuck_bits_caveat: Whether stuck bits would give the same peaks.
        reason: All of this in words.
    """

    verdict: Verdict
    p_value: float | None
    peak_share: float
    noise_share: float
    reason: str = ""
    noise_model: Literal["uniform", "biased"] = "uniform"
    shots_tested: int | None = None
    stuck_bits_caveat: bool = False
    rival: RivalName | None = None

    def __str__(self) -> str:
        return f"{self.verdict}: {self.reason}"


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

    >>> line = [x << 3 | 3 * x % 8 for x in range(8)]
    >>> peak_evidence(dict.fromkeys(line, 5), Peaks.listed(line), 6, shots=40).verdict
    'signal'
    """
    test = _Test(counts, peaks, num_bits, shots, (outcome_count or 1 << num_bits) - 1)
    if peaks.size == 0:
        return test.untestable("the only peak is 0, which a dead device also gives.")
    if test.uniform >= _CROWDED or test.size == 0:
        which = "nearly every" if 0 < test.uniform < 1 else "every"
        return test.untestable(
            f"with so few bits {which} outcome is a peak, so noise would look the same."
        )
    if shots is None:
        return test.untestable(f"{test.comparison()}. Without a shot count there is no test.")
    return test.of_stuck_bits() if peaks.like_stuck_bits else test.of_rivals(shots)


class _Test:
    """The shots of one run, sorted by whether they can tell the answer from its rivals."""

    def __init__(
        self,
        counts: Mapping[int, float],
        peaks: Peaks,
        num_bits: int,
        shots: int | None,
        candidates: int,
    ) -> None:
        self.peaks, self.num_bits, self.counted = peaks, num_bits, shots is not None
        aside = Peaks.listed(()) if peaks.like_stuck_bits or not peaks.aside else peaks.aside
        self.is_aside, self.size = aside.contains, peaks.size - aside.size
        self.counts = counts
        on_peaks = {y: n for y, n in counts.items() if y and peaks.contains(y)}
        left_out = {0, *filter(aside.contains, on_peaks)}
        self.remaining = {y: n for y, n in counts.items() if n and y not in left_out}
        self.set_aside = sum(on_peaks.get(y, 0) for y in left_out)
        self.hits = sum(n for y, n in on_peaks.items() if y not in left_out)
        omitted = 0 if shots is None else shots - sum(counts.values())
        self.tested = sum(self.remaining.values()) + omitted
        self.uniform = self.size / max(candidates - aside.size, self.size, 1)
        self.uniform_aside = aside.size / max(candidates, 1)
        self.share = self.uniform

    def untestable(self, reason: str) -> Evidence:
        return self._evidence("inconclusive", None, reason)

    def of_stuck_bits(self) -> Evidence:
        """Say whether the peaks are there, though that can be no signal."""
        closest = Challenge(binomial_tail(self.hits, self.tested, self.uniform), "uniform")
        verdict: Verdict = "inconclusive"
        if closest.p_value < SIGNIFICANCE:
            finding, closest = "the peaks are there", Challenge(1.0, "stuck")
        elif self.uniform**self.tested >= SIGNIFICANCE:
            finding = "there are too few shots to tell whether the peaks are there"
        else:
            finding, verdict = "the peaks are not there", "noise"
        why = self.peaks.advice or (
            "These peaks can be no signal: bits that are stuck, or that no gate touches, give "
            "just the same."
        )
        return self._evidence(verdict, closest, f"{finding}: {self.comparison()}. {why}")

    def of_rivals(self, shots: int) -> Evidence:
        """Find the rival that comes closest, and judge by that."""
        if shots < FEWEST_SHOTS:
            reason = f"{plural(shots, 'shot')} cannot tell the peaks from bits that are stuck."
            return self._evidence("inconclusive", Challenge(1.0, "stuck"), reason)
        closest = self._closest()
        text = f"{self.comparison()}. The closest rival is {RIVALS[closest.rival]}"
        text += f" ({'p < 1e-300' if closest.p_value < 1e-300 else f'p = {closest.p_value:.2g}'})."
        if closest.p_value < SIGNIFICANCE:
            return self._evidence("signal", closest, text)
        if obstacle := self._obstacle(shots):
            return self._evidence("inconclusive", closest, f"{text} {obstacle}")
        return self._evidence("noise", closest, f"{text} A signal needs p < {SIGNIFICANCE}.")

    def _closest(self) -> Challenge:
        if sum(self.remaining.values()) < FEWEST_SHOTS:
            pattern, p_value = Pattern(0.0, "stuck"), 1.0
        else:
            pattern = fit_pattern(self.remaining, self.peaks, self.num_bits)
            self.share = max(self.uniform, pattern.share)
            scale = min(1, MOST_SHOTS / self.tested)
            p_value = binomial_tail(self.hits * scale, self.tested * scale, self.share)
        if p_value < SIGNIFICANCE:
            noise = Challenge(p_value, pattern.rival if self.share > self.uniform else "uniform")
            others = (rival(self.counts) for rival in self.peaks.rivals)
            return max([noise, *others], key=lambda challenge: challenge.p_value)
        expected = max(self.uniform_aside, pattern.aside_share or 0.0)
        aside = binomial_tail(self.set_aside, self.set_aside + self.tested, expected)
        is_divisor = aside < SIGNIFICANCE and not self._beats_uniform()
        return Challenge(p_value, "divisor" if is_divisor else pattern.rival)

    def _beats_uniform(self) -> bool:
        return binomial_tail(self.hits, self.tested, self.uniform) < SIGNIFICANCE

    def _obstacle(self, shots: int) -> str | None:
        """Why this experiment could not have shown a signal, if it could not."""
        trials = [(on_peaks, self._trial_share(on_peaks)) for on_peaks in (1.0, 0.5)]

        def passes(tested: float) -> list[bool]:
            return [binomial_tail(on * tested, tested, s) < SIGNIFICANCE for on, s in trials]

        # A perfect device spreads its shots over all the peaks and 0.
        left = max(self.tested, shots * (self.size / (self.peaks.size + 1)))
        perfect, halfway = passes(MOST_SHOTS)
        if not perfect and (not halfway or self.hits == self.tested >= FEWEST_SHOTS):
            return "Noise with a pattern can give just these peaks, so more shots would not help."
        promising = self.hits >= self.share * self.tested and self._beats_uniform()
        overfitted = left < (_SHOTS_THAT_OVERFIT if promising else 2 * FEWEST_SHOTS)
        if overfitted or not any(passes(left)):
            return f"That is too few shots to reach p < {SIGNIFICANCE}."
        return None

    def _trial_share(self, on_peaks: float) -> float:
        """The fitted share, if this one were spread over the peaks and the rest evenly."""
        if self.peaks.members is None:
            return self.uniform
        source, size = random.Random(0), 1 << self.num_bits
        members = sorted(y for y in self.peaks.members if not self.is_aside(y))
        peaks = source.sample(members, min(len(members), _TRIAL_OUTCOMES))
        drawn = (source.randrange(1, size) for _ in range(_TRIAL_OUTCOMES))
        others = [
            outcome
            for outcome in (range(1, size) if size <= _TRIAL_OUTCOMES else drawn)
            if not self.peaks.contains(outcome)
        ]
        counts = {outcome: MOST_SHOTS * on_peaks / len(peaks) for outcome in peaks}
        counts |= {outcome: MOST_SHOTS * (1 - on_peaks) / len(others) for outcome in others}
        return max(self.uniform, fit_pattern(counts, self.peaks, self.num_bits).share)

    def comparison(self) -> str:
        share = _percent(self.hits / self.tested if self.tested else 0.0)
        subject = f"{share} of the weight is"
        if self.counted:
            subject = f"{round(self.hits):,} of {plural(round(self.tested), 'shot')} ({share}) are"
        noise = "random bits" if self.share == self.uniform else "the best-fitting noise"
        left_out = "0 and the peaks of divisors" if self.uniform_aside else "0"
        return (
            f"{subject} on the peaks, against {_percent(self.share)} for {noise}, "
            f"leaving out the outcome {left_out}"
        )

    def _evidence(self, verdict: Verdict, closest: Challenge | None, reason: str) -> Evidence:
        p_value = closest.p_value if closest else 1.0
        return Evidence(
            verdict,
            p_value if self.counted else None,
            peak_share=self.hits / self.tested if self.tested else 0.0,
            noise_share=self.share,
            reason=reason,
            noise_model="biased" if self.share > self.uniform else "uniform",
            shots_tested=round(self.tested) if self.counted else None,
            stuck_bits_caveat=self.peaks.like_stuck_bits,
            rival=closest.rival if closest else None,
        )


def _percent(share: float) -> str:
    return f"{100 * share:.3g}%"
