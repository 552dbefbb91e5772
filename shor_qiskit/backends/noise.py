"""Write a device's calibrated noise into a routed circuit.

Aer's cost follows the number of instructions, so each two-qubit gate is merged with the one-qubit
gates, waits and errors that lead up to it.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from qiskit.circuit import Gate, QuantumCircuit, Qubit
from qiskit.circuit.library import UnitaryGate
from qiskit.quantum_info import PTM, Kraus, PauliList, pauli_basis
from qiskit.transpiler import Target
from qiskit_aer.noise import NoiseModel, PauliError
from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors


class _Channel(NamedTuple):
    """What gates should do, and the Pauli transfer matrix of what they really do."""

    ideal: np.ndarray
    actual: np.ndarray

    def then(self, later: "_Channel") -> "_Channel":
        return _Channel(later.ideal @ self.ideal, later.actual @ self.actual)


_NOTHING = _Channel(np.eye(2), np.eye(4))


class DeviceNoise:
    """The noise of some of a device's qubits, renumbered from 0.

    With `twirled`, each merged error becomes the Pauli error of the same fidelity, which a
    statevector shot can draw without reading the state.
    """

    def __init__(self, target: Target, used: Sequence[int], *, twirled: bool) -> None:
        self.used = used
        self.twirled = twirled
        self.target = _restrict(target, used)
        self.errors = {
            (name, tuple(qubits)): PTM(error.to_quantumchannel()).data.real
            for name, qubits, error in basic_device_gate_errors(target=self.target)
        }

    def readout(self) -> NoiseModel:
        """The errors that act on classical bits, which a circuit cannot hold."""
        model = NoiseModel()
        for qubits, error in basic_device_readout_errors(target=self.target):
            model.add_readout_error(error, qubits)
        return model

    def apply(self, circuit: QuantumCircuit) -> QuantumCircuit:
        """The circuit on the used qubits alone, with every other error written in."""
        noisy = QuantumCircuit(
            [circuit.qubits[q] for q in self.used], circuit.clbits, *circuit.cregs
        )
        self._write(circuit, noisy, dict(zip(noisy.qubits, range(len(self.used)), strict=True)))
        return noisy

    def _write(
        self, source: QuantumCircuit, noisy: QuantumCircuit, number: dict[Qubit, int]
    ) -> None:
        pending: dict[Qubit, _Channel] = {}
        for step in source.data:
            operation, qubits = step.operation, tuple(number[qubit] for qubit in step.qubits)
            error = self.errors.get((step.name, qubits))
            if step.name == "delay":
                channel = _Channel(_NOTHING.ideal, self._relaxation(qubits[0], operation.duration))
            elif isinstance(operation, Gate):
                unitary = operation.to_matrix()
                actual = _transfer(unitary)
                channel = _Channel(unitary, actual if error is None else error @ actual)
            else:
                self._flush(noisy, pending, step.qubits)
                if step.is_control_flow():
                    branches = [block.copy_empty_like() for block in operation.blocks]
                    for block, branch in zip(operation.blocks, branches, strict=True):
                        self._write(block, branch, dict(zip(block.qubits, qubits, strict=True)))
                    operation = operation.replace_blocks(branches)
                noisy.append(operation, step.qubits, step.clbits, copy=False)
                if error is not None:
                    pending[step.qubits[0]] = _Channel(_NOTHING.ideal, error)
                continue
            before = [pending.pop(qubit, _NOTHING) for qubit in step.qubits]
            if len(before) == 1:
                pending[step.qubits[0]] = before[0].then(channel)
            else:
                both = _Channel(*map(np.kron, before[1], before[0]))
                self._emit(noisy, both.then(channel), step.qubits)
        self._flush(noisy, pending, list(pending))

    def _relaxation(self, qubit: int, seconds: float) -> np.ndarray:
        properties = self.target.qubit_properties and self.target.qubit_properties[qubit]
        if not (properties and properties.t1 and properties.t2):
            return _NOTHING.actual
        excited = np.exp(-seconds / properties.t1)
        coherent = np.exp(-seconds / min(properties.t2, 2 * properties.t1))
        transfer = np.diag([1, coherent, coherent, excited])
        transfer[3, 0] = 1 - excited
        return transfer

    def _flush(
        self, noisy: QuantumCircuit, pending: dict[Qubit, _Channel], qubits: Sequence[Qubit]
    ) -> None:
        for qubit in qubits:
            if qubit in pending:
                self._emit(noisy, pending.pop(qubit), [qubit])

    def _emit(self, noisy: QuantumCircuit, channel: _Channel, qubits: Sequence[Qubit]) -> None:
        if not self.twirled:
            noisy.append(Kraus(PTM(channel.actual)).to_instruction(), qubits, copy=False)
            return
        paulis, _, signs = _paulis(len(qubits))
        fidelities = (channel.actual * _transfer(channel.ideal)).sum(axis=1)
        weights = (signs @ fidelities).clip(0)
        noisy.append(UnitaryGate(channel.ideal, check_input=False), qubits, copy=False)
        noisy.append(PauliError(paulis, weights / weights.sum()), qubits, copy=False)


@cache
def _paulis(num_qubits: int) -> tuple[PauliList, np.ndarray, np.ndarray]:
    """The Paulis, their matrices, and +1 or −1 for each pair that commutes or does not."""
    paulis = pauli_basis(num_qubits)
    signs = np.array([np.where(paulis.commutes(pauli), 1, -1) for pauli in paulis])
    return paulis, paulis.to_matrix(array=True), signs


def _transfer(unitary: np.ndarray) -> np.ndarray:
    """Qiskit's `PTM` of a unitary, without its overhead on each of many thousand gates."""
    size = len(unitary)
    matrices = _paulis(size.bit_length() - 1)[1]
    turned = (unitary @ matrices @ unitary.conj().T).reshape(size**2, -1)
    return (matrices.reshape(size**2, -1).conj() @ turned.T).real / size


def _restrict(target: Target, used: Sequence[int]) -> Target:
    """The calibrations of these qubits alone, renumbered from 0."""
    number = {qubit: position for position, qubit in enumerate(used)}
    properties = target.qubit_properties and [target.qubit_properties[qubit] for qubit in used]
    part = Target(num_qubits=len(used), qubit_properties=properties)
    for name, calibrations in target.items():
        kept = {
            tuple(number[qubit] for qubit in qubits): calibration
            for qubits, calibration in calibrations.items()
            if qubits and calibration and number.keys() >= set(qubits)
        }
        if kept:
            part.add_instruction(target.operation_from_name(name), kept, name=name)
    return part
