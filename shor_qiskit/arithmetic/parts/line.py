"""Fit short gate sequences onto a line of qubits."""

from collections.abc import Iterable, Iterator

from shor_qiskit.arithmetic.parts.block import Step


def on_line(steps: Iterable[Step], num_qubits: int) -> Iterator[Step]:
    """The same one- and two-qubit gates between neighbours only, with every qubit put back."""
    held = list(range(num_qubits))

    def exchange(left: int) -> Step:
        held[left], held[left + 1] = held[left + 1], held[left]
        return Step("swap", (left, left + 1))

    for gate, qubits, angle in steps:
        while abs(gap := held.index(qubits[-1]) - held.index(qubits[0])) > 1:
            yield exchange(held.index(qubits[0]) - (gap < 0))
        yield Step(gate, [held.index(qubit) for qubit in qubits], angle)
    while unsorted := [left for left in range(num_qubits - 1) if held[left] > held[left + 1]]:
        yield exchange(unsorted[0])
