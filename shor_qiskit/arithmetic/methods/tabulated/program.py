"""The moves of the search, compiled to the register program that the kernel runs."""

from functools import cache
from itertools import groupby

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.kernel import AND, TRY, XOR
from shor_qiskit.arithmetic.methods.tabulated.moves import Conditions, Move, moves
from shor_qiskit.classical.bits import set_bits


class Program:
    """Instructions that try each move on each free wire, in one section for each cost.

    The registers start with the 2n columns of a state, then all ones, then all zeros.
    """

    def __init__(self, bits: int, moved: int) -> None:
        self.bits = bits
        self.ones, self.zeros = 2 * bits, 2 * bits + 1
        #: (cost, first line, end) of each section.
        self.sections: list[tuple[int, int, int]] = []
        #: The move that each TRY line stands for.
        self.moves: dict[int, Move] = {}
        self._lines: list[tuple[int, int, int, int]] = []
        self._registers: dict[object, int] = {}
        self._held: dict[int, object] = {}
        for cost, section in groupby(moves(bits, moved), key=lambda move: move.cost):
            start = len(self._lines)
            self._held.clear()
            for move in section:
                self._add(move)
            self.sections.append((cost, start, len(self._lines)))
        self.lines = np.array(self._lines, dtype=np.int64)
        self.num_registers = self.zeros + 1 + len(self._registers)

    def _add(self, move: Move) -> None:
        front = self._product(0, move.front, move.inverted)
        back = self._product(1, move.back, move.inverted)
        for target in set_bits(move.targets):
            self.moves[len(self._lines)] = move
            self._lines.append((TRY, target, front, back))

    def _product(self, side: int, conditions: Conditions | None, inverted: bool) -> int:
        """A register with the rows where the flip fires. Products share a register by length."""
        if conditions is None:
            return self.zeros
        result = self.ones
        for length, (mask, value) in enumerate(conditions, 1):
            factor = self._parity(side, mask, value)
            if result != self.ones:
                factor = self._emit((side, length), conditions[:length], AND, result, factor)
            result = factor
        if inverted:
            result = self._emit((side, "inverted"), conditions, XOR, result, self.ones)
        return result

    def _parity(self, side: int, mask: int, value: int) -> int:
        top = mask.bit_length() - 1
        if value == 0:
            operands = self._parity(side, mask, 1), self.ones
        else:
            # The search follows only the rows in which the control is 1.
            column = self.ones if top == self.bits else side * self.bits + top
            if mask == 1 << top:
                return column
            operands = self._parity(side, mask ^ (1 << top), 1), column
        return self._emit((side, mask, value), True, XOR, *operands)

    def _emit(self, name: object, content: object, operation: int, first: int, second: int) -> int:
        """Compute `content` into the register called `name`, unless it is there already."""
        register = self._registers.setdefault(name, self.zeros + 1 + len(self._registers))
        if self._held.get(register) != content:
            self._held[register] = content
            self._lines.append((operation, register, first, second))
        return register


@cache
def program_for(bits: int, moved: int) -> Program:
    """The program for `moves(bits, moved)`."""
    return Program(bits, moved)
