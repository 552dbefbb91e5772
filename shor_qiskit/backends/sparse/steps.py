"""The few kinds of step that every circuit is reduced to.

Each step has `qubits`, which covers all that it touches, and `moved(qubits, clbits)`, which gives
the same step with qubit i on `qubits[i]` and classical bit i on `clbits[i]`.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from shor_qiskit.backends.sparse.conditions import Condition
from shor_qiskit.backends.sparse.kernel import SIGN, Network, Triple
from shor_qiskit.backends.sparse.pair_loops import Amplitudes, Indices

Wires = Sequence[int]


@dataclass(eq=False)
class Flips:
    """Gates for the bit-sliced kernel.

    They may stand in for measurements whose results are fair coins that leave no trace on the
    state. `coins` lists the bits written, and `literal` gives the steps to run if a check fails.
    """

    gates: NDArray[np.int32]
    qubits: Collection[int]
    #: No entry of `gates` is less than this.
    lowest: int = SIGN
    coins: Collection[int] = ()
    literal: Callable[[], list["Step"]] | None = None

    @classmethod
    def of(cls, triples: Sequence[Triple]) -> "Flips":
        """The step for a list of gates."""
        entries = {entry for triple in triples for entry in triple}
        gates = np.array(triples, np.int32).reshape(-1, 3)
        return cls(gates, [entry for entry in entries if entry >= 0], min([SIGN, *entries]))

    @classmethod
    def joined(cls, parts: Sequence["Flips"]) -> "Flips":
        """One step for several in a row."""
        coins = {coin for part in parts for coin in part.coins}
        return cls(
            np.concatenate([part.gates for part in parts]),
            set().union(*(part.qubits for part in parts)),
            min(part.lowest for part in parts),
            coins,
            (lambda: list(parts)) if coins else None,
        )

    @cached_property
    def network(self) -> Network:
        """The gates in the kernel's own form."""
        return Network(self.gates)

    def moved(self, qubits: Wires, clbits: Wires) -> "Flips":
        # Negative entries index the end of the table, where they find themselves.
        table = np.array([*qubits, *range(self.lowest, 0)], np.int32)
        step = Flips(table.take(self.gates), [qubits[q] for q in self.qubits], self.lowest)
        if (literal := self.literal) is not None:
            step.coins = [clbits[coin] for coin in self.coins]
            step.literal = lambda: move(literal(), qubits, clbits)
        return step


@dataclass(eq=False)
class Phases:
    """Diagonal gates: each term multiplies by its factor where all of its qubits are 1."""

    terms: list[tuple[Wires, complex]]

    @cached_property
    def qubits(self) -> tuple[int, ...]:
        return tuple({qubit for controls, _ in self.terms for qubit in controls})

    @cached_property
    def arrays(self) -> tuple[Indices, Amplitudes]:
        """The controls, padded to one length by repetition, and the factors."""
        width = max(len(controls) for controls, _ in self.terms)
        rows = [[*controls, *[controls[0]] * (width - len(controls))] for controls, _ in self.terms]
        return np.array(rows, np.int64), np.array([f for _, f in self.terms], np.complex128)

    @cached_property
    def matrix(self) -> Amplitudes:
        """The 2×2 matrix, if there is just one qubit."""
        return np.diag([1, self.arrays[1].prod()])

    def moved(self, qubits: Wires, clbits: Wires) -> "Phases":
        return Phases([([qubits[q] for q in controls], f) for controls, f in self.terms])


@dataclass(eq=False)
class Unitary:
    """A matrix, with `qubits[0]` as the lowest bit of its indices."""

    qubits: Wires
    matrix: Amplitudes

    def moved(self, qubits: Wires, clbits: Wires) -> "Unitary":
        return Unitary([qubits[q] for q in self.qubits], self.matrix)


@dataclass(eq=False)
class Measure:
    """A measurement into `clbit` or, if that is None, a reset."""

    qubit: int
    clbit: int | None

    @property
    def qubits(self) -> Wires:
        return (self.qubit,)

    def moved(self, qubits: Wires, clbits: Wires) -> "Measure":
        return Measure(qubits[self.qubit], None if self.clbit is None else clbits[self.clbit])


@dataclass(eq=False)
class Choice:
    """An `if_test` and its `else`."""

    condition: Condition
    then: list["Step"]
    otherwise: list["Step"]
    qubits: Wires

    def moved(self, qubits: Wires, clbits: Wires) -> "Choice":
        return Choice(
            self.condition.moved(clbits),
            move(self.then, qubits, clbits),
            move(self.otherwise, qubits, clbits),
            [qubits[q] for q in self.qubits],
        )


Step = Flips | Phases | Unitary | Measure | Choice

#: Every standard H gate shares this array, so identity is enough to recognise one.
HADAMARD = np.array([[1, 1], [1, -1]], np.complex128) * np.sqrt(0.5)


def move(steps: Sequence[Step], qubits: Wires, clbits: Wires) -> list[Step]:
    """Move every step to other wires."""
    return [step.moved(qubits, clbits) for step in steps]


def writes_bits(step: Step) -> bool:
    """Whether a step may change a classical bit."""
    if isinstance(step, Choice):
        return any(map(writes_bits, step.then + step.otherwise))
    if isinstance(step, Flips):
        return bool(step.coins)
    return isinstance(step, Measure) and step.clbit is not None


def final_measurements(steps: Sequence[Step]) -> int:
    """Where the measurements that end a list of steps begin."""
    start = len(steps)
    while start and isinstance(steps[start - 1], Measure) and writes_bits(steps[start - 1]):
        start -= 1
    return start
