"""Counts of gates, with ancillas erased by measurement. Each block states its own."""

import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING

from qiskit.circuit.library import get_standard_gate_name_mapping

if TYPE_CHECKING:
    from shor_qiskit.arithmetic.parts.block import Block, Step


@dataclass(frozen=True, slots=True)
class Cost:
    """Counts of gates; `Estimate` defines them. Costs add and scale."""

    toffolis: int = 0
    rotations: int = 0
    two_qubit_gates: int = 0
    measurements: int = 0

    def values(self) -> tuple[int, int, int, int]:
        """The counts, in the order of the fields."""
        return self.toffolis, self.rotations, self.two_qubit_gates, self.measurements

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(*map(operator.add, self.values(), other.values()))

    def __mul__(self, times: float) -> "Cost":
        return Cost(*(round(count * times) for count in self.values()))


MEASUREMENT = Cost(measurements=1)


@cache
def gate_cost(name: str) -> Cost:
    """The cost of one of Qiskit's standard gates, with the CX of its own definition.

    >>> [gate_cost(name).two_qubit_gates for name in ("h", "cz", "cp", "swap", "ccx")]
    [0, 1, 2, 3, 6]
    """
    gate = get_standard_gate_name_mapping()[name]
    if gate.num_qubits == 1 or name == "cx":
        two_qubit_gates = gate.num_qubits - 1
    else:
        two_qubit_gates = sum(gate_cost(part.name).two_qubit_gates for part in gate.definition.data)
    return Cost(int(name == "ccx"), int(bool(gate.params)), two_qubit_gates)


class GateCounter:
    """Asks blocks for their costs, and remembers each by its name."""

    def __init__(self) -> None:
        self._blocks: dict[str, Cost] = {}

    def steps(self, steps: "Iterable[Step]") -> Cost:
        """The cost of these steps together."""
        uses: Counter[str] = Counter()
        costs: dict[str, Cost] = {}
        for gate, _, _ in steps:
            name = gate if isinstance(gate, str) else gate.name
            if name not in costs:
                costs[name] = gate_cost(gate) if isinstance(gate, str) else self.block(gate)
            uses[name] += 1
        return sum((costs[name] * times for name, times in uses.items()), Cost())

    def block(self, block: "Block") -> Cost:
        """The cost of one block."""
        if block.name not in self._blocks:
            self._blocks[block.name] = block.cost(self)
        return self._blocks[block.name]
