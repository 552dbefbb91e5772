"""Noise as patterned bits, fitted to the shots: how often would it land on the peaks?

One log-linear model holds a bias for each bit, a bias that drifts, and neighbours that agree or
alternate. Its fit moves towards the counts, so it errs on the side of `noise`.
"""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from shor_qiskit.classical.bits import marginal
from shor_qiskit.classical.evidence.links import linked_share
from shor_qiskit.classical.evidence.moments import (
    LISTED_UP_TO_BITS,
    MOST_SHOTS,
    Fit,
    features,
    fit,
    listed_moments,
    model_sums,
    thinned,
)
from shor_qiskit.classical.evidence.peaks import Peaks
from shor_qiskit.classical.evidence.rivals import SIGNIFICANCE, RivalName

# Wider outcomes are fitted so many bits at a time, which gives a bound on the share.
WINDOW_BITS = 32
# Peaks on about half of the outcomes, as Simon's, may rightly be no more than one link.
_MOST_LINKED_PEAKS = 0.4
_CLEARLY_MORE = 1.05
_TIGHT_BOUND = 1e-6
# At this inverse temperature the likeliest outcome is nearly all of the total weight.
_COLD = 1e3


class Pattern(NamedTuple):
    """What the fitted noise would give."""

    #: Its share of the tested shots on the peaks, or an upper bound.
    share: float
    #: Its strongest feature; `uniform` if the shots show none.
    rival: RivalName
    #: Its share of all non-zero shots on the peaks that are set aside, if that is known.
    aside_share: float | None = None


class Model:
    """The likeliest model of some `bits` of the outcomes, given that none is one of the `holes`."""

    def __init__(
        self, counts: Mapping[int, float], bits: range, holes: Collection[int] = ()
    ) -> None:
        self.bits, self.sums = bits, model_sums(len(bits), holes)
        windows = marginal(counts, counts.values(), bits)
        shots = np.fromiter(windows.values(), float, len(windows))
        found = fit(self.sums, shots @ features(windows, len(bits)) / shots.sum(), shots.sum())
        self.theta, self.log_weight, self.rival = found.theta, found.log_weight, _strongest(found)

    def log_chance(self, outcomes: Collection[int]) -> float:
        """The logarithm of the chance that the bits match one of these outcomes."""
        rows = features(marginal(outcomes, [1] * len(outcomes), self.bits), len(self.bits))
        return float(listed_moments(rows, self.theta).log_weight) - self.log_weight

    def log_likeliest(self) -> float:
        """A tight upper bound on the logarithm of the chance of any one value of the bits."""
        return float(self.sums(_COLD * self.theta).log_weight) / _COLD - self.log_weight


def fit_pattern(tested: Mapping[int, float], peaks: Peaks, num_bits: int) -> Pattern:
    """Fit the shots that are neither 0 nor set aside."""
    tested, aside = thinned(tested, MOST_SHOTS), peaks.aside or Peaks.listed(())
    if peaks.members is None or aside.members is None:
        return _bounded(tested, peaks, aside.size, num_bits)
    members = [outcome for outcome in peaks.members if not aside.contains(outcome)]
    if num_bits > WINDOW_BITS:
        model = Model(tested, range(WINDOW_BITS))
        return Pattern(_chance(model.log_chance(members)), model.rival)
    model = Model(tested, range(num_bits), holes := {0, *aside.members})
    share, rival = _chance(model.log_chance(members)), model.rival
    if num_bits <= LISTED_UP_TO_BITS and len(members) < _MOST_LINKED_PEAKS * (1 << num_bits):
        linked = linked_share(tested, members, holes, num_bits)
        seen = sum(tested.get(outcome, 0) for outcome in members) / sum(tested.values())
        rival = "linked" if min(linked, seen) > _CLEARLY_MORE * share else rival
        share = max(share, linked)
    odds = math.exp(min(model.log_chance(aside.members), 100)) if aside.size else 0.0
    return Pattern(share, rival, odds / (1 + odds))


def _bounded(tested: Mapping[int, float], peaks: Peaks, aside: int, num_bits: int) -> Pattern:
    """For peaks that are too many to list: none is likelier than the likeliest outcome."""
    log_share, rival = 0.0, None
    if fixed := peaks.fixed_bits or range(peaks.spacing.bit_length() - 1):
        # Once the other bits are drawn, at most one value of these makes a peak.
        model = Model(tested, fixed[:WINDOW_BITS])
        log_share, rival = model.log_likeliest(), model.rival
    if rival is None or log_share > math.log(_TIGHT_BOUND):
        starts = range(0, num_bits, WINDOW_BITS)
        models = [Model(tested, range(num_bits)[start : start + WINDOW_BITS]) for start in starts]
        by_size = math.log(peaks.size - aside) + sum(model.log_likeliest() for model in models)
        log_share, rival = min(log_share, by_size), models[0].rival
    remaining = 1 - (aside + 1) / (1 << num_bits)
    return Pattern(_chance(log_share - math.log(remaining)), rival)


def _strongest(found: Fit) -> RivalName:
    from scipy.special import chdtri

    if 2 * found.gain < chdtri(len(found.theta), SIGNIFICANCE):
        return "uniform"
    *bits, correlated, drifting = found.theta**2 * found.variances
    if sum(bits) >= max(correlated, drifting):
        return "biased"
    return "correlated" if correlated > drifting else "drifting"


def _chance(logarithm: float) -> float:
    return math.exp(min(0.0, logarithm))
