"""The cost of one multiplier, from its own construction.

Each subclass here replaces only the innermost addition, by its count. That takes a multiplier
from about n² steps to about n.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cache, cached_property, lru_cache
from itertools import count
from math import gcd

from shor_qiskit.arithmetic.block import Block, Step
from shor_qiskit.arithmetic.fourier import FourierMultiplier
from shor_qiskit.arithmetic.montgomery import Montgomery, MontgomeryMultiplier
from shor_qiskit.arithmetic.reduction import most_rounds, shortest_reduction, split_even
from shor_qiskit.arithmetic.ripple import RippleMultiplier, ripple_adder
from shor_qiskit.arithmetic.windowed.coset import CosetMultiplier
from shor_qiskit.arithmetic.windowed.exact import ExactMultiplier
from shor_qiskit.arithmetic.windowed.multiplier import Table, WindowedMultiplier
from shor_qiskit.compiler.costs.blocks import Cost, Counted, Tally, gate_cost

# A Montgomery multiplier has no shared parts, so a large one is scaled from two of these sizes.
MONTGOMERY_SAMPLE_BITS = (24, 48)
# Beyond this, a round more or less changes the count by under 0.2%.
_ROUNDS_MATTER_UP_TO_BITS = 1024


def exact_cost(block: Block, tally: Tally) -> Cost:
    """The cost of any block, by a quicker walk if it is a multiplier that has one."""
    if isinstance(block, FourierMultiplier):
        block = _Fourier(block.modulus, block.factors[0], block.transform)
    elif isinstance(block, RippleMultiplier):
        block = _Ripple(block.modulus, block.factors[0])
    return tally.block(block)


def typical_cost(block: Block, tally: Tally) -> Cost:
    """Nearly the cost of a multiplier by constants with no pattern, and quick at any size."""
    if isinstance(block, WindowedMultiplier):
        sampled = _Exact if isinstance(block, ExactMultiplier) else _Coset
        return tally.steps(sampled(block.modulus, block.factors, block.windows).steps())
    if isinstance(block, MontgomeryMultiplier) and block.bits > MONTGOMERY_SAMPLE_BITS[-1]:
        return _scaled_montgomery(block)
    return exact_cost(block, tally)


def typical_modulus(bits: int) -> int:
    """An odd number of so many bits with no pattern, the same each time."""
    return random.Random(bits).getrandbits(bits) | 1 << bits - 1 | 1


def typical_factors(modulus: int, how_many: int) -> tuple[int, ...]:
    """Numbers coprime to `modulus` with no pattern, the same each time."""
    source = random.Random(modulus + 1)
    drawn = (source.randrange(2, modulus) for _ in count())
    coprime = (number for number in drawn if gcd(number, modulus) == 1)
    return tuple(next(coprime) for _ in range(how_many))


@lru_cache(maxsize=4096)
def _repeated(gate: str, times: int) -> Step:
    return Step(Counted(gate_cost(gate) * times), ())


class _Fourier(FourierMultiplier):
    def add(self, addend: int, controls: Sequence[int], halved: bool = False) -> Iterator[Step]:
        yield _repeated("cp" if controls else "p", len(self.turned_by(addend)))


class _Ripple(RippleMultiplier):
    def add(self, control: int, constant: int, total: Sequence[int]) -> Step:
        return _ripple_addition(len(total), (constant & (1 << len(total)) - 1).bit_count())


@lru_cache(maxsize=4096)
def _ripple_addition(width: int, ones: int) -> Step:
    return Step(Counted(_ripple_adder_cost(width) + gate_cost("cx") * 2 * ones), ())


@cache
def _ripple_adder_cost(width: int) -> Cost:
    return Tally().block(ripple_adder(width))


class _Sampled(WindowedMultiplier):
    """Lets the first addition of each shape stand for all the others."""

    @cached_property
    def _samples(self) -> dict[tuple[int, int, bool], Step]:
        return {}

    def add(
        self, table: Table, address: Sequence[int], total: Sequence[int], *, empty: bool = False
    ) -> Step:
        shape = len(address), len(total), empty
        if shape not in self._samples:
            self._samples[shape] = super().add(table, address, total, empty=empty)
        return self._samples[shape]


class _Exact(_Sampled, ExactMultiplier):
    pass


class _Coset(_Sampled, CosetMultiplier):
    pass


def _scaled_montgomery(multiplier: MontgomeryMultiplier) -> Cost:
    """Fit a cost for each pair of qubits that meet, and one for each bit, to two real samples."""
    (pairs_a, bits_a, cost_a), (pairs_b, bits_b, cost_b) = _montgomery_samples()
    pairs, bits = _montgomery_pairs(multiplier), multiplier.bits
    determinant = pairs_a * bits_b - pairs_b * bits_a
    share_a = (pairs * bits_b - pairs_b * bits) / determinant
    share_b = (pairs_a * bits - pairs * bits_a) / determinant
    return cost_a * share_a + cost_b * share_b


@cache
def _montgomery_samples() -> list[tuple[int, int, Cost]]:
    samples = []
    for bits in MONTGOMERY_SAMPLE_BITS:
        modulus = typical_modulus(bits)
        multiplier = Montgomery(modulus).multiplier(typical_factors(modulus, 1))
        assert isinstance(multiplier, MontgomeryMultiplier)
        samples.append((_montgomery_pairs(multiplier), bits, Tally().block(multiplier)))
    return samples


def _montgomery_pairs(multiplier: MontgomeryMultiplier) -> int:
    """The controlled phases in both products: extracting bits, two QFTs, and erasing rounds."""
    modulus, (factor,), bits = multiplier.modulus, multiplier.factors, multiplier.bits
    twos = split_even(modulus)[0]
    pairs = 0
    for constant in (factor, pow(factor, -1, modulus)):
        searched = bits <= _ROUNDS_MATTER_UP_TO_BITS
        rounds = shortest_reduction(modulus, constant).rounds if searched else most_rounds(modulus)
        pairs += sum(range(bits, 2 * bits + rounds + 1)) + 2 * sum(range(bits - twos))
        pairs += sum(range(bits + twos, bits + twos + rounds + 1))
    return pairs
