"""The two exact ways to hold a noisy state: every error at once, or one draw of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import ClassVar, NamedTuple

import numpy as np
from qiskit.quantum_info import PTM, Kraus

from shor_qiskit.backends.aer.channels import Channel, Event, Reading, Reset, Skip


class Step(NamedTuple):
    """Matrices of which each shot takes one. Those of a single row take their qubit away."""

    qubits: tuple[int, ...]
    matrices: np.ndarray
    #: A lower bound, for any state, on the chance of the first matrix.
    sure: float = 0.0
    #: The classical bit that gets the index of the matrix, modulo 2.
    clbit: int | None = None
    #: A run of steps from this one on, for shots that take the first matrix of each.
    run: "Run | None" = None


class Run(NamedTuple):
    """The product of some steps' first matrices, and the chance that each step is not sure."""

    qubits: tuple[int, ...]
    matrix: np.ndarray
    unsure: np.ndarray


class Form(ABC):
    """How a state is held: an axis for each qubit in use, which starts as `zero`."""

    zero: ClassVar[np.ndarray]

    @abstractmethod
    def steps(self, events: Sequence[Event]) -> Iterator[Step | Skip]:
        """The events as matrices that act on this form."""

    @abstractmethod
    def chances(self, matrices: np.ndarray, block: np.ndarray) -> np.ndarray:
        """The weight of each matrix on a state whose rows are the values of the step's qubits."""

    @abstractmethod
    def normalised(self, matrix: np.ndarray, weight: float) -> np.ndarray:
        """The matrix that leaves a state of weight 1."""


class Mixed(Form):
    """A density matrix in the Pauli basis. Shots share it until their measured bits differ."""

    zero = np.array([1.0, 0, 0, 1])
    _TRACE = np.array([[[1.0, 0, 0, 0]]])
    _PROJECTORS = np.array([np.outer([1, 0, 0, z], [1, 0, 0, z]) / 2 for z in (1, -1)])

    def steps(self, events: Sequence[Event]) -> Iterator[Step | Skip]:
        last_use = {q: i for i, e in enumerate(events) if not isinstance(e, Skip) for q in e.qubits}
        finished: list[int] = []
        branch_ends = 0
        for index, event in enumerate(events):
            if isinstance(event, Skip):
                branch_ends = max(branch_ends, index + event.length)
                yield event
                continue
            if isinstance(event, Channel):
                yield Step(event.qubits, event.transfer[None], 1.0)
            elif isinstance(event, Reset):
                yield Step(event.qubits, self._TRACE, 1.0)
            else:
                readings = np.tensordot(event.confusion.T, self._PROJECTORS, 1)
                yield Step(event.qubits, readings, clbit=event.clbit)
            # Tracing out a qubit that is done with quarters the state.
            finished += [qubit for qubit in event.qubits if last_use[qubit] == index]
            while finished and index >= branch_ends:
                yield Step((finished.pop(),), self._TRACE, 1.0)

    def chances(self, matrices: np.ndarray, block: np.ndarray) -> np.ndarray:
        return matrices[:, 0] @ block[:, 0]

    def normalised(self, matrix: np.ndarray, weight: float) -> np.ndarray:
        return matrix / weight


class Pure(Form):
    """A statevector. Shots share it until they draw different Kraus operators."""

    zero = np.array([1.0 + 0j, 0])

    def steps(self, events: Sequence[Event]) -> Iterator[Step | Skip]:
        for event in events:
            if isinstance(event, Skip):
                yield event
            elif isinstance(event, Reading):
                roots = np.sqrt(event.confusion).astype(complex)
                readings = [np.diag(np.eye(2)[t] * root) for t in (0, 1) for root in roots[t]]
                yield Step(event.qubits, np.array(readings), clbit=event.clbit)
            elif isinstance(event, Reset):
                yield Step(event.qubits, np.eye(2, dtype=complex)[:, None])
            else:
                kraus = sorted(Kraus(PTM(event.transfer)).data, key=np.linalg.norm, reverse=True)
                sure = min(1.0, np.linalg.norm(kraus[0], -2) ** 2)
                yield Step(event.qubits, np.array(kraus), sure)

    def chances(self, matrices: np.ndarray, block: np.ndarray) -> np.ndarray:
        reduced = np.vecdot(block[None], block[:, None])
        return np.einsum("kij,kij->k", matrices @ reduced, matrices.conj()).real

    def normalised(self, matrix: np.ndarray, weight: float) -> np.ndarray:
        return matrix / np.sqrt(weight)
