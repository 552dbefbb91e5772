"""Which phases one-qubit gates can cancel: a linear system modulo one turn, solved exactly."""

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.walk import Integers

#: Angles are counted in 1 / 2^TURN_BITS turns, so that machine words wrap round with them.
TURN_BITS = 64


class FreePhases:
    """Phase gates of any angle, where gate j acts on the rows in which values[:, j] is 1."""

    def __init__(self, values: Integers) -> None:
        rows, self._num_gates = values.shape
        matrix = np.hstack([values, np.identity(rows, dtype=np.int64)]).astype(np.uint64)
        self._pivots: list[int] = []
        while (rest := matrix[len(self._pivots) :, : self._num_gates]).any():
            # The entry with the fewest factors of two divides all the others.
            top = len(self._pivots)
            row, column = divmod(int(((rest & -rest) - 1).argmin()), self._num_gates)
            matrix[[top, top + row]] = matrix[[top + row, top]]
            pivot = int(matrix[top, column])
            power = pivot & -pivot
            matrix[top] *= pow(pivot // power, -1, 1 << TURN_BITS)
            matrix[top + 1 :] -= np.outer(matrix[top + 1 :, column] // power, matrix[top])
            self._pivots.append(column)
        self._matrix = matrix
        self._checks = (matrix[len(self._pivots) :, self._num_gates :] % 4).astype(np.int64)

    def syndrome(self, quarter_turns: Integers) -> Integers:
        """What the gates cannot cancel of these phases: linear in them modulo 4, and 0 if none."""
        return quarter_turns @ self._checks.T % 4

    def angles(self, quarter_turns: Integers) -> list[int]:
        """The angle of each gate that cancels phases whose syndrome is 0."""
        wanted = (-quarter_turns % 4).astype(np.uint64) << (TURN_BITS - 2)
        gates, transform = np.hsplit(self._matrix, [self._num_gates])
        angles = np.zeros(self._num_gates, dtype=np.uint64)
        for row, column in reversed(list(enumerate(self._pivots))):
            missing = int(transform[row] @ wanted) - int(gates[row] @ angles)
            angles[column] = missing % (1 << TURN_BITS) // int(gates[row, column])
        return [int(angle) for angle in angles]
