"""Dynamical decoupling and twirling, wherever the client can apply them to a circuit."""

from qiskit.circuit import QuantumCircuit
from qiskit.transpiler import Target
from qiskit_ibm_runtime import SamplerOptions

from shor_qiskit.backends.ibm.preflight import placed_instructions

RANDOMISATIONS = 32
# Each twirled gate adds kilobytes to the upload, and a longer circuit gives only noise anyway.
MOST_TWIRLED_GATES = 5_000


def choose_suppression(circuit: QuantumCircuit, target: Target, shots: int) -> SamplerOptions:
    """Sampler options with all the error suppression that the circuit allows."""
    options = SamplerOptions()
    if circuit.has_control_flow_op():
        return options
    options.dynamical_decoupling.enable = _can_be_scheduled(circuit, target)
    options.dynamical_decoupling.sequence_type = "XpXm"
    # Or every qubit of the chip is pulsed, used or not, and broken ones too.
    options.dynamical_decoupling.skip_reset_qubits = True
    groups = randomisations(shots)
    if groups > 1 and _measures_only_at_the_end(circuit):
        twirling = options.twirling
        twirling.enable_measure = True
        twirling.enable_gates = (
            "rzz" not in circuit.count_ops() and circuit.num_nonlocal_gates() <= MOST_TWIRLED_GATES
        )
        # The default also twirls waiting qubits. Arithmetic runs few gates at a time, so those
        # pulses would outnumber the circuit's own.
        twirling.strategy = "active"
        twirling.num_randomizations = groups
        twirling.shots_per_randomization = shots // groups
    return options


def randomisations(shots: int) -> int:
    """How many twirled circuits share the shots: a divisor, or the client would add shots.

    >>> randomisations(1000), randomisations(4096), randomisations(7), randomisations(1009)
    (25, 32, 7, 1)
    """
    divisors = (groups for groups in range(2, 2 * RANDOMISATIONS + 1) if shots % groups == 0)
    return min(divisors, key=lambda groups: abs(groups - RANDOMISATIONS), default=1)


def describe_suppression(options: SamplerOptions, circuit: QuantumCircuit) -> str:
    """What is turned on, for the summary."""
    switches = {
        "dynamical decoupling": options.dynamical_decoupling.enable,
        "gate twirling": options.twirling.enable_gates,
        "measurement twirling": options.twirling.enable_measure,
    }
    none = "none: feed-forward rules it out" if circuit.has_control_flow_op() else "none"
    return ", ".join(name for name, on in switches.items() if on) or none


def _can_be_scheduled(circuit: QuantumCircuit, target: Target) -> bool:
    uses = {(instruction.name, qubits) for instruction, qubits in placed_instructions(circuit)}
    return "delay" in target and all(
        name == "delay" or getattr(target[name].get(qubits), "duration", None) is not None
        for name, qubits in uses
    )


def _measures_only_at_the_end(circuit: QuantumCircuit) -> bool:
    measured: set[int] = set()
    for instruction, qubits in placed_instructions(circuit):
        if instruction.name.startswith("reset") or measured.intersection(qubits):
            return False
        if instruction.name.startswith("measure"):
            measured.update(qubits)
    return True
