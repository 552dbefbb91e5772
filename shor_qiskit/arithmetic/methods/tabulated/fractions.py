"""A constant as a fraction of small numbers, whose multipliers are far cheaper than a typical one.

16 is four doublings, and 48 modulo 143 is a division by 3. The fractions are a fixed list that
knows nothing of the base, and nothing is tested for a factor in common with N: if p ≡ kq with p
and q coprime, both are units.
"""

from functools import cache
from itertools import product
from math import gcd, prod

#: Roughly the cost of multiplying by each, in doublings.
_WEIGHTS = {2: 1, 3: 3, 5: 7, 7: 9}
_NEGATION = 2

#: Small numbers to multiply by, each with the exponent 1 or -1.
Word = tuple[tuple[int, int], ...]


def words(factor: int, modulus: int, up_to_sign: bool) -> list[tuple[int, Word]]:
    """The ways to write `factor` as ±p/q with p and q smooth and under 2N, by likely cost.

    >>> words(16, 143, False)[0], words(48, 143, False)[0]
    ((4, ((4, 1), (4, 1))), (3, ((3, -1),)))
    """
    found = []
    for (p, above), (q, below) in product(_smooth(2 * modulus), repeat=2):
        for sign in (1, -1):
            if gcd(p, q) == 1 and (sign * p - factor * q) % modulus == 0:
                negated = [(-1, 1)] * (sign < 0 and not up_to_sign)
                weight = sum(_WEIGHTS[prime] for prime in above + below) + _NEGATION * len(negated)
                found.append((weight, (*_letters(above, 1), *_letters(below, -1), *negated)))
    return sorted(found)


@cache
def _smooth(bound: int) -> list[tuple[int, tuple[int, ...]]]:
    """The numbers under `bound` that have only the weighed primes, each with its primes."""
    lists: list[tuple[int, ...]] = [()]
    for prime in _WEIGHTS:
        longer = (primes + (prime,) * k for primes in lists for k in range(bound.bit_length()))
        lists = [primes for primes in longer if prod(primes) < bound]
    return [(prod(primes), primes) for primes in lists]


def _letters(primes: tuple[int, ...], exponent: int) -> list[tuple[int, int]]:
    fours, twos = divmod(primes.count(2), 2)
    numbers = [4] * fours + [2] * twos + [prime for prime in primes if prime > 2]
    return [(number, exponent) for number in numbers]
