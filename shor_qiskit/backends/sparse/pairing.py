"""A one-qubit gate on a qubit in superposition, with or without a measurement after it."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import accumulate

import numpy as np

from shor_qiskit.backends.sparse import pair_loops
from shor_qiskit.backends.sparse.jit import in_chunks
from shor_qiskit.backends.sparse.kernel import new_planes
from shor_qiskit.backends.sparse.pair_loops import MAX_BUCKET_BITS, Amplitudes
from shor_qiskit.backends.sparse.state import NEGLIGIBLE, NO_SPARE, State, state_size
from shor_qiskit.backends.sparse.tiles import count_tiles

_BUCKET_SIZE_BITS = 15
_CHUNK = 1 << 18
_TILES_PER_CHUNK = count_tiles(_CHUNK)


class Pairing:
    """The result of `matrix` on `qubit`, held so that either outcome can be built alone.

    It takes over the state's arrays, and `state` cannot be used afterwards.
    """

    def __init__(self, state: State, qubit: int, matrix: Amplitudes) -> None:
        self._num_qubits, self._budget, self._matrix = state.num_qubits, state.budget, matrix
        self._floor = NEGLIGIBLE / state.count
        varying, self._ones = state.classify(skip=qubit)
        # The sign plane is 0 between steps, so it clears the bit that marks a paired record.
        self._key_rows = np.concatenate(((qubit, -1), varying))
        self._width = -(-len(self._key_rows) // 64)
        buckets = 1 << min((state.count >> _BUCKET_SIZE_BITS).bit_length(), MAX_BUCKET_BITS)
        self._buckets_per_chunk = max(1, _CHUNK * buckets // state.count)
        self._deal(state, buckets)
        self._old: State | None = State(state.planes, state.storage, 0, state.budget)
        del state.planes, state.storage

        weights = np.empty((2, buckets))
        self._counts = np.empty((2, buckets), np.int64)
        arguments = self._records, self._bounds, matrix, self._floor, weights, self._counts
        in_chunks(partial(pair_loops.mix, *arguments), buckets, self._buckets_per_chunk)
        self._totals = self._counts.sum(axis=1).tolist()
        #: The probabilities of 0 and of 1, up to rounding.
        self.weights = [
            weight if total else 0.0
            for weight, total in zip(weights.sum(axis=1).tolist(), self._totals, strict=True)
        ]

    def _deal(self, state: State, buckets: int) -> None:
        tiles = count_tiles(state.count)
        size = max(_TILES_PER_CHUNK, tiles // 256)
        chunks = -(-tiles // size)
        shape = state.count, self._width + 2
        if len(state.spare) < shape[0] or state.spare.shape[1] != shape[1]:
            state.spare = NO_SPARE
            needed = 8 * math.prod(shape) + 24 * chunks * buckets
            self._budget.require(state.size + needed, state.count)
            state.spare = np.empty(shape, np.uint64)
        self._records, state.spare = state.spare, NO_SPARE
        cursors = np.zeros((chunks, buckets), np.int64)

        def deal(into: np.ndarray, start: int, stop: int) -> None:
            own = cursors[start // size]
            pair_loops.deal(state.planes, self._key_rows, state.amplitudes, into, own, start, stop)

        if buckets > 1:
            in_chunks(partial(deal, self._records[:0]), tiles, size)
            cursors[:] = cursors.T.cumsum().reshape(buckets, chunks).T - cursors
        self._bounds = np.concatenate((cursors[0], (state.count,)))
        in_chunks(partial(deal, self._records), tiles, size)

    def state(self, values: Sequence[int] = (0, 1), *, last: bool = True) -> State:
        """The normalised part in which the qubit has one of `values`. `last` ends the pairing."""
        count = sum(self._totals[value] for value in values)
        reused = self._take_old_arrays(count, last)
        if reused is None:
            size = state_size(self._num_qubits, count)
            beside = self._records.nbytes + (16 * count if last else size)
            self._budget.require(8 * self._width * count + max(size, beside), count)
        keys = np.empty((count, self._width), np.uint64)
        amplitudes = reused.storage if reused else np.empty(count, np.complex128)
        scale = 1 / math.sqrt(sum(self.weights[value] for value in values))

        def collect(value: int, places: list[int], start: int, stop: int) -> None:
            rows = self._records[self._bounds[start] : self._bounds[stop]]
            part = slice(places[start], places[stop])
            pair_loops.collect(
                rows, self._matrix, self._floor, value, scale, keys[part], amplitudes[part]
            )

        places = [0]
        for value in values:
            places = list(accumulate(self._counts[value].tolist(), initial=places[-1]))
            in_chunks(partial(collect, value, places), len(places) - 1, self._buckets_per_chunk)
        if reused:
            reused.count, reused.spare = count, self._records
        if last:
            del self._records
        state = reused or State(
            new_planes(self._num_qubits, count), amplitudes, count, self._budget
        )
        spread = partial(pair_loops.spread, keys, self._key_rows, self._ones, state.planes)
        in_chunks(spread, count_tiles(count), _TILES_PER_CHUNK)
        return state

    def _take_old_arrays(self, count: int, last: bool) -> State | None:
        """The old state, emptied, if it suits `count` branches. Otherwise it is freed."""
        old, self._old = self._old, None
        if not (old and last and count <= len(old.storage) <= 4 * count):
            return None
        if not self._budget.fits(old.size + self._records.nbytes + 8 * self._width * count):
            return None
        words = old.planes.reshape(-1)
        in_chunks(lambda start, stop: words[start:stop].fill(0), len(words), 8 * _CHUNK)
        return old
