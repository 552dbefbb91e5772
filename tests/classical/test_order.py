import math
import random
from collections import Counter

import pytest
from sympy import n_order

from shor_qiskit.classical.distribution import peak_outcome
from shor_qiskit.classical.order import FixedBasePower, decode_order, small_order
from tests.classical.samples import hard_order, ideal_shot, known_order

SIZES = [(known_order, 64, 200), (hard_order, 2048, 4)]


def test_an_order_is_the_least_or_none_whatever_the_outcome():
    for modulus in (9, 13, 15, 16, 21):
        for base in (a for a in range(2, modulus) if math.gcd(a, modulus) == 1):
            witnesses = [decode_order({y: 1}, modulus, base, 7) for y in range(128)]
            assert {w.period for w in witnesses if w} == {n_order(base, modulus)}


@pytest.mark.parametrize(
    ("modulus", "base", "phase_bits", "outcome", "order"),
    [(91, 4, 14, 5461, 6), (21, 2, 5, 11, 6), (21, 2, 5, 6, 6), (51, 2, 4, 6, 8), (35, 6, 2, 2, 2)],
)
def test_one_outcome_suffices(modulus, base, phase_bits, outcome, order):
    assert decode_order({outcome: 1}, modulus, base, phase_bits).period == order


@pytest.mark.parametrize(("make", "bits", "trials"), SIZES)
def test_one_ideal_shot_nearly_always_suffices(make, bits, trials):
    primes, base, order = make(bits)
    rng = random.Random(1)
    shots = [ideal_shot(order, 2 * bits, rng) for _ in range(trials)]
    found = [decode_order({y: 1}, math.prod(primes), base, 2 * bits) for y in shots]
    assert {witness.period for witness in found if witness} == {order}
    assert found.count(None) <= trials // 100


def test_one_shot_mostly_suffices_for_the_hardest_kind_of_order():
    # As large as the modulus allows, and with 120 divisors to cancel in a fraction.
    rng = random.Random(2)
    shots = [ideal_shot(65520, 32, rng) for _ in range(500)]
    assert sum(decode_order({y: 1}, 65521, 17, 32) is not None for y in shots) >= 480


@pytest.mark.parametrize(("make", "bits", "trials"), SIZES)
def test_random_outcomes_give_nothing(make, bits, trials):
    primes, base, _ = make(bits)
    rng = random.Random(3)
    counts = {rng.getrandbits(2 * bits): 1 for _ in range(trials // 2)}
    assert decode_order(counts, math.prod(primes), base, 2 * bits) is None


def test_random_outcomes_do_not_find_a_small_order_of_a_large_modulus():
    rng = random.Random(4)
    counts = {rng.getrandbits(128): 1 for _ in range(300)}
    assert decode_order(counts, 2**64 - 1, 2, 128) is None


def test_one_good_shot_is_found_among_thousands():
    primes, base, order = known_order(64)
    rng = random.Random(5)
    counts = Counter(rng.getrandbits(128) for _ in range(5000))
    good = peak_outcome(rng.randrange(order), order, 128)
    counts[good] += 1
    witness = decode_order(counts, math.prod(primes), base, 128)
    assert (witness.period, witness.readings[0].outcome) == (order, good)


def test_small_order_matches_sympy():
    for element in range(1, 101):
        order = n_order(element, 101)
        for limit in (1, 2, 9, 10, 24, 25, 26, 99, 100):
            assert small_order(element, 101, limit) == (order if order <= limit else None)


def test_fixed_base_power_matches_pow():
    rng = random.Random(6)
    power = FixedBasePower(3, 2**127 - 1)
    for exponent in (0, 1, 2**300, *(rng.getrandbits(bits) for bits in range(250, 700, 37))):
        assert power(exponent) == pow(3, exponent, 2**127 - 1)
