"""A fake device: the routed circuit on Aer under its calibrated noise, on the used qubits only."""

from functools import cache
from typing import Any

from qiskit.circuit import Delay, Instruction, QuantumCircuit
from qiskit.quantum_info import Kraus
from qiskit.transpiler import Target
from qiskit_aer import AerSimulator
from qiskit_aer.noise import NoiseModel, thermal_relaxation_error
from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors

from shor_qiskit.backends.aer import (
    check_memory,
    check_time,
    passes_needed,
    run_on_aer,
    statevector_seconds,
)
from shor_qiskit.backends.devices import fake_device
from shor_qiskit.backends.runner import Runner, RunOptions, Samples, Workload
from shor_qiskit.errors import LimitError

MAX_MODULUS_BITS = 8


class NoisyRunner(Runner):
    """Gate errors, relaxation during gates and waits, and readout errors."""

    noisy = True

    def __init__(self, options: RunOptions) -> None:
        super().__init__(options)
        backend = options.backend
        self.device = fake_device(backend) if isinstance(backend, str) else backend
        self.target = self.device.target
        self.name = self.device.name
        self.takes = "delays" if options.idle_noise else "gates"

    def choose(self, workload: Workload) -> tuple[str, str]:
        if (workload.modulus_bits or 0) > MAX_MODULUS_BITS:
            raise LimitError(
                f"noise is simulated for a modulus of at most {MAX_MODULUS_BITS} bits, not "
                f"{workload.modulus_bits}; `shor compile` and `shor estimate` cost larger ones"
            )
        return super().choose(workload)

    def sample(self, circuit: QuantumCircuit, shots: int) -> Samples:
        used = sorted({circuit.find_bit(q).index for step in circuit.data for q in step.qubits})
        settings = self._settings(circuit, len(used), shots)
        target = _restrict(self.target, used)
        simulator = AerSimulator(noise_model=_noise_model(target))
        compact = _compact(circuit, used, target)
        return Samples(run_on_aer(self, simulator, compact, shots, settings))

    def _settings(self, circuit: QuantumCircuit, qubits: int, shots: int) -> dict[str, Any]:
        """A density matrix holds every error at once; a statevector draws them shot by shot."""
        branches = min(passes_needed(circuit, shots), 2**circuit.num_clbits)
        mixed = statevector_seconds(len(circuit), 2 * qubits + 1) * branches
        pure = statevector_seconds(len(circuit), qubits + 1)
        if mixed < pure * shots:
            check_memory(branches * 16 << 2 * qubits, self.options)
            check_time(mixed, 1)
            return {"method": "density_matrix", "shot_branching_enable": branches > 1}
        check_time(pure, shots)
        check_memory(16 << qubits, self.options)
        return {"method": "statevector"}


def _restrict(target: Target, used: list[int]) -> Target:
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


def _noise_model(target: Target) -> NoiseModel:
    model = NoiseModel()
    for qubits, readout in basic_device_readout_errors(target=target):
        model.add_readout_error(readout, qubits)
    for name, qubits, error in basic_device_gate_errors(target=target):
        model.add_quantum_error(error, name, qubits)
    return model


def _compact(circuit: QuantumCircuit, used: list[int], target: Target) -> QuantumCircuit:
    """The circuit on the used qubits, with each delay turned into the relaxation that it brings."""
    compact = QuantumCircuit(len(used))
    compact.add_bits(circuit.clbits)
    for register in circuit.cregs:
        compact.add_register(register)
    number = {circuit.qubits[qubit]: position for position, qubit in enumerate(used)}

    @cache
    def relaxation(qubit: int, nanoseconds: int) -> Instruction | None:
        properties = target.qubit_properties and target.qubit_properties[qubit]
        if not (properties and properties.t1 and properties.t2):
            return None
        t1, t2 = properties.t1, min(properties.t2, 2 * properties.t1)
        error = thermal_relaxation_error(t1, t2, nanoseconds * 1e-9)
        return Kraus(error.to_quantumchannel()).to_instruction()

    for step in circuit.data:
        operation, qubits = step.operation, [number[qubit] for qubit in step.qubits]
        if isinstance(operation, Delay):
            operation = relaxation(qubits[0], round(operation.duration * 1e9))
        if operation is not None:
            compact.append(operation, qubits, step.clbits, copy=False)
    return compact
