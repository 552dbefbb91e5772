import numpy as np
import pytest

from shor_qiskit.classical.evidence import Peaks
from shor_qiskit.classical.evidence.moments import features, listed_moments, model_sums
from shor_qiskit.classical.evidence.patterns import fit_pattern


def patterned(width, rng):
    """A distribution of the model's own kind, from its definition."""
    bits = np.arange(2**width)[:, None] >> np.arange(width) & 1
    energy = bits @ rng.normal(0, 0.7, width) + 0.05 * (bits.sum(axis=1) - width / 2) ** 2
    return np.exp(energy + 0.4 * (np.diff(bits) != 0).sum(axis=1))


@pytest.mark.parametrize("holes", [set(), {0}, {0, 5, 10922, 16383}])
def test_the_chain_sums_what_a_list_would(holes):
    rng = np.random.default_rng(1)
    theta = rng.normal(0, 0.7, 16)
    rows = features([y for y in range(2**14) if y not in holes], 14)
    for chain, listed in zip(
        model_sums(14, holes)(theta), listed_moments(rows, theta), strict=True
    ):
        assert chain == pytest.approx(listed)


@pytest.mark.parametrize("width", [6, 14])
def test_the_fit_undoes_the_removal_of_zero_and_the_divisors(width):
    weights, peaks = patterned(width, np.random.default_rng(2)), Peaks.of_order(12, width)
    aside = weights[list(peaks.aside.members)].sum()
    weights[[0, *peaks.aside.members]] = 0
    fitted = fit_pattern(dict(enumerate(1e5 * weights / weights.sum())), peaks, width)
    share = weights[list(peaks.members)].sum() / weights.sum()
    assert fitted.aside_share == pytest.approx(aside / (aside + weights.sum()), rel=1e-3)
    assert fitted.share >= 0.999 * share
    assert width < 14 or fitted.share == pytest.approx(share, rel=1e-3)


def test_the_bound_for_unlisted_peaks_is_never_below_their_share():
    rng = np.random.default_rng(5)
    for order in (3, 17, 101, 211):
        weights, listed = patterned(9, rng), Peaks.of_order(order, 9)
        bounded = Peaks(listed.contains, listed.size, spacing=listed.spacing)
        share = weights[list(listed.members)].sum() / weights[1:].sum()
        counts = dict(enumerate(1e5 * weights[1:] / weights[1:].sum(), start=1))
        assert share <= fit_pattern(counts, bounded, 9).share
