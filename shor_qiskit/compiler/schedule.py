"""When the instructions of a routed circuit run, and what errors that should bring.

Everything runs as late as it can, so a qubit waits in |0⟩ until it is needed. A conditional takes
as long as its longest branch; the latency of feed-forward is in no calibration, so it counts as 0.
"""

import math
from collections import defaultdict
from functools import cache
from typing import NamedTuple

from qiskit.circuit import Bit, QuantumCircuit
from qiskit.transpiler import Target

from shor_qiskit.compiler.device import decay_rate, error_of
from shor_qiskit.qiskit_private import append_unchecked


class Schedule(NamedTuple):
    """The timing of a routed circuit, in seconds."""

    duration: float
    #: For an instruction's index, how long each of its qubits then waits for its next one.
    waits: dict[int, list[tuple[int, float]]]
    #: −ln of the chance that no gate or measurement fails.
    gate_risk: float
    #: The same for waiting qubits, whether or not they hold anything at the time.
    idle_risk: float

    @property
    def risk(self) -> float:
        """−ln of the chance of no error at all."""
        return self.gate_risk + self.idle_risk


def schedule(circuit: QuantumCircuit, target: Target) -> Schedule:
    """Time a circuit whose qubit i is the device's qubit i."""
    index = {qubit: position for position, qubit in enumerate(circuit.qubits)}

    @cache
    def calibration(name: str, qubits: tuple[int, ...]) -> tuple[float, float]:
        properties = target[name].get(qubits) if name in target else None
        risk = -math.log1p(-min(error_of(target, name, qubits), 1 - 1e-9))
        return (properties and properties.duration) or 0.0, risk

    def branch(block: QuantumCircuit, qubits: tuple[int, ...]) -> tuple[float, float]:
        outer = dict(zip(block.qubits, qubits, strict=True))
        costs = [calibration(i.name, tuple(outer[q] for q in i.qubits)) for i in block.data]
        return sum(cost[0] for cost in costs), sum(cost[1] for cost in costs)

    # Seconds from the start of each wire's next instruction to the end of the circuit.
    remaining: dict[int | Bit, float] = {}
    waits: defaultdict[int, list[tuple[int, float]]] = defaultdict(list)
    waited: defaultdict[int, float] = defaultdict(float)
    gate_risk = 0.0
    for position in reversed(range(len(circuit.data))):
        instruction = circuit.data[position]
        qubits = tuple([index[qubit] for qubit in instruction.qubits])
        if instruction.is_control_flow():
            seconds, risk = max(branch(block, qubits) for block in instruction.operation.blocks)
        else:
            seconds, risk = calibration(instruction.name, qubits)
        gate_risk += risk
        wires = (*qubits, *instruction.clbits)
        end = max([remaining.get(wire, 0.0) for wire in wires], default=0.0)
        for qubit in qubits:
            if (wait := end - remaining.get(qubit, end)) > 1e-12:
                waits[position].append((qubit, wait))
                waited[qubit] += wait
        for wire in wires:
            remaining[wire] = end + seconds
    idle_risk = sum(wait * decay_rate(target, qubit) for qubit, wait in waited.items())
    return Schedule(max(remaining.values(), default=0.0), dict(waits), gate_risk, idle_risk)


def with_delays(circuit: QuantumCircuit, target: Target) -> QuantumCircuit:
    """The circuit with a delay wherever a qubit waits. Unlike Qiskit's, it allows feed-forward."""
    waits = schedule(circuit, target).waits
    padded = circuit.copy_empty_like()
    for position, instruction in enumerate(circuit.data):
        append_unchecked(padded, instruction)
        for qubit, seconds in waits.get(position, ()):
            padded.delay(seconds, qubit, unit="s")
    return padded
