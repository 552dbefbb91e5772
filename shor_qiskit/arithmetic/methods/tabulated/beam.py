"""A beam search for a cheap network of flips that computes a table.

Gates at the front of the circuit change the table's inputs and gates at the back its outputs,
until the two agree. Level g keeps the states of cost g whose columns are nearest to agreeing.
"""

from collections.abc import Sequence
from itertools import permutations
from typing import NamedTuple

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.kernel import (
    LANES,
    PARENT_SHIFT,
    SCORE_SHIFT,
    Workspace,
    expand,
)
from shor_qiskit.arithmetic.methods.tabulated.moves import Move
from shor_qiskit.arithmetic.methods.tabulated.program import Program, compiled
from shor_qiskit.arithmetic.methods.tabulated.scoring import Scoring
from shor_qiskit.arithmetic.methods.tabulated.walk import Integers

_FIELD = (1 << PARENT_SHIFT) - 1
# How far one level's cutoff may lie above the last one's.
_CUTOFF_SLACK = 10
# How many orders of the output wires are tried.
_MAX_STARTS = 720


class Network(NamedTuple):
    """(move, target) pairs from the outside in. Wire i ends with bit `outputs[i]` of the result."""

    cost: int
    moves: list[tuple[Move, int]]
    outputs: list[int]


def search(
    table: Sequence[int],
    bits: int,
    *,
    controlled: bool,
    width: int,
    scoring: Scoring,
    max_cost: int,
) -> Network | None:
    """The first network found, if any costs at most `max_cost`, for a table that fixes 0.

    Without `controlled`, the result may land on the wires in any order.
    """
    program = compiled(bits, controlled)
    orders = np.array([range(bits)] if controlled else list(permutations(range(bits))))
    inputs, outputs = _columns(range(len(table)), bits), _columns(table, bits)
    space = _workspace(program, len(table), width, scoring)
    wrong_rows = np.bitwise_count((inputs ^ outputs[orders]).view(np.uint64)).sum(axis=2)
    nearest = np.argsort(space.scores[wrong_rows].sum(axis=1), kind="stable")[:_MAX_STARTS]
    orders = orders[nearest]
    if not wrong_rows[nearest[0]].any():
        return Network(0, [], orders[0].tolist())

    starts = np.array([np.append(inputs, outputs[order]) for order in orders])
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
            path, origin = _trace(program, history)
            return Network(level, path, orders[origin].tolist())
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
        scoring.column_scores(rows),
        scoring.needed_bias(rows),
        scoring.row_scores(rows),
        seen=np.zeros(1 << (64 * width).bit_length(), dtype=np.int64),
        children=np.empty((4 * width, 2 * program.bits * len(ones)), dtype=np.int64),
        candidates=np.empty(4 * width, dtype=np.int64),
        histogram=np.empty(scoring.worst(program.bits) + 2, dtype=np.int64),
    )


def _columns(values: Sequence[int], bits: int) -> Integers:
    """Entry [bit, word] holds that bit of 64 of the values."""
    padded = np.pad(np.array(values), (0, -len(values) % 64)).reshape(-1, 64)
    return np.array([((padded >> bit & 1) << np.arange(64)).sum(axis=1) for bit in range(bits)])


def _in_blocks(states: Integers) -> Integers:
    padded = np.zeros((-(-len(states) // LANES) * LANES, states.shape[1]), dtype=np.int64)
    padded[: len(states)] = states
    return padded.reshape(-1, LANES, states.shape[1]).transpose(0, 2, 1).copy()


def _trace(program: Program, history: list[Integers]) -> tuple[list[tuple[Move, int]], int]:
    """The moves that led to the best state of the last level, and the start that they came from."""
    level, index, path = len(history) - 1, 0, []
    while level:
        candidate = int(history[level][index])
        line, index = candidate & _FIELD, candidate >> PARENT_SHIFT & _FIELD
        path.append((program.moves[line], int(program.lines[line, 1])))
        level -= program.moves[line].cost
    return path[::-1], index
