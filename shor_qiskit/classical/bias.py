"""Noise as independent bits, each with its own bias: how often would it land on the peaks?"""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

_BITS_OF_BYTE = (np.arange(256)[:, None] >> np.arange(8)) & 1
_TINY = 1e-12


@dataclass(frozen=True)
class BiasedBits:
    """Independent bits, of which bit i is 1 with probability `ones[i]`, given not all are 0."""

    ones: NDArray[np.float64]

    @classmethod
    def fit(cls, counts: Mapping[int, float], num_bits: int) -> "BiasedBits":
        """Return the most likely biases for `counts`, which hold no outcome 0."""
        weights = np.fromiter(counts.values(), float, len(counts))
        totals = [
            np.bincount(column, weights, 256) @ _BITS_OF_BYTE
            for column in _byte_columns(counts, num_bits)
        ]
        seen = np.clip(np.concatenate(totals)[:num_bits] / weights.sum(), _TINY, 1 - _TINY)
        # Leaving 0 out raised every frequency by the same factor, 1 / P(not 0). Solve for it.
        low, high = _TINY, 1.0
        for _ in range(50):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if _chance_not_zero(seen * middle) > middle else (low, middle)
            )
        return cls(seen * high)

    def share(self, outcomes: Collection[int]) -> float:
        """Return the probability of a set of outcomes, none of them 0."""
        ones = np.pad(self.ones, (0, -len(self.ones) % 8)).reshape(-1, 1, 8)
        byte_chances = np.where(_BITS_OF_BYTE, ones, 1 - ones).prod(axis=2)
        chances = np.ones(len(outcomes))
        for table, column in zip(
            byte_chances, _byte_columns(outcomes, len(self.ones)), strict=True
        ):
            chances *= table[column]
        return min(1.0, float(chances.sum()) / _chance_not_zero(self.ones))

    def share_bound(self, size: int, spacing: int = 1) -> float:
        """Bound the probability of any `size` outcomes that lie at least `spacing` apart."""
        likeliest = np.log2(np.maximum(self.ones, 1 - self.ones))
        by_size = (size - 1).bit_length() + likeliest.sum()
        # Once the high bits are drawn, at most one pattern of the low bits is in the set.
        by_spacing = likeliest[: spacing.bit_length() - 1].sum()
        return min(1.0, 2.0 ** float(min(by_size, by_spacing)) / _chance_not_zero(self.ones))


def _chance_not_zero(ones: NDArray[np.float64]) -> float:
    return float(-np.expm1(np.log1p(-ones).sum()))


def _byte_columns(outcomes: Iterable[int], num_bits: int) -> NDArray[np.uint8]:
    """Return an array whose row k holds byte k of every outcome."""
    width = (num_bits + 7) // 8
    packed = b"".join([outcome.to_bytes(width, "little") for outcome in outcomes])
    return np.frombuffer(packed, np.uint8).reshape(-1, width).T
