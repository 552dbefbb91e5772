"""A beam search for a cheap network of flips that computes a table.

Gates at the front of the circuit change the table's inputs and gates at the back its outputs,
until the two agree. Level g keeps the states of cost g whose columns are nearest to agreeing.
"""

from collections.abc import Sequence
from functools import cache
from itertools import permutations

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.flip import Flip
from shor_qiskit.arithmetic.methods.tabulated.kernel import (
    LANES,
    PARENT_SHIFT,
    SCORE_SHIFT,
    Workspace,
    expand,
)
from shor_qiskit.arithmetic.methods.tabulated.network import Network
from shor_qiskit.arithmetic.methods.tabulated.program import Program, program_for
from shor_qiskit.arithmetic.methods.tabulated.scoring import Scoring
from shor_qiskit.arithmetic.methods.tabulated.walk import Integers

_FIELD = (1 << PARENT_SHIFT) - 1
# How far one level's cutoff may lie above the last one's.
_CUTOFF_SLACK = 10


def search(
    inputs: Integers,
    outputs: Integers,
    bits: int,
    *,
    width: int,
    scoring: Scoring,
    max_cost: int,
    moved: int | None = None,
    pinned: int = 0,
) -> Network | None:
    """The first network found that takes each input to its output, if any costs `max_cost` or less.

    It leaves zeros as they are, and the result may land in any order on all but the last `pinned`
    wires. If only the first `moved` wires are 0 while a control is 0, the control is one more
    wire, and the others keep their order.
    """
    moved = bits if moved is None else moved
    program, control = program_for(bits, moved), [bits] * (moved < bits)
    before, after = _columns(inputs, bits), _columns(outputs, bits)
    space = _workspace(program, len(inputs), width, scoring)
    wrong_rows = np.bitwise_count((before[:, None] ^ after).view(np.uint64)).sum(axis=2)
    orders = _orders(bits, moved - pinned)
    scores = space.scores[wrong_rows][np.arange(bits), orders].sum(axis=1)
    orders = orders[np.argsort(scores, kind="stable")[: 2 * width]]
    if not scores.min():
        return Network((), (*orders[0].tolist(), *control))

    starts = np.hstack(
        [np.tile(before.ravel(), (len(orders), 1)), after[orders].reshape(len(orders), -1)]
    )
    cutoff = worst = len(space.histogram) - 1
    levels = {0: (_in_blocks(starts), len(starts))}
    history = [np.empty(0, dtype=np.int64)]
    for level in range(1, max_cost + 1):
        size, cutoff = 0, min(cutoff + _CUTOFF_SLACK, worst)
        space.histogram.fill(0)
        for cost, start, stop in program.sections:
            if cost <= level:
                blocks, count = levels[level - cost]
                size, cutoff = expand(space, blocks, count, start, stop, size, cutoff, width)
        best = np.argsort(space.candidates[:size])[:width]
        history.append(space.candidates[best])
        if size and history[level][0] >> SCORE_SHIFT == 0:
            flips, origin = _trace(program, history)
            return Network(flips, (*orders[origin].tolist(), *control))
        levels[level] = _in_blocks(space.children[best]), len(best)
        levels.pop(level - program.sections[-1][0], None)
    return None


def _workspace(program: Program, rows: int, width: int, scoring: Scoring) -> Workspace:
    (ones,) = _columns([1] * rows, 1)
    registers = np.zeros((program.num_registers, len(ones), LANES), dtype=np.int64)
    registers[program.ones] = ones[:, None]
    return Workspace(
        program.lines,
        tuple(ones.tolist()),
        registers.reshape(-1, LANES),
        *_score_tables(scoring, rows),
        seen=np.zeros(1 << (64 * width).bit_length(), dtype=np.int64),
        children=np.empty((4 * width, 2 * program.bits * len(ones)), dtype=np.int64),
        candidates=np.empty(4 * width, dtype=np.int64),
        histogram=np.empty(scoring.worst(program.bits) + 2, dtype=np.int64),
    )


@cache
def _score_tables(scoring: Scoring, rows: int) -> tuple[Integers, Integers, Integers]:
    return scoring.column_scores(rows), scoring.needed_bias(rows), scoring.row_scores(rows)


@cache
def _orders(bits: int, free: int) -> Integers:
    return np.array([(*order, *range(free, bits)) for order in permutations(range(free))])


def _columns(values: Sequence[int] | Integers, bits: int) -> Integers:
    """Entry [bit, word] holds that bit of 64 of the values."""
    padded = np.zeros(-(-len(values) // 64) * 64, dtype=np.int64)
    padded[: len(values)] = values
    return ((padded.reshape(-1, 64) >> np.arange(bits)[:, None, None] & 1) << np.arange(64)).sum(2)


def _in_blocks(states: Integers) -> Integers:
    padded = np.zeros((-(-len(states) // LANES) * LANES, states.shape[1]), dtype=np.int64)
    padded[: len(states)] = states
    return padded.reshape(-1, LANES, states.shape[1]).transpose(0, 2, 1).copy()


def _trace(program: Program, history: list[Integers]) -> tuple[tuple[Flip, ...], int]:
    """The flips that led to the best state of the last level, and the start that they came from."""
    level, index = len(history) - 1, 0
    flips: list[Flip] = []
    while level:
        candidate = int(history[level][index])
        line, index = candidate & _FIELD, candidate >> PARENT_SHIFT & _FIELD
        cost, front, back, inverted, _ = program.moves[line]
        flip = Flip(int(program.lines[line, 1]), (), front or back or (), inverted)
        flips = [flip] * (front is not None) + flips + [flip] * (back is not None)
        level -= cost
    return tuple(flips), index
