"""Tiles: slices of bit planes, 2,048 branches wide, that fit in a core's fastest cache.

A tile is a flat array of rows of `WORDS` words. Row operations are written as LLVM vectors,
which become the widest instructions that the machine has, with no loop or aliasing check.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numpy.typing import NDArray

from shor_qiskit.backends.sparse.jit import compiled, intrinsic

WORDS = 32
BRANCHES = 64 * WORDS

Words = NDArray[np.uint64]

#: Short gate sequences on rows 0 to 2, written as the kernel's gates are, with -1 for no control.
#: Loads and stores limit the kernel, so it runs the common ones in registers.
MOTIFS = (
    ((0, 1, 2),),  # Toffoli
    ((0, -1, 2),),  # CX
    ((2, -1, 1), (2, -1, 0), (0, 1, 2)),  # Majority
    ((0, 1, 2), (2, -1, 0), (2, -1, 1)),  # and its inverse
    ((0, 1, 2), (2, -1, 0), (0, -1, 1)),  # Unmajority and add
    ((0, -1, 1), (2, -1, 0), (0, 1, 2)),  # and its inverse
    ((2, -1, 1), (0, 1, 2), (2, -1, 1)),  # Controlled swap
)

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
def apply_motif(_typing: Any, tile: Any, row0: Any, row1: Any, row2: Any, motif: Any) -> Any:
    """Apply the gates of `MOTIFS[motif]` to three rows, loading and storing each at most once."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        rows = _row_pointers(context, builder, signature, args, 3)
        done = builder.append_basic_block()
        switch = builder.switch(args[4], done)
        for index, gates in enumerate(MOTIFS):
            switch.add_case(index, block := builder.append_basic_block())
            builder.position_at_end(block)
            values = [*(builder.load(row, align=8) for row in rows), _ROW(-1)]
            for first, second, target in gates:
                product = builder.and_(values[first], values[second])
                values[target] = builder.xor(values[target], product)
            for target in sorted({gate[2] for gate in gates}):
                builder.store(values[target], rows[target], align=8)
            builder.branch(done)
        builder.position_at_end(done)

    return types.void(tile, *[types.intp] * 4), generate


@intrinsic
def prefetch(_typing: Any, array: Any, index: Any) -> Any:
    """Start fetching a word that will be written soon. It may lie outside the array."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), ir.IntType(8).as_pointer())
        number = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, number, number, number])
        function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch.p0")
        builder.call(function, [address, number(1), number(2), number(1)])

    return types.void(array, types.intp), generate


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
                _exchange(tile, row, row + shift, shift, mask)
        shift >>= 1
        mask ^= mask << shift
