"""The inner loop of the search, in Numba: try a list of moves on every state of one level.

A state is the table's input columns and then its output columns, a bit for each row. States are
handled `LANES` at a time by a small register program, so that each instruction is a vector loop.
"""

from typing import NamedTuple

import numpy as np
from numba.extending import register_jitable

from shor_qiskit.arithmetic.methods.tabulated.walk import Integers
from shor_qiskit.arithmetic.parts.jit import compiled, lowest_bit, popcount

LANES = 64
#: Instructions are rows (operation, result or target wire, register, register).
XOR, AND, TRY = range(3)
#: A candidate is packed as score, parent state and instruction, from the top bits down.
SCORE_SHIFT, PARENT_SHIFT = 48, 24


class Workspace(NamedTuple):
    """The arrays of one search."""

    program: Integers
    #: A column of ones. As a tuple, its number of words is a constant to the compiler.
    ones: tuple[int, ...]
    registers: Integers
    #: A column's score for each number of wrong rows.
    scores: Integers
    #: The least |right rows - wrong rows| of a column that scores under each value.
    needed_bias: Integers
    #: The score for each number of rows that are wrong in any column.
    row_scores: Integers
    #: Hashes of earlier states.
    seen: Integers
    #: The states of the level being filled, their packed candidates, and how many have each score.
    children: Integers
    candidates: Integers
    histogram: Integers


@compiled
def expand(
    space: Workspace,
    blocks: Integers,
    count: int,
    start: int,
    stop: int,
    size: int,
    cutoff: int,
    width: int,
) -> tuple[int, int]:
    """Run lines `start` to `stop` on `count` states, adding new children that score under `cutoff`.

    The cutoff falls so that about `width` children stay. Returns the new size and cutoff.
    """
    program, ones, registers, scores, needed_bias, row_scores = space[:6]
    seen, children, candidates, histogram = space[6:]
    words, rows = len(ones), len(scores) - 1
    half = blocks.shape[1] // 2
    bits = half // words
    # For each wire: its wrong rows, the rows wrong on other wires, the score of the other wires,
    # and the bias that a move must reach on this one to have a chance.
    wrong = np.empty((half, LANES), np.int64)
    elsewhere = np.empty((half, LANES), np.int64)
    others = np.empty((bits, LANES), np.int64)
    needed = np.empty((bits, LANES), np.int64)
    kept = 0
    for score in range(cutoff + 1):
        kept += histogram[score]

    for block in range((count + LANES - 1) // LANES):
        for word in range(2 * half):
            for lane in range(LANES):
                registers[word, lane] = blocks[block, word, lane]
        for lane in range(LANES):
            total = 0
            for wire in range(bits):
                errors = 0
                for word in range(wire * words, (wire + 1) * words):
                    wrong[word, lane] = registers[word, lane] ^ registers[half + word, lane]
                    errors += popcount(wrong[word, lane])
                others[wire, lane] = -scores[errors]
                total += scores[errors]
            for wire in range(bits):
                others[wire, lane] += total
                spoilt = 0
                for w in range(words):
                    union = 0
                    for other in range(bits):
                        union |= wrong[other * words + w, lane] if other != wire else 0
                    elsewhere[wire * words + w, lane] = union
                    spoilt += popcount(union)
                room = min(cutoff - others[wire, lane] - row_scores[spoilt], len(needed_bias) - 1)
                is_state = block * LANES + lane < count
                needed[wire, lane] = needed_bias[room if is_state and room > 0 else 0]

        for line in range(start, stop):
            operation, wire = program[line, 0], program[line, 1]
            out, a, b = wire * words, program[line, 2] * words, program[line, 3] * words
            if operation != TRY:
                for w in range(words):
                    for lane in range(LANES):
                        first, second = registers[a + w, lane], registers[b + w, lane]
                        result = first ^ second if operation == XOR else first & second
                        registers[out + w, lane] = result
                continue

            hits = 0
            for lane in range(LANES):
                errors = 0
                for w in range(words):
                    left = wrong[out + w, lane] ^ registers[a + w, lane] ^ registers[b + w, lane]
                    errors += popcount(left)
                hits |= int(abs(2 * errors - rows) >= needed[wire, lane]) << lane

            while hits:
                lane = lowest_bit(hits)
                hits &= hits - 1
                errors = spoilt = 0
                for w in range(words):
                    left = wrong[out + w, lane] ^ registers[a + w, lane] ^ registers[b + w, lane]
                    errors += popcount(left)
                    spoilt += popcount(left | elsewhere[out + w, lane])
                score = others[wire, lane] + scores[errors] + row_scores[spoilt]
                if score >= cutoff:
                    continue
                for word in range(2 * half):
                    children[size, word] = registers[word, lane]
                for w in range(words):
                    children[size, out + w] ^= registers[a + w, lane]
                    children[size, half + out + w] ^= registers[b + w, lane]
                if not _is_new(children, size, seen):
                    continue
                parent = block * LANES + lane
                candidates[size] = score << SCORE_SHIFT | parent << PARENT_SHIFT | line
                size += 1
                histogram[score] += 1
                kept += 1
                while kept - histogram[cutoff] >= width:
                    kept -= histogram[cutoff]
                    cutoff -= 1
                if size == len(candidates):
                    size = _compact(children, candidates, cutoff)
    return size, cutoff


@register_jitable(_nrt=False)
def _is_new(children: Integers, index: int, seen: Integers) -> bool:
    """Record a state's hash, and tell whether it was absent."""
    key = 1
    for word in range(children.shape[1]):
        key = (key ^ children[index, word]) * 0x2545F4914F6CDD1D
        key ^= key >> 32 & 0xFFFFFFFF
    slot = key & (len(seen) - 1)
    is_new = seen[slot] != key
    seen[slot] = key
    return is_new


@register_jitable(_nrt=False)
def _compact(children: Integers, candidates: Integers, cutoff: int) -> int:
    """Drop the children that score over `cutoff`, and return how many are left."""
    size = 0
    for index in range(len(candidates)):
        if candidates[index] >> SCORE_SHIFT <= cutoff:
            candidates[size] = candidates[index]
            for word in range(children.shape[1]):
                children[size, word] = children[index, word]
            size += 1
    return size
