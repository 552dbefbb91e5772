"""Moduli with known orders, and outcomes drawn as a perfect device would give them."""

import math
import random
from collections import Counter
from functools import cache

import numpy as np
import sympy

from shor_qiskit.classical.distribution import peak_outcome


def fourier_distribution(order, phase_bits):
    """The outcome probabilities, from an FFT of each class of exponents."""
    size = 1 << phase_bits
    combs = np.arange(size) % order == np.arange(min(order, size))[:, None]
    return (abs(np.fft.fft(combs) / size) ** 2).sum(axis=0)


def draw(probabilities, shots, rng):
    counts = rng.multinomial(shots, probabilities / probabilities.sum())
    return {outcome: int(count) for outcome, count in enumerate(counts) if count}


def ideal_shot(order, phase_bits, rng):
    """One outcome at any size: a random peak, and an offset from the sinc² curve."""
    index, size = rng.randrange(order), 1 << phase_bits
    below, remainder = divmod(index * size, order)
    offsets = np.arange(-500, 501)
    offset = rng.choices(offsets, np.sinc(offsets - remainder / order) ** 2)[0]
    return (below + int(offset)) % size


def peak_counts(order, phase_bits, shots, rng):
    return Counter(peak_outcome(rng.randrange(order), order, phase_bits) for _ in range(shots))


@cache
def known_order(bits, seed=0):
    """Return (primes, base, order) for a modulus of `bits` bits, made of 32-bit primes."""
    rng = random.Random(seed)
    primes = set()
    while len(primes) < bits // 32:
        primes.add(sympy.prevprime(2**32 - rng.randrange(2**32 // bits)))
    base = rng.randrange(2, math.prod(primes))
    return sorted(primes), base, math.lcm(*(sympy.n_order(base % p, p) for p in primes))


@cache
def hard_order(bits, seed=0):
    """Return (primes, base, order) where the order is near the modulus and cannot be factored."""
    rng = random.Random(seed)
    # 256-bit primes are quick to find; each is 2·k·q + 1 for a prime q and a small k.
    primes, orders = [], []
    base = 3
    while len(primes) < bits // 256:
        large = sympy.nextprime(rng.getrandbits(240) | 1 << 239)
        top = (2**256 - 2) // (2 * large)
        k = next(k for k in range(top, 0, -1) if sympy.isprime(2 * k * large + 1))
        prime = 2 * k * large + 1
        primes.append(prime)
        orders.append(
            large * next(d for d in sympy.divisors(2 * k) if pow(base, d * large, prime) == 1)
        )
    return sorted(primes), base, math.lcm(*orders)
