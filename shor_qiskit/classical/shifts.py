"""Ettinger and Høyer's decoding of a hidden shift: few samples, but a score for every shift."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray


def likeliest_shifts(samples: Mapping[tuple[int, ...], float], size: int) -> tuple[int, ...]:
    """The s and −s that best fit samples (k, c) of chance 1 + (−1)^c cos(2πks/size).

    Samples with k = 0 fit every shift, so they alone give none.

    >>> likeliest_shifts({(1, 1): 3, (2, 0): 2, (3, 1): 1, (4, 0): 2}, 7)
    (3, 4)
    """
    signs = np.zeros(size)
    for (frequency, sign), weight in samples.items():
        if 0 < frequency < size:
            signs[frequency] += -weight if sign else weight
    if not signs.any():
        return ()
    best = int(np.fft.rfft(signs).real.argmax())
    return tuple(sorted({best, -best % size}))


def favoured_samples(shift: int, size: int) -> list[NDArray[np.int64]]:
    """The k and c of the samples that `shift` makes likelier than chance."""
    turns = np.arange(size) * shift % size
    quarters = 4 * np.minimum(turns, size - turns)
    (frequencies,) = np.nonzero(quarters != size)
    return [frequencies, (quarters[frequencies] > size).astype(np.int64)]
