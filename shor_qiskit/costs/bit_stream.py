"""Run the X, CX and Toffoli gates of a block on many inputs at once, without lowering it.

Shared blocks are flattened once into rows of integers. The sparse simulator's kernel would need
a row for each of the billions of CX that write constants; this one reads them from their table.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shor_qiskit.arithmetic.parts.adders import Bitwise
from shor_qiskit.arithmetic.parts.block import Adjoint, Block, Step
from shor_qiskit.arithmetic.parts.erasable_lookup import Load
from shor_qiskit.arithmetic.parts.table_block import Plan, TableBlock, Write
from shor_qiskit.arithmetic.parts.temporary_and import And
from shor_qiskit.backends.sparse.jit import compiled
from shor_qiskit.backends.sparse.kernel import pack, unpack

# A row is (kind, first, second, target). A write has its entry where `second` would be.
_X, _CX, _CCX, _MAKE_AND, _ERASE_AND, _WRITE = range(6)
_KINDS = {"x": _X, "cx": _CX, "ccx": _CCX}

Wires = NDArray[np.intp]


class NotErasable(Exception):
    """An ancilla does not hold what erasing it by measurement relies on."""


class _Program(NamedTuple):
    rows: NDArray[np.int32]
    #: The gates other than writes, and the entry that each write takes.
    gates: int
    entries: list[int]


class Stream:
    """Runs blocks on basis states, and counts their gates."""

    def __init__(self) -> None:
        self.gates = 0
        self._programs: dict[tuple[Plan | str, bool], _Program] = {}

    def run(self, block: Block, states: Sequence[int]) -> list[int]:
        """What becomes of each state, whose bit i is qubit i. May raise `NotErasable`."""
        planes = pack(states, block.num_qubits)
        words = (len(states) + 63) // 64
        self._state = np.ascontiguousarray(planes[:, :words].T)
        # The spare lanes of the last word repeat lane 0, so that they too hold a valid input.
        spare = np.uint64(-1 << (len(states) % 64 or 64) & (1 << 64) - 1)
        self._state[-1] |= (self._state[0] & np.uint64(1)) * spare
        self._block(block, np.arange(block.num_qubits))
        planes[:, :words] = self._state.T
        return unpack(planes, len(states))

    def _block(self, block: Block, wires: Wires) -> None:
        forward = block.block if isinstance(block, Adjoint) else block
        if isinstance(forward, TableBlock):
            key = forward.plan, forward is not block
            program = self._shared(key, key[0].items)
            self._execute(program, wires, forward.table, forward.output)
        elif isinstance(forward, Bitwise):
            self._execute(
                self._shared((forward.name, forward is not block), forward.steps()), wires
            )
        elif isinstance(block, Load):
            output = wires[block.lookup.output.start : block.lookup.output.stop]
            dirty = not block.erases and self._state[:, output].any()
            self._steps(block.steps(), wires)
            if dirty or (block.erases and self._state[:, output].any()):
                raise NotErasable("a looked-up value is not what its table says")
        else:
            self._steps(block.steps(), wires)

    def _steps(self, steps: Iterable[Step], wires: Wires) -> None:
        for plain, run in groupby(steps, lambda step: isinstance(step.gate, str | And)):
            if plain:
                self._execute(_flatten(run), wires)
                continue
            for gate, qubits, _ in run:
                assert isinstance(gate, Block)
                self._block(gate, wires[np.fromiter(qubits, np.intp, len(qubits))])

    def _shared(self, key: tuple[Plan | str, bool], items: Iterable[Step | Write]) -> _Program:
        """The program of a block that recurs, run backwards if the key says so."""
        if key not in self._programs:
            program = _flatten(items)
            if key[1]:
                rows = program.rows[::-1].copy()
                ands = np.isin(rows[:, 0], (_MAKE_AND, _ERASE_AND))
                rows[ands, 0] = _MAKE_AND + _ERASE_AND - rows[ands, 0]
                program = program._replace(rows=rows)
            self._programs[key] = program
        return self._programs[key]

    def _execute(
        self, program: _Program, wires: Wires, table: Sequence[int] = (), output: range = range(0)
    ) -> None:
        size = (len(output) + 7) // 8
        packed = b"".join([entry.to_bytes(size, "little") for entry in table])
        entries = np.frombuffer(packed, np.uint8).reshape(len(table), size)
        if not _run_rows(program.rows, wires, entries, output.start, len(output), self._state):
            raise NotErasable("a temporary AND is not the AND of its controls")
        self.gates += program.gates + sum(table[entry].bit_count() for entry in program.entries)


def _flatten(items: Iterable[Step | Write]) -> _Program:
    rows = np.array(list(_rows(items)), np.int32).reshape(-1, 4)
    entries = rows[rows[:, 0] == _WRITE, 2].tolist()
    return _Program(rows, len(rows) - len(entries), entries)


def _rows(items: Iterable[Step | Write]) -> Iterator[tuple[int, int, int, int]]:
    for item in items:
        if isinstance(item, Write):
            yield _WRITE, item.control, item.entry, 0
            continue
        gate, qubits, _ = item
        if isinstance(gate, str):
            yield _KINDS[gate], qubits[0], qubits[len(qubits) // 2], qubits[-1]
        elif isinstance(gate, And):
            yield _ERASE_AND if gate.erases else _MAKE_AND, qubits[0], qubits[1], qubits[2]
        else:
            for kind, first, second, target in _rows(gate.steps()):
                yield kind, qubits[first], qubits[second], qubits[target]


@compiled
def _run_rows(
    rows: NDArray[np.int32],
    wires: Wires,
    entries: NDArray[np.uint8],
    output_start: int,
    output_bits: int,
    state: NDArray[np.uint64],
) -> bool:
    """Apply rows to `state`, indexed by word and qubit. False if an AND fails its check."""
    for lanes in state:
        for index in range(len(rows)):
            kind, first, second = rows[index, 0], lanes[wires[rows[index, 1]]], rows[index, 2]
            target = wires[rows[index, 3]]
            if kind == _X:
                lanes[target] = ~lanes[target]
            elif kind == _CX:
                lanes[target] ^= first
            elif kind == _WRITE:
                for bit in range(output_bits if first else 0):
                    is_set = np.uint64(entries[second, bit >> 3] >> (bit & 7) & 1)
                    lanes[wires[output_start + bit]] ^= first * is_set
            else:
                if kind == _MAKE_AND and lanes[target]:
                    return False
                lanes[target] ^= first & lanes[wires[second]]
                if kind == _ERASE_AND and lanes[target]:
                    return False
    return True
