"""What goes wrong at each instruction, from a calibration or from an Aer noise model."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from qiskit.providers import QubitProperties
from qiskit.quantum_info import PTM
from qiskit.transpiler import InstructionProperties, Target
from qiskit_aer.noise import ReadoutError
from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors

#: None stands for any qubits that have no entry of their own.
Qubits = tuple[int, ...] | None


@dataclass(frozen=True)
class Errors:
    """Aer's errors by instruction and qubits, given out as matrices."""

    gates: dict[tuple[str, Qubits], Any]
    readout: dict[Qubits, ReadoutError]
    properties: Sequence[QubitProperties | None] | None = None
    _transfers: dict[int, np.ndarray] = field(default_factory=dict)

    @classmethod
    def of_device(
        cls, target: Target, used: Collection[int], scale: float | None = None
    ) -> "Errors":
        """The calibrated errors of some of a device's qubits, with every rate times `scale`."""
        part = _restrict(target, set(used), 1.0 if scale is None else scale)
        gates = basic_device_gate_errors(target=part)
        return cls(
            {(name, tuple(qubits)): error for name, qubits, error in gates},
            {tuple(qubits): error for qubits, error in basic_device_readout_errors(target=part)},
            part.qubit_properties,
        )

    def transfer(self, name: str, qubits: Qubits) -> np.ndarray | None:
        """The Pauli transfer matrix of an instruction's error, if it has one."""
        error = self.gates.get((name, qubits), self.gates.get((name, None)))
        if error is not None and id(error) not in self._transfers:
            self._transfers[id(error)] = PTM(error.to_quantumchannel()).data.real
        return self._transfers.get(id(error))

    def confusion(self, qubit: int) -> np.ndarray:
        """Row t holds the chances of reading 0 and 1 from the state t."""
        error = self.readout.get((qubit,), self.readout.get(None))
        return np.eye(2) if error is None else error.probabilities

    def relaxation(self, qubit: int, seconds: float) -> np.ndarray:
        """The Pauli transfer matrix of a wait."""
        properties = self.properties[qubit] if self.properties else None
        if not (properties and properties.t1 and properties.t2):
            return np.eye(4)
        excited = np.exp(-seconds / properties.t1)
        coherent = np.exp(-seconds / min(properties.t2, 2 * properties.t1))
        transfer = np.diag([1, coherent, coherent, excited])
        transfer[3, 0] = 1 - excited
        return transfer


def _restrict(target: Target, used: set[int], scale: float) -> Target:
    """The calibrations of these qubits alone: working out a whole chip's errors is slow."""
    lifetimes = target.qubit_properties and [
        _lives(each, scale) for each in target.qubit_properties
    ]
    part = Target(num_qubits=target.num_qubits, qubit_properties=lifetimes)
    for name, calibrations in target.items():
        # A reading that is wrong more than half the time would be better than a coin again.
        worst = 0.5 if name == "measure" and scale > 1 else 1.0
        kept = {
            qubits: InstructionProperties(
                known.duration, known.error and min(worst, known.error * scale)
            )
            for qubits, known in calibrations.items()
            if qubits and known and used >= set(qubits)
        }
        if kept:
            part.add_instruction(target.operation_from_name(name), kept, name=name)
    return part


def _lives(qubit: QubitProperties | None, scale: float) -> QubitProperties | None:
    if qubit is None:
        return None
    t1, t2 = (time / scale if time and scale else None for time in (qubit.t1, qubit.t2))
    return QubitProperties(t1, t2, qubit.frequency)
