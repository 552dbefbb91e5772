"""Gather a statevector's steps into runs on a few qubits. Most shots pass a whole run at once."""

from collections.abc import Iterator, Sequence

import numpy as np

from shor_qiskit.backends.aer.channels import Skip
from shor_qiskit.backends.aer.states import Run, Step

_MOST_QUBITS = 4
# How far ahead a run looks for steps that it can take.
_REACH = 48


def with_runs(steps: Sequence[Step | Skip]) -> list[Step | Skip]:
    """The same steps, reordered where they commute, and with a `run` on the first of each."""
    ordered: list[Step | Skip] = []
    channels: list[Step] = []
    conditional_until = -1
    for index, step in enumerate(steps):
        if isinstance(step, Skip):
            conditional_until = max(conditional_until, index + step.length)
        elif step.sure and index > conditional_until:
            channels.append(step)
            continue
        ordered += [*_in_runs(channels), step]
        channels = []
    return [*ordered, *_in_runs(channels)]


def _in_runs(channels: list[Step]) -> Iterator[Step]:
    while channels:
        taken: list[Step] = []
        passed = []
        qubits: dict[int, None] = {}
        blocked: set[int] = set()
        for step in channels[:_REACH]:
            wider = qubits | dict.fromkeys(step.qubits)
            # A step on other qubits alone would use up the room, and is the start of another run.
            joins = not qubits or len(wider) < len(qubits) + len(step.qubits)
            if not taken or (
                joins and len(wider) <= _MOST_QUBITS and blocked.isdisjoint(step.qubits)
            ):
                taken.append(step)
                qubits = wider
            else:
                passed.append(step)
                blocked.update(step.qubits)
        channels = passed + channels[_REACH:]
        yield taken[0]._replace(run=_run(taken, tuple(qubits)) if taken[1:] else None)
        yield from taken[1:]


def _run(steps: list[Step], qubits: tuple[int, ...]) -> Run:
    size = len(qubits)
    product = np.identity(1 << size, dtype=complex).reshape((2,) * size + (-1,))
    for step in steps:
        # The first of a matrix's qubits is the least significant.
        axes = [size - 1 - qubits.index(qubit) for qubit in reversed(step.qubits)]
        moved = np.moveaxis(product, axes, range(len(axes)))
        moved = (step.matrices[0] @ moved.reshape(1 << len(axes), -1)).reshape(moved.shape)
        product = np.moveaxis(moved, range(len(axes)), axes)
    return Run(qubits, product.reshape(1 << size, -1), 1 - np.array([step.sure for step in steps]))
