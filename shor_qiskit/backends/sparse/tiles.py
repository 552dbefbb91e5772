"""Tiles: slices of bit planes, 2,048 branches wide, that fit in a core's fastest cache.

A tile is a flat array of rows of `WORDS` words. Row operations are written as LLVM vectors,
which become the widest instructions that the machine has, with no loop or aliasing check.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from shor_qiskit.backends.sparse.jit import compiled

WORDS = 32
BRANCHES = 64 * WORDS

Words = NDArray[np.uint64]

_ROW = ir.VectorType(ir.IntType(64), WORDS)


def count_tiles(branches: int) -> int:
    """How many tiles hold this many branches."""
    return -(-branches // BRANCHES)


def _row_pointers(context: Any, builder: Any, signature: Any, args: Any, rows: int) -> list[Any]:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    first = builder.bitcast(data, _ROW.as_pointer())
    return [builder.gep(first, [row]) for row in args[1 : 1 + rows]]


def _in_every_lane(builder: Any, word: Any) -> Any:
    lanes = builder.insert_element(_ROW(ir.Undefined), word, ir.IntType(32)(0))
    return builder.shuffle_vector(lanes, lanes, ir.VectorType(ir.IntType(32), WORDS)(None))


@intrinsic
def xor_product(_typing: Any, tile: Any, first: Any, second: Any, target: Any) -> Any:
    """Row `target` ^= row `first` & row `second`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        rows = _row_pointers(context, builder, signature, args, 3)
        a, b, old = (builder.load(row, align=8) for row in rows)
        builder.store(builder.xor(old, builder.and_(a, b)), rows[2], align=8)

    return types.void(tile, types.intp, types.intp, types.intp), generate


@intrinsic
def _exchange(_typing: Any, tile: Any, upper: Any, lower: Any, shift: Any, mask: Any) -> Any:
    """Swap the bits `mask << shift` of row `upper` with the bits `mask` of row `lower`."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        rows = _row_pointers(context, builder, signature, args, 2)
        a, b = (builder.load(row, align=8) for row in rows)
        shifts, masks = (_in_every_lane(builder, word) for word in args[3:])
        change = builder.and_(builder.xor(builder.lshr(a, shifts), b), masks)
        builder.store(builder.xor(a, builder.shl(change, shifts)), rows[0], align=8)
        builder.store(builder.xor(b, change), rows[1], align=8)

    return types.void(tile, types.intp, types.intp, types.int64, types.int64), generate


@intrinsic
def trailing_zeros(_typing: Any, word: Any) -> Any:
    """The position of the lowest 1 in a word that is not 0."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], ir.IntType(1)(1))

    return types.uint64(types.int64), generate


@compiled
def new_tile(rows: int) -> Words:
    """An unfilled tile that starts on a cache line."""
    memory = np.empty(rows * WORDS + 8, np.uint64)
    return memory[(-np.int64(memory.ctypes.data) & 63) >> 3 :]


@compiled
def transpose(tile: Words, rows: int) -> None:
    """In each group of 64 rows, swap bit b of word w of row r with bit r of word w of row b."""
    shift, mask = 32, 0xFFFFFFFF
    while shift:
        for row in range(rows):
            if not row & shift:
                _exchange(tile, row, row + shift, shift, mask)  # type: ignore[call-arg]
        shift >>= 1
        mask ^= mask << shift
