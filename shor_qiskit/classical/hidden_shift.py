"""Ettinger and Høyer's decoding of a hidden shift: few samples, but a score for every shift."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

_SHORTLIST = 32
# Below 1, so that one noisy sample cannot rule the right shift out.
_CONTRAST = 0.9


def likeliest_shifts(samples: Mapping[tuple[int, ...], float], size: int) -> tuple[int, ...]:
    """The s and −s that best fit samples (k, c) of chance 1 + (−1)^c cos(2πks/size).

    Samples with k = 0 fit every shift, so they alone give none.

    >>> likeliest_shifts({(1, 1): 3, (2, 0): 2, (3, 1): 1, (4, 0): 2}, 7)
    (3, 4)
    """
    weights = np.zeros((2, size))
    for (frequency, sign), weight in samples.items():
        if 0 < frequency < size:
            weights[sign, frequency] += weight
    signs, frequencies = np.nonzero(weights)
    if not len(frequencies):
        return ()
    # One FFT gives every shift's correlation. The likelihood, which is sharper, ranks the best.
    shifts = np.argsort(-np.fft.rfft(weights[0] - weights[1]).real, kind="stable")[:_SHORTLIST]
    cosines = np.cos(2 * np.pi * (np.outer(shifts, frequencies) % size / size))
    likelihoods = np.log1p(_CONTRAST * (1 - 2 * signs) * cosines) @ weights[signs, frequencies]
    best = int(shifts[likelihoods.argmax()])
    return tuple(sorted({best, -best % size}))


def favoured_samples(shift: int, size: int) -> list[NDArray[np.int64]]:
    """The k and c of the samples that `shift` makes likelier than chance."""
    turns = np.arange(size) * shift % size
    quarters = 4 * np.minimum(turns, size - turns)
    (frequencies,) = np.nonzero(quarters != size)
    return [frequencies, (quarters[frequencies] > size).astype(np.int64)]
