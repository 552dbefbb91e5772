from fractions import Fraction

import pytest

from shor_qiskit.classical.distribution import peak_outcome
from shor_qiskit.classical.period import SearchLimits, recover_period


def recover(outcomes, period, bound, phase_bits):
    def is_multiple(candidate):
        assert 1 <= candidate <= bound
        return candidate % period == 0

    return recover_period(dict.fromkeys(outcomes, 1), phase_bits, bound, is_multiple)


def test_every_peak_gives_every_period():
    for period in range(2, 41):
        for index in range(1, period):
            witness = recover([peak_outcome(index, period, 12)], period, 40, 12)
            assert witness.period == period
            assert witness.readings[0].fraction == Fraction(index, period)
            assert witness.multiple * witness.denominator == period


def test_a_neighbouring_outcome_serves():
    period = 1019
    witness = recover([peak_outcome(400, period, 20) + 9], period, 1023, 20)
    assert (witness.period, witness.readings[0].neighbour) == (period, True)


def test_runs_combine_when_no_multiple_is_in_reach():
    primes = (10007, 10009, 10037)
    period, bound = 10007 * 10009 * 10037, 2**40
    outcomes = [peak_outcome(period // prime * 17, period, 82) for prime in primes]
    assert recover(outcomes[:2], period, bound, 82) is None
    witness = recover(outcomes, period, bound, 82)
    assert witness.period == period
    assert {reading.outcome for reading in witness.readings} == set(outcomes)


def test_multiples_stop_at_the_stated_limit():
    limit = SearchLimits.for_size(40, 2**20 - 1).multiple
    assert limit == 20**2
    assert recover([2**39], 2 * limit, 2**20 - 1, 40).multiple == limit
    assert recover([2**39], 2 * limit + 2, 2**20 - 1, 40) is None


def test_a_multiple_of_the_period_is_reduced():
    witness = recover([peak_outcome(1, 12, 14)], 6, 90, 14)
    assert (witness.period, witness.denominator) == (6, 12)


@pytest.mark.parametrize("outcome", [0, 1, 2, 40, 16383, 16350])
def test_outcomes_at_or_near_zero_yield_nothing(outcome):
    assert all(recover([outcome], period, 90, 14) is None for period in range(2, 91))


def test_a_fraction_that_is_no_peak_earns_no_credit():
    assert recover([peak_outcome(1, 5, 14)], 6, 90, 14) is None


def test_the_plainest_reading_is_the_witness():
    witness = recover([8192, 5461, 13653], 6, 90, 14)
    assert (witness.readings[0].outcome, witness.multiple) == (13653, 1)


@pytest.mark.parametrize(("bits", "radius"), [(14, 45), (20, 49)])
def test_the_search_stops_at_a_quarter_of_the_spacing_or_n_squared(bits, radius):
    assert recover([2 ** (bits - 1) + radius - 1], 2, 90, bits).period == 2
    assert recover([2 ** (bits - 1) + radius + 1], 2, 90, bits) is None


def test_a_narrow_register_leaves_no_room_to_search():
    assert recover([129], 2, 90, 8) is None


def test_no_denominator_is_tested_twice():
    asked = []

    def least_multiple(denominator, limit):
        asked.append(denominator)

    counts = dict.fromkeys(range(1, 2**10, 7), 1)
    assert recover_period(counts, 10, 30, bool, least_multiple=least_multiple) is None
    assert len(asked) == len(set(asked)) > 20


def test_many_outcomes_of_one_denominator_do_not_crowd_out_the_others():
    primes = (10007, 10009, 10037)
    period = 10007 * 10009 * 10037
    counts = {peak_outcome(period // primes[0] * j, period, 82): 9 for j in range(1, 50)}
    counts |= {peak_outcome(period // prime * 17, period, 82): 1 for prime in primes[1:]}
    assert recover_period(counts, 82, 2**40, lambda d: d % period == 0).period == period
