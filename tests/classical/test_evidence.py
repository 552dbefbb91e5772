import math
import random
from collections import Counter

import numpy as np
import pytest

from shor_qiskit.classical.bias import BiasedBits
from shor_qiskit.classical.evidence import Peaks, order_evidence, peak_evidence
from tests.classical.samples import draw, fourier_distribution, peak_counts


def weigh(counts, order, phase_bits):
    return order_evidence(counts, order, phase_bits, shots=sum(counts.values()))


def biased_distribution(ones):
    bits = (np.arange(1 << len(ones))[:, None] >> np.arange(len(ones))) & 1
    return np.where(bits, ones, 1 - ones).prod(axis=1)


@pytest.mark.parametrize("bias", [0.0, 0.45], ids=["uniform", "biased"])
def test_noise_is_rarely_called_signal(bias):
    rng = np.random.default_rng(1)
    verdicts = Counter()
    for _ in range(1000):
        order = int(rng.choice([3, 6, 10, 12] if bias else [2, 3, 4, 6, 8, 12]))
        phase_bits = int(rng.choice([4, 5, 8]))
        noise = biased_distribution(rng.uniform(0.5 - bias, 0.5 + bias, phase_bits))
        counts = draw(noise, rng.choice([10, 100, 1000, 8000]), rng)
        verdicts[weigh(counts, order, phase_bits).verdict] += 1
    assert verdicts["signal"] <= 5
    assert verdicts["noise"] > 700


def test_bits_that_lean_towards_a_peak_are_noise_even_with_extra_zeros():
    leaning = biased_distribution(np.array([0.8, 0.2, 0.8, 0.2, 0.5]))
    counts = draw(leaning, 8000, np.random.default_rng(2))
    evidence = weigh(counts, 6, 5)
    assert evidence.peak_share > 2 * 5 / 31
    assert (evidence.verdict, evidence.noise_model) == ("noise", "biased")
    assert weigh(counts | {0: 5000}, 6, 5) == evidence


def test_a_device_stuck_on_one_peak_is_noise():
    assert weigh({16: 1000}, 6, 5).verdict == "noise"


def test_a_faint_signal_shows_in_8000_shots():
    mixture = 0.05 * fourier_distribution(6, 5) + 0.95 / 32
    rng = np.random.default_rng(3)
    assert sum(weigh(draw(mixture, 8000, rng), 6, 5).verdict == "signal" for _ in range(50)) >= 48


def test_the_p_value_is_the_exact_binomial_tail():
    evidence = weigh({0: 50, 2: 6, 4: 5, 6: 4, 1: 3, 7: 2}, 4, 3)
    tail = sum(math.comb(20, k) * 3**k * 4 ** (20 - k) for k in range(15, 21)) / 7**20
    assert (evidence.peak_share, evidence.noise_share) == (0.75, 3 / 7)
    assert evidence.p_value == pytest.approx(tail, rel=1e-12)
    assert evidence.verdict == "noise"


@pytest.mark.parametrize(("shots", "verdict"), [(9, "inconclusive"), (10, "signal")])
def test_too_few_shots_are_inconclusive(shots, verdict):
    evidence = weigh({6: shots}, 8, 4)
    assert evidence.verdict == verdict
    assert evidence.p_value == pytest.approx((7 / 15) ** shots)
    assert "low bits stuck at 0" in str(evidence)


def test_weights_alone_have_no_p_value():
    evidence = order_evidence({0: 0.25, 2: 0.5, 3: 0.25}, 2, 2, shots=None)
    assert (evidence.verdict, evidence.p_value) == ("inconclusive", None)
    assert evidence.peak_share == pytest.approx(2 / 3)


@pytest.mark.parametrize(
    ("counts", "order", "verdict"),
    [
        ({0: 1000}, None, "noise"),
        ({3: 2}, None, "inconclusive"),
        ({0: 1000}, 1, "inconclusive"),
        ({1: 500, 2: 500}, 4, "inconclusive"),
        ({1: 500, 2: 500}, 6, "inconclusive"),
    ],
)
def test_counts_that_cannot_be_tested(counts, order, verdict):
    evidence = weigh(counts, order, 2)
    assert (evidence.verdict, evidence.p_value) == (verdict, 1.0)


@pytest.mark.parametrize("bits", [64, 2048])
def test_huge_orders_need_no_list_of_peaks(bits):
    order, rng = 3 * 2 ** (bits - 3) + 1, random.Random(4)
    junk = Counter(rng.getrandbits(2 * bits) for _ in range(200))
    assert weigh(junk, order, 2 * bits).verdict == "noise"
    assert weigh(junk + peak_counts(order, 2 * bits, 2, rng), order, 2 * bits).verdict == "signal"


def test_the_fit_undoes_the_removal_of_zero():
    ones = np.array([0.1, 0.3, 0.2, 0.05])
    exact = biased_distribution(ones)
    bits = BiasedBits.fit(dict(enumerate(exact[1:], start=1)), 4)
    assert bits.ones == pytest.approx(ones)
    assert bits.share([3, 9]) == pytest.approx((exact[3] + exact[9]) / (1 - exact[0]))


def test_the_bound_is_never_below_the_share():
    rng = np.random.default_rng(5)
    for order in range(3, 200):
        bits, peaks = BiasedBits(rng.uniform(0.1, 0.9, 11)), Peaks.of_order(order, 11)
        assert bits.share_bound(peaks.size, peaks.spacing) >= bits.share(peaks.members)


def test_peaks_over_two_registers():
    line = Peaks.listed({x << 3 | 3 * x % 8 for x in range(8)})
    rng = np.random.default_rng(6)
    ideal = np.array([line.contains(y) for y in range(64)], dtype=float)
    for probabilities, verdict in ((ideal, "signal"), (np.ones(64), "noise")):
        evidence = peak_evidence(draw(probabilities, 100, rng), line, 6, shots=100)
        assert (evidence.verdict, evidence.stuck_bits_caveat) == (verdict, False)


def test_peaks_that_are_only_stuck_bits_get_a_caveat():
    evidence = peak_evidence({1: 9, 4: 9, 5: 9}, Peaks.listed({0, 1, 4, 5}), 3, shots=27)
    assert (evidence.verdict, evidence.stuck_bits_caveat) == ("signal", True)
