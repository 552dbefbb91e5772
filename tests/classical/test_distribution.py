import math

import mpmath
import pytest

from shor_qiskit.classical.distribution import ideal_probability, is_peak, peak_outcome
from shor_qiskit.errors import InputError
from tests.classical.samples import fourier_distribution


@pytest.mark.parametrize("phase_bits", [1, 3, 6])
@pytest.mark.parametrize("order", [1, 2, 3, 6, 8, 20, 63, 64, 65, 200])
def test_matches_a_fourier_transform(order, phase_bits):
    found = [ideal_probability(y, order, phase_bits) for y in range(1 << phase_bits)]
    assert found == pytest.approx(fourier_distribution(order, phase_bits), abs=1e-14)


def test_the_six_peaks_of_91():
    peaks = [0, 2731, 5461, 8192, 10923, 13653]
    found = [round(ideal_probability(y, 6, 14), 3) for y in peaks]
    assert found == [0.167, 0.114, 0.114, 0.167, 0.114, 0.114]


@pytest.mark.parametrize("order", [6, 2**61 - 1, 3**500])
@pytest.mark.parametrize("offset", [0, 1, -7, 10**9])
def test_keeps_its_precision_at_4096_bits(order, offset):
    size = 2**4096
    outcome = peak_outcome(5, order, 4096) + offset
    terms, longer = divmod(size, order)
    with mpmath.workprec(13000):
        turn = mpmath.mpf(outcome * order) / size
        sums = [(mpmath.sinpi(k * turn) / mpmath.sinpi(turn)) ** 2 for k in (terms + 1, terms)]
        expected = float((longer * sums[0] + (order - longer) * sums[1]) / size**2)
    assert expected > 0
    assert math.isclose(ideal_probability(outcome, order, 4096), expected, rel_tol=1e-13)


def test_is_exactly_zero_between_the_peaks_of_a_power_of_two():
    assert [y for y in range(256) if ideal_probability(y, 2, 8)] == [0, 128]


@pytest.mark.parametrize("order", range(1, 40))
def test_peaks_are_the_nearest_outcomes(order):
    nearest = {round(32 * j / order) % 32 for j in range(order)}
    assert {peak_outcome(j, order, 5) for j in range(order)} == nearest
    assert {y for y in range(32) if is_peak(y, order, 5)} == nearest


@pytest.mark.parametrize("arguments", [(8, 2, 3), (-1, 2, 3), (0, 0, 3), (0, 2, 0), (0.5, 2, 3)])
def test_bad_input(arguments):
    with pytest.raises(InputError):
        ideal_probability(*arguments)
