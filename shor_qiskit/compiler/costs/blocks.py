"""The exact cost of a block, with its ancillas erased by measurement."""

import operator
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache

from qiskit.circuit.library import get_standard_gate_name_mapping

from shor_qiskit.arithmetic.block import Adjoint, Block, Step, undo
from shor_qiskit.arithmetic.load import Load
from shor_qiskit.arithmetic.planned import Plan, Planned, Write
from shor_qiskit.arithmetic.qft import FourierTransform
from shor_qiskit.arithmetic.ripple import RippleAdder
from shor_qiskit.arithmetic.temporary import And
from shor_qiskit.arithmetic.windowed.addition import CarryAdder


@dataclass(frozen=True, slots=True)
class Cost:
    """Counts of gates; `Estimate` defines them. Costs add, subtract and scale."""

    toffolis: int = 0
    rotations: int = 0
    two_qubit_gates: int = 0
    measurements: int = 0

    def values(self) -> tuple[int, int, int, int]:
        """The counts, in the order of the fields."""
        return self.toffolis, self.rotations, self.two_qubit_gates, self.measurements

    def __add__(self, other: "Cost") -> "Cost":
        return Cost(*map(operator.add, self.values(), other.values()))

    def __sub__(self, other: "Cost") -> "Cost":
        return self + other * -1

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


class Counted(Block):
    """Stands in for gates that were counted and never made, and for their inverse."""

    def __init__(self, cost: Cost) -> None:
        super().__init__(f"counted_{cost.values()}", 0)
        self.cost = cost

    def inverse(self, annotated: bool = False) -> Block:
        return self


class Tally:
    """Counts blocks by walking their steps, and remembers each by its name."""

    def __init__(self) -> None:
        self._blocks: dict[str, Cost] = {}
        self._plans: dict[Plan, tuple[Cost, list[int]]] = {}

    def steps(self, steps: Iterable[Step]) -> Cost:
        """The cost of these steps together."""
        uses: Counter[str] = Counter()
        costs: dict[str, Cost] = {}
        for gate, _, _ in steps:
            name = gate if isinstance(gate, str) else gate.name
            if name not in costs:
                costs[name] = gate_cost(gate) if isinstance(gate, str) else self.block(gate)
            uses[name] += 1
        return sum((costs[name] * times for name, times in uses.items()), Cost())

    def block(self, block: Block) -> Cost:
        """The cost of one block."""
        if isinstance(block, Counted):
            return block.cost
        if block.name not in self._blocks:
            self._blocks[block.name] = self._count(block)
        return self._blocks[block.name]

    def _count(self, block: Block) -> Cost:
        match block:
            case And(erases=True):
                return MEASUREMENT + gate_cost("cz")
            case Adjoint():
                # Every AND that a block makes it also erases, so the two only change places.
                return self.block(block.block)
            case Load(measurable=True):
                return self._measured_unload(block)
            case Planned():
                fixed, entries = self._plan(block.plan)
                return fixed + gate_cost("cx") * sum(block.table[i].bit_count() for i in entries)
            case FourierTransform() if block.reach == block.num_qubits:
                return gate_cost("cp") * (block.num_qubits * (block.num_qubits - 1) // 2)
            case RippleAdder(width=width) | CarryAdder(width=width) if width > 3:
                # Each bit between the first and the last has the same gates.
                two, three = self.block(type(block)(2)), self.block(type(block)(3))
                return two + (three - two) * (width - 2)
        return self.steps(block.steps())

    def _plan(self, plan: Plan) -> tuple[Cost, list[int]]:
        if plan not in self._plans:
            fixed = self.steps(item for item in plan.items if isinstance(item, Step))
            self._plans[plan] = fixed, [i.entry for i in plan.items if isinstance(i, Write)]
        return self._plans[plan]

    def _measured_unload(self, load: Load) -> Cost:
        making, factors = load.products
        measured = signs = 0
        for qubits, term in zip(factors, load.sign_terms(), strict=True):
            measured |= term
            signs += term.bit_count() * (len(qubits) == 2)
        products = self.steps([*making, *undo(making)])
        return products + gate_cost("cz") * signs + MEASUREMENT * measured.bit_count()
