"""The device that an Aer noise model describes, so that circuits use only gates that it covers."""

import logging
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.providers import BackendV2, Options
from qiskit.transpiler import InstructionProperties, Target
from qiskit_aer import AerSimulator

from shor_qiskit.backends.aer.errors import Errors, Qubits
from shor_qiskit.qiskit_private import model_errors

logger = logging.getLogger(__name__)


class TargetDevice(BackendV2):
    """Only a target to compile for; a simulator runs the circuits."""

    max_circuits = None

    def __init__(self, name: str, target: Target) -> None:
        super().__init__(name=name)
        self._target = target

    @property
    def target(self) -> Target:
        return self._target

    @classmethod
    def _default_options(cls) -> Options:
        return Options()

    def run(self, run_input: Any, **options: Any) -> None:
        raise NotImplementedError("this is only a target; run the circuit on a simulator")


def modelled_device(simulator: AerSimulator) -> BackendV2:
    """The simulator, less any gates on several qubits for which its model has no error."""
    model, offered = simulator.options.noise_model, simulator.target
    if model is None or simulator.coupling_map is not None:
        return simulator
    errors = Errors(*model_errors(model))
    widths = {name: getattr(offered.operation_from_name(name), "num_qubits", 0) for name in offered}
    wide = {name for name, width in widths.items() if isinstance(width, int) and width > 1}
    covered = [
        (name, qubits) for name, qubits in errors.gates if name in wide and widths[name] == 2
    ]
    anywhere = {name for name in wide if (name, None) in errors.gates}
    if not covered or anywhere == wide:
        return simulator

    pairs = [] if any(qubits is None for _, qubits in covered) else covered
    size = 1 + max(max(qubits or ()) for _, qubits in pairs) if pairs else simulator.num_qubits
    target = Target(num_qubits=size)
    for name in offered:
        operation = offered.operation_from_name(name)
        if pairs and (name in wide or widths[name] == 1):
            places: list[tuple[int, ...]] = [(q,) for q in range(size)] if widths[name] == 1 else []
            places += [qubits for gate, qubits in pairs if gate == name and qubits]
            if rates := {qubits: _properties(errors, name, qubits) for qubits in places}:
                target.add_instruction(operation, rates, name=name)
        elif name in anywhere or name not in wide:
            target.add_instruction(operation, name=name)
    return TargetDevice(simulator.name, target)


def _properties(errors: Errors, name: str, qubits: tuple[int, ...]) -> InstructionProperties:
    """The error rate as a calibration would state it, by which qubits are chosen."""
    if name == "measure":
        return InstructionProperties(error=1 - errors.confusion(qubits[0]).trace() / 2)
    if (transfer := errors.transfer(name, qubits)) is None:
        return InstructionProperties(error=0.0)
    size = 1 << len(qubits)
    return InstructionProperties(error=max(0.0, (size - transfer.trace() / size) / (size + 1)))


def warn_of_perfect_gates(circuit: QuantumCircuit, errors: Errors) -> None:
    """Say how many gates on several qubits a user's model leaves without an error."""
    gates: list[tuple[str, Qubits]] = [
        (step.label or step.name, tuple(circuit.find_bit(qubit).index for qubit in step.qubits))
        for step in circuit.data
        if len(step.qubits) > 1 and step.is_standard_gate()
    ]
    if perfect := [gate for gate in gates if errors.transfer(*gate) is None]:
        logger.warning(
            "the noise model has no error for %d of the %d gates on several qubits, such as %s on "
            "%s, so they run perfectly and the evidence may be too good",
            len(perfect),
            len(gates),
            *perfect[0],
        )
