"""A sparse state, and the operations on it that need no search for partners."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from numpy.typing import NDArray

from shor_qiskit.backends.sparse.jit import compiled, in_chunks
from shor_qiskit.backends.sparse.kernel import from_bits, new_planes, to_bits
from shor_qiskit.backends.sparse.memory import Budget
from shor_qiskit.backends.sparse.records import Amplitudes, Indices
from shor_qiskit.backends.sparse.tiles import WORDS, Words, count_tiles, trailing_zeros

#: A branch whose probability is below this share of the mean is rounding error, and is dropped.
NEGLIGIBLE = 1e-22

VARIES = 2

_WORDS_PER_CHUNK = 1 << 13
_SIGN_PLANE, _MINUS = np.array([[-1]]), np.array([-1 + 0j])


def state_size(num_qubits: int, count: int) -> int:
    """The bytes in a state of `count` branches."""
    return 16 * count + 8 * WORDS * count_tiles(count) * (num_qubits + 1)


class State:
    """Distinct basis states, called branches, as bit planes, and the amplitude of each."""

    def __init__(self, planes: Words, amplitudes: Amplitudes, budget: Budget) -> None:
        self.planes = planes
        self.amplitudes = amplitudes
        self.budget = budget
        self.num_qubits = len(planes) - 1
        self.count = len(amplitudes)
        self.size = planes.nbytes + amplitudes.nbytes

    @classmethod
    def zero(cls, num_qubits: int, budget: Budget) -> "State":
        """|0...0⟩."""
        budget.require(state_size(num_qubits, 1), num_qubits, "qubits")
        return cls(new_planes(num_qubits, 1), np.ones(1, np.complex128), budget)

    def copy(self) -> "State":
        """An independent copy."""
        self.budget.require(2 * self.size, 2 * self.count)
        return State(self.planes.copy(), self.amplitudes.copy(), self.budget)

    def value(self, qubit: int) -> int:
        """The value that a qubit has in every branch, or `VARIES`."""
        return int(_values(self.planes[qubit : qubit + 1], self.count)[0])

    def classify(self, skip: int) -> tuple[Indices, Indices]:
        """Of the qubits other than `skip`, those that vary and those that are always 1."""
        values = _values(self.planes[:-1], self.count)
        values[skip] = 0
        return (values == VARIES).nonzero()[0], (values == 1).nonzero()[0]

    def set_constant(self, qubit: int, value: int) -> None:
        """Give a qubit that does not vary a new value."""
        whole, rest = divmod(self.count, 64)
        self.planes[qubit, :whole] = value * (2**64 - 1)
        self.planes[qubit, whole : whole + 1] = value * (2**rest - 1)

    def multiply(self, controls: Indices, factors: Amplitudes) -> None:
        """Multiply by `factors[i]` the branches in which all of `controls[i]` are 1."""
        work = partial(_multiply, self.planes, controls, factors, self.amplitudes)
        in_chunks(work, -(-self.count // 64), max(1, _WORDS_PER_CHUNK // len(factors)))

    def absorb_signs(self) -> None:
        """Move the signs that the kernel left in the last plane into the amplitudes."""
        self.multiply(_SIGN_PLANE, _MINUS)
        self.planes[-1] = 0

    def doubled(self, qubit: int, zero: complex, one: complex) -> "State":
        """The state with a qubit that did not vary replaced by `zero`|0⟩ + `one`|1⟩."""
        count = 2 * self.count
        self.budget.require(self.size + state_size(self.num_qubits, count), count)
        planes, amplitudes = new_planes(self.num_qubits, count), np.empty(count, np.complex128)

        def scale(start: int, stop: int) -> None:
            old = self.amplitudes[start:stop]
            np.multiply(old, zero, out=amplitudes[start:stop])
            np.multiply(old, one, out=amplitudes[self.count + start : self.count + stop])

        in_chunks(scale, self.count, 64 * _WORDS_PER_CHUNK)
        self.set_constant(qubit, 1)
        repeat = partial(_repeat, self.planes, self.count, qubit, planes)
        in_chunks(repeat, self.num_qubits, max(1, 4096 * _WORDS_PER_CHUNK // self.count))
        return State(planes, amplitudes, self.budget)

    def transformed(self, qubits: Sequence[int], matrix: Amplitudes) -> "State":
        """The state after any unitary matrix. General, and far slower than the other paths."""
        self.budget.require(self.size + (2 * self.num_qubits + 64) * self.count, self.count)
        bits = to_bits(self.planes[:-1], self.count)
        columns = np.zeros(self.count, np.int64)
        for position, qubit in enumerate(qubits):
            columns |= bits[qubit].astype(np.int64) << position
            bits[qubit] = 0
        keys = np.ascontiguousarray(np.packbits(bits, axis=0).T)
        _, leaders, groups = np.unique(
            keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True
        )
        busy = self.size + bits.nbytes + keys.nbytes + 24 * self.count
        cells = len(leaders) * len(matrix)
        self.budget.require(busy + 48 * cells, cells)
        dense = np.zeros((len(leaders), len(matrix)), np.complex128)
        dense[groups, columns] = self.amplitudes
        dense = dense @ matrix.T
        groups, columns = np.nonzero(np.abs(dense) ** 2 > NEGLIGIBLE / self.count)
        count = len(groups)
        self.budget.require(busy + dense.nbytes + (2 * self.num_qubits + 48) * count, count)
        bits = bits[:, leaders[groups]]
        for position, qubit in enumerate(qubits):
            bits[qubit] = columns >> position & 1
        return State(from_bits(bits), dense[groups, columns], self.budget)

    def sample(self, shots: int, rng: np.random.Generator) -> Indices:
        """Draw branches by their probabilities."""
        self.budget.require(self.size + 8 * self.count, self.count)
        cumulative = np.abs(self.amplitudes)
        np.cumsum(np.square(cumulative, out=cumulative), out=cumulative)
        return cumulative[:-1].searchsorted(rng.random(shots) * cumulative[-1], side="right")

    def read(self, qubit: int, branches: Indices) -> NDArray[np.uint8]:
        """The value of a qubit in each of some branches."""
        return (self.planes[qubit].view(np.uint8)[branches >> 3] >> (branches & 7) & 1).astype("u1")


@compiled
def _values(planes: Words, count: int) -> NDArray[np.uint8]:
    values = np.empty(len(planes), np.uint8)
    whole, rest = count >> 6, count & 63
    for row in range(len(planes)):
        plane = planes[row]
        first = np.int64(plane[0]) & 1
        same = rest == 0 or np.int64(plane[whole]) == (first << rest) - first
        word = 0
        while same and word < whole:
            same = np.int64(plane[word]) == -first
            word += 1
        values[row] = first if same else VARIES
    return values


@compiled
def _multiply(
    planes: Words,
    controls: Indices,
    factors: Amplitudes,
    amplitudes: Amplitudes,
    start: int,
    stop: int,
) -> None:
    for word in range(start, stop):
        block = amplitudes[64 * word : 64 * word + 64]
        for term in range(len(factors)):
            chosen = np.int64(-1)
            for control in range(controls.shape[1]):
                chosen &= np.int64(planes[controls[term, control], word])
            factor = factors[term]
            while chosen:
                block[trailing_zeros(chosen)] *= factor
                chosen &= chosen - 1


@compiled
def _repeat(old: Words, count: int, qubit: int, new: Words, start: int, stop: int) -> None:
    """Put each row twice, end to end, in `new`; for `qubit`, only the second copy."""
    whole, shift = count >> 6, np.uint64(count & 63)
    for row in range(start, stop):
        source, target = old[row], new[row]
        if row != qubit:
            for word in range((count + 63) >> 6):
                target[word] = source[word]
        for word in range((count + 63) >> 6):
            target[whole + word] |= source[word] << shift
            # In two shifts, since a shift by 64 is undefined.
            carry = source[word] >> (np.uint64(63) - shift) >> np.uint64(1)
            if carry:
                target[whole + word + 1] = carry
