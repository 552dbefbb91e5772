"""Noise in which the bits have a bias each, and one of them depends on others.

Crosstalk links two bits. A multiplier that at times does nothing links its bit to those before it.
One such link can favour a few peaks by half as much again, with no period behind it.
"""

from collections.abc import Collection, Mapping
from functools import partial

import numpy as np

from shor_qiskit.classical.evidence.moments import Array, fit, listed_moments, read_angles


def linked_share(
    counts: Mapping[int, float], peaks: Collection[int], holes: Collection[int], num_bits: int
) -> float:
    """The share on the peaks, of the outcomes that are no `holes`, for the most helpful link."""
    outcomes = [outcome for outcome in range(1 << num_bits) if outcome not in holes]
    shots = np.array([counts.get(outcome, 0) for outcome in outcomes], float)
    on_peak = np.isin(outcomes, list(peaks))
    angles = read_angles(outcomes, [num_bits]).T
    bits = angles >= 0.5
    first, second = np.triu_indices(num_bits, 1)
    links = np.column_stack([bits[:, first] ^ bits[:, second], np.cos(2 * np.pi * angles)])

    def fitted(rows: Array) -> Array:
        found = fit(partial(listed_moments, rows), shots @ rows / shots.sum(), shots.sum())
        return np.exp(rows @ found.theta - found.log_weight)

    # To first order, a link moves the share by what the biases leave unexplained of it.
    plain = fitted(bits.astype(float))
    basis, root = np.column_stack([bits, np.ones(len(bits))]), np.sqrt(plain)[:, None]
    rest = links - basis @ np.linalg.lstsq(root * basis, root * links)[0]
    strengths = (shots / shots.sum() - plain) @ rest / (plain @ rest**2 + 1e-12)
    best = (strengths * ((plain * on_peak) @ rest)).argmax()
    return min(1.0, float(fitted(np.column_stack([bits, links[:, best]]))[on_peak].sum()))
