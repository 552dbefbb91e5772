"""Log-linear models of bits: their sums, with and without listing the outcomes, and their fit.

An outcome y has the weight exp(θ · features(y)). The features are its bits, the number of changes
between neighbours, and the squared distance of its number of ones from half of the bits.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shor_qiskit.classical.bits import registers

Array = NDArray[np.float64]

LISTED_UP_TO_BITS = 13
# No model of noise is good to the precision of more shots, so more count as this many.
MOST_SHOTS = 100_000
# Stands for the logarithm of 0, without the NaNs of infinity.
_NEVER = -1e12
# What is left after subtracting a larger part than this would be mostly rounding.
_MOST_SUBTRACTED = 1 - 1e-9


class Moments(NamedTuple):
    """The logarithm of the total weight, and the mean and covariance of the features."""

    log_weight: Array
    mean: Array
    covariance: Array


class Fit(NamedTuple):
    """The likeliest θ, and how far its log-likelihood is above that of uniform outcomes."""

    theta: Array
    log_weight: float
    gain: float
    #: The variance of each term over uniform outcomes.
    variances: Array


def fit(sums: Callable[[Array], Moments], mean: Array, shots: float) -> Fit:
    """The model whose terms have the `mean` that was seen."""
    from scipy.optimize import minimize

    at = lru_cache(2)(lambda key: sums(np.frombuffer(key)))
    flat = at((start := np.zeros(len(mean))).tobytes())
    # A sliver of a uniform shot keeps the fit finite where the shots allow no other outcome.
    shots, sliver = min(shots, MOST_SHOTS), 1 / len(mean)
    totals, shots = shots * mean + sliver * flat.mean, shots + sliver
    found = minimize(
        lambda theta: shots * at(theta.tobytes()).log_weight - theta @ totals,
        start,
        jac=lambda theta: shots * at(theta.tobytes()).mean - totals,
        hess=lambda theta: shots * at(theta.tobytes()).covariance,
        method="trust-exact",
        options={"gtol": sliver / 10, "initial_trust_radius": 4},
    )
    gain = shots * flat.log_weight - found.fun
    return Fit(found.x, float(at(found.x.tobytes()).log_weight), gain, np.diag(flat.covariance))


def thinned(counts: Mapping[int, float], most: int) -> Mapping[int, float]:
    """The counts, or a fixed random sample of about `most` shots if they have more outcomes."""
    if len(counts) <= most:
        return counts
    shots = np.fromiter(counts.values(), np.int64, len(counts))
    drawn = np.random.default_rng(0).binomial(shots, most / shots.sum())
    return {outcome: count for outcome, count in zip(counts, drawn.tolist(), strict=True) if count}


def read_angles(outcomes: Sequence[int], register_bits: Sequence[int]) -> Array:
    """For each bit and outcome, that bit and those below it in its register, as a fraction.

    >>> read_angles([0b101], [3]).T
    array([[0.5  , 0.25 , 0.625]])
    """
    width = (sum(register_bits) + 7) // 8
    packed = b"".join([outcome.to_bytes(width, "little") for outcome in outcomes])
    rows = np.frombuffer(packed, np.uint8).reshape(-1, width)
    angles = np.unpackbits(rows, axis=1, count=sum(register_bits), bitorder="little").T / 2
    for register in registers(register_bits):
        for bit in register[1:]:
            angles[bit] += angles[bit - 1] / 2
    return angles


def features(outcomes: Collection[int], num_bits: int) -> Array:
    """A row of `num_bits` + 2 features for each outcome of at most 64 bits."""
    values = np.fromiter(outcomes, np.uint64, len(outcomes))
    bits = (values[:, None] >> np.arange(num_bits, dtype=np.uint64) & 1).astype(np.int8)
    changes = (bits[:, 1:] ^ bits[:, :-1]).sum(axis=1)
    return np.column_stack([bits, changes, _squared_distance(bits.sum(axis=1), num_bits)])


def model_sums(num_bits: int, holes: Collection[int]) -> Callable[[Array], Moments]:
    """The moments for any θ, over all outcomes but the `holes`."""
    if num_bits <= LISTED_UP_TO_BITS:
        rows = features([y for y in range(1 << num_bits) if y not in holes], num_bits)
        return lambda theta: listed_moments(rows, theta)
    rows = features([y for y in holes if y], num_bits)

    def sums(theta: Array) -> Moments:
        whole = _chain_moments(theta, least_ones=int(0 in holes))
        return _without(whole, listed_moments(rows, theta)) if len(rows) else whole

    return sums


def listed_moments(rows: Array, theta: Array) -> Moments:
    """The moments over the outcomes that have these rows of features."""
    log_weight, shares = _normalised(rows @ theta)
    centred = rows - (mean := shares @ rows)
    return Moments(log_weight, mean, (centred.T * shares) @ centred)


def _squared_distance(ones: NDArray[np.int64], num_bits: int) -> Array:
    return (ones - num_bits / 2) ** 2 / num_bits


def _normalised(log_weights: Array) -> tuple[Array, Array]:
    """The logarithm of the sum along the first axis, and each entry's share of that sum."""
    weights = np.exp(log_weights - (top := log_weights.max(axis=0)))
    return top + np.log(total := weights.sum(axis=0)), weights / total


def _chain_moments(theta: Array, least_ones: int) -> Moments:
    """Add one bit at a time, keeping the moments for each last bit and number of ones."""
    num_bits, size = len(theta) - 2, len(theta)
    *ones, change, distance = np.eye(size)
    log_weight = np.array([[0.0], [_NEVER]])
    mean, covariance = np.zeros((2, 1, size)), np.zeros((2, 1, size, size))
    for bit in range(num_bits):
        grown = Moments(
            np.full((2, bit + 2), _NEVER),
            np.zeros((2, bit + 2, size)),
            np.zeros((2, bit + 2, size, size)),
        )
        for value in (0, 1):
            step = (value * ones[bit] + np.outer([value, 1 - value], change) * (bit > 0))[:, None]
            merged = _merged(log_weight + step @ theta, mean + step, covariance)
            for whole, part in zip(grown, merged, strict=True):
                whole[value, value : value + bit + 1] = part
        log_weight, mean, covariance = grown
    log_weight, mean, covariance = _merged(log_weight, mean, covariance)
    step = np.outer(_squared_distance(np.arange(num_bits + 1), num_bits), distance)
    ends = (log_weight + step @ theta, mean + step, covariance)
    return _merged(*(values[least_ones:] for values in ends))


def _merged(log_weights: Array, means: Array, covariances: Array) -> Moments:
    """The moments of the union of the disjoint sets along the first axis."""
    log_weight, shares = _normalised(log_weights)
    apart = means - (mean := np.einsum("k...,k...i->...i", shares, means))
    spread = covariances + apart[..., None] * apart[..., None, :]
    return Moments(log_weight, mean, np.einsum("k...,k...ij->...ij", shares, spread))


def _without(whole: Moments, part: Moments) -> Moments:
    share = np.exp(part.log_weight - whole.log_weight)
    if share > _MOST_SUBTRACTED:
        return whole._replace(log_weight=np.array(np.inf))
    apart = (whole.mean - part.mean) / (rest := 1 - share)
    return Moments(
        whole.log_weight + np.log(rest),
        whole.mean + share * apart,
        (whole.covariance - share * part.covariance) / rest - share * np.outer(apart, apart),
    )
