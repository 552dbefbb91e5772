"""kx mod N as one weighted sum of bits and one Montgomery reduction: the integers behind it.

After Rines and Chuang, "High performance quantum modular multipliers" (2018). Write N = 2^s · M
with M odd. The s low bits of y = kx mod N are a plain sum. The rest is (kx − y_low)/2^s mod M,
a weighted sum t of the bits of x and y_low. Each of m rounds makes t even by subtracting M if
need be and halves it, which leaves y_high or y_high − M.
"""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple


def split_even(modulus: int) -> tuple[int, int]:
    """s and M, where `modulus` = 2^s · M and M is odd."""
    twos = (modulus & -modulus).bit_length() - 1
    return twos, modulus >> twos


def reduction_weights(modulus: int, factor: int, rounds: int) -> list[int]:
    """The weights in [0, M) of the bits of x, then of y_low, scaled to survive the halvings."""
    twos, odd = split_even(modulus)
    scale = pow(2, rounds - twos, odd)
    weights = []
    for weight, count in ((factor * scale, modulus.bit_length()), (-scale, twos)):
        for _ in range(count):
            weights.append(weight := weight % odd)
            weight *= 2
    return weights


class Reduction(NamedTuple):
    """t = `offset` + Σ weights[i] · bit i stays in [−M, 2^rounds · M) for every x < N."""

    rounds: int
    weights: list[int]
    offset: int


def most_rounds(modulus: int) -> int:
    """An upper bound on the rounds of `shortest_reduction`, whatever the factor."""
    terms = modulus.bit_length() + split_even(modulus)[0]
    return ((terms + 1) // 2 - 1).bit_length()


def shortest_reduction(modulus: int, factor: int) -> Reduction:
    """A reduction with few rounds, found by making weights negative so that t stays small."""
    odd = split_even(modulus)[1]
    rounds = 0
    while True:
        weights = reduction_weights(modulus, factor, rounds)
        nearest = [weight - odd if 2 * weight > odd else weight for weight in weights]
        # For short sums, a weight further from 0 can still line the range up better with M.
        for changes in range(3 if len(nearest) <= 16 else 1):
            for chosen in combinations(range(len(nearest)), changes):
                trial = nearest.copy()
                for index in chosen:
                    trial[index] -= odd if trial[index] > 0 else -odd
                lowest = -_largest_sum([-weight for weight in trial], modulus)
                offset = -(lowest // odd + 1) * odd
                if _largest_sum(trial, modulus) + offset < odd << rounds:
                    return Reduction(rounds, trial, offset)
        rounds += 1


def _largest_sum(weights: Sequence[int], modulus: int) -> int:
    """The largest weighted sum over x < `modulus` and any values of the bits after x."""
    bits = modulus.bit_length()
    free = bounded = 0
    for position, weight in enumerate(weights[:bits]):
        if (modulus - 1) >> position & 1:
            bounded = max(free, bounded + weight)
        free += max(weight, 0)
    return bounded + sum(max(weight, 0) for weight in weights[bits:])
