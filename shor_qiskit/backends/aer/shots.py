"""Draw independent shots of a noisy circuit, sharing the work of those that have not parted.

At each step that can go several ways, the shots are split by a multinomial draw. That is the same
distribution as simulating each alone. Aer's own shot branching is not: it draws a readout error
once for a whole branch, and not from the seed.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from shor_qiskit.backends.aer.channels import Skip
from shor_qiskit.backends.aer.states import Form, Step

_SECONDS_PER_STEP = 6e-6
_SECONDS_PER_BYTE = 3e-10
# A run takes about as long as this many steps.
_PASSES_A_RUN = 1.5
_SLICE_PRODUCTS = 1 << 14


class Cost(NamedTuple):
    """Roughly what a simulation takes."""

    seconds: float
    memory: int


class _Branch(NamedTuple):
    shots: int
    position: int
    clbits: int
    state: np.ndarray
    #: The qubit of each axis of the state, the slowest first.
    axes: tuple[int, ...]


def cost(steps: Sequence[Step | Skip], form: Form, shots: int) -> Cost:
    """The cost if every draw parts the shots as far as it can."""
    live: set[int] = set()
    branches, seconds, largest = 1, 0.0, 0
    in_run = 0
    for step in steps:
        if isinstance(step, Skip):
            continue
        in_run = len(step.run.unsure) if step.run else max(0, in_run - 1)
        live.update(step.qubits)
        size = form.zero.itemsize * len(form.zero) ** min(len(live), 100)
        passes = _PASSES_A_RUN if step.run else 0 if in_run else 1
        seconds += branches * passes * (_SECONDS_PER_STEP + _SECONDS_PER_BYTE * size)
        largest = max(largest, size)
        branches = min(shots, branches * len(step.matrices))
        if step.matrices.shape[1] == 1:
            live.difference_update(step.qubits)
    # The smallest branch goes first, so only as many wait as the shots can be halved.
    return Cost(seconds, largest * (3 + branches.bit_length()))


def draw_shots(
    steps: Sequence[Step | Skip],
    form: Form,
    shots: int,
    rng: np.random.Generator,
    progress: Callable[[int], None] = lambda _: None,
) -> Counter[int]:
    """The counts of the classical bits, with bit i of a key for clbit i.

    `progress` is called often, with the shots that have finished since its last call.
    """
    counts: Counter[int] = Counter()
    waiting = [_Branch(shots, 0, 0, np.ones(1, form.zero.dtype), ())]
    while waiting:
        branch = waiting.pop()
        if branch.position >= len(steps):
            counts[branch.clbits] += branch.shots
            progress(branch.shots)
        else:
            waiting += _advance(branch, steps, form, rng)
            progress(0)
    return counts


def _advance(
    branch: _Branch, steps: Sequence[Step | Skip], form: Form, rng: np.random.Generator
) -> list[_Branch]:
    """Run to the next step at which the shots may part, and return the branches, largest first."""
    shots, position, clbits, state, axes = branch
    drawn: list[int] = []
    while position < len(steps):
        step = steps[position]
        position += 1
        if isinstance(step, Skip):
            position += step.length * (clbits >> step.clbit & 1 != step.unless)
            continue
        if step.run is not None:
            # Each step's draw is independent of the state, so a run's can be made ahead.
            drawn = rng.binomial(shots, step.run.unsure).tolist()
            if not any(drawn):
                block, others = _bring_forward(state, axes, step.run.qubits, form.zero)
                state, axes = _times(step.run.matrix, block), step.run.qubits[::-1] + others
                position, drawn = position + len(drawn) - 1, []
                continue
        block, others = _bring_forward(state, axes, step.qubits, form.zero)
        axes = step.qubits[::-1] * (step.matrices.shape[1] > 1) + others
        if drawn:
            unsure = drawn.pop(0)
        else:
            unsure = rng.binomial(shots, 1 - step.sure) if step.sure < 1 else 0
        if not unsure:
            state = _times(step.matrices[0], block)
            continue
        weights = form.chances(step.matrices, block).clip(0)
        rest = weights.copy()
        rest[0] = max(0.0, rest[0] - step.sure * weights.sum())
        taken = rng.multinomial(unsure, rest / rest.sum())
        taken[0] += shots - unsure
        return [
            _Branch(
                int(taken[index]),
                position,
                clbits if step.clbit is None else _with_bit(clbits, step.clbit, index % 2),
                _times(form.normalised(step.matrices[index], weights[index]), block),
                axes,
            )
            for index in np.argsort(-taken, kind="stable").tolist()
            if taken[index]
        ]
    return [_Branch(shots, position, clbits, state, axes)]


def _times(matrix: np.ndarray, block: np.ndarray) -> np.ndarray:
    """The product, in slices too small for BLAS to start threads, which would only slow it."""
    columns = _SLICE_PRODUCTS // matrix.shape[1] ** 2
    if not 0 < columns < block.shape[1]:
        return matrix @ block
    product = np.empty((len(matrix), block.shape[1]), block.dtype)
    given, made = (each.reshape(len(each), -1, columns).swapaxes(0, 1) for each in (block, product))
    np.matmul(matrix, given, out=made)
    return product


def _with_bit(bits: int, place: int, value: int) -> int:
    return bits & ~(1 << place) | value << place


def _bring_forward(
    state: np.ndarray, axes: tuple[int, ...], qubits: tuple[int, ...], zero: np.ndarray
) -> tuple[np.ndarray, tuple[int, ...]]:
    """The state with a row for each value of `qubits`, and the qubits of its columns."""
    for qubit in qubits:
        if qubit not in axes:
            state, axes = np.outer(zero, state), (qubit, *axes)
    others = tuple([qubit for qubit in axes if qubit not in qubits])
    order = [axes.index(qubit) for qubit in (*qubits[::-1], *others)]
    moved = state.reshape((len(zero),) * len(axes)).transpose(order)
    return moved.reshape(len(zero) ** len(qubits), -1), others
