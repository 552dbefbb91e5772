import pytest
import sympy

from shor_qiskit.classical.primes import is_prime, perfect_power, prime_divisors, primes_below

NUMBERS = [*range(1, 1100), 65521**2, 2**32 - 5, 2**32 + 1, 1621**3, 15**40, 2**61 - 1]


def test_agree_with_sympy():
    assert primes_below(1000) == tuple(sympy.primerange(1000))
    for number in NUMBERS:
        assert is_prime(number) == sympy.isprime(number)
        assert perfect_power(number) == (sympy.perfect_power(number) or None)
        assert list(prime_divisors(number)) == sympy.primefactors(number)


@pytest.mark.parametrize(
    ("primes", "expected"),
    [
        ((2**31 - 1, 2**32 - 5), (2, 3, 2**31 - 1, 2**32 - 5)),
        ((2**61 - 1, 2**89 - 1), (2, 3, (2**61 - 1) * (2**89 - 1))),
    ],
)
def test_only_a_large_remainder_is_left_whole(primes, expected):
    assert prime_divisors(12 * primes[0] * primes[1]) == expected
