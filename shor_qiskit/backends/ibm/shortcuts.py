"""Quicker mid-circuit measurements and resets, put only into what is sent: Aer cannot run them."""

from qiskit.circuit import CircuitInstruction, Clbit, QuantumCircuit, Qubit
from qiskit.transpiler import Target

# No calibration gives the delay of feed-forward, so this is an assumption.
FEED_FORWARD_SECONDS = 1e-6
# A shorter pulse is not worth an error that is higher by more than this.
MOST_EXTRA_ERROR = 0.01


def with_shortcuts(circuit: QuantumCircuit, target: Target) -> QuantumCircuit:
    """The same routed circuit, in which the other qubits wait less for one that is reused.

    A reset measures its qubit and flips it. One that was just measured needs only the flip.
    """
    last_use = {bit: place for place, step in enumerate(circuit.data) for bit in step.qubits}
    # A bit that is fed forward anyway costs nothing more to test.
    tested = {bit for step in circuit.data if step.is_control_flow() for bit in step.clbits}
    just_measured: dict[Qubit, Clbit] = {}
    quicker = circuit.copy_empty_like()
    for place, step in enumerate(circuit.data):
        held = [just_measured.pop(qubit, None) for qubit in step.qubits]
        if step.name not in ("measure", "reset"):
            quicker.append(step, copy=False)
            continue
        (qubit,) = step.qubits
        index = circuit.find_bit(qubit).index
        name, seconds = _quickest(target, step.name, index)
        if step.name == "measure":
            (bit,) = step.clbits
            just_measured = {q: b for q, b in just_measured.items() if b != bit} | {qubit: bit}
            name = name if bit in tested or place < last_use[qubit] else step.name
        elif held[0] in tested and seconds > FEED_FORWARD_SECONDS and "x" in target:
            with quicker.if_test((held[0], 1)):
                quicker.x(qubit)
            continue
        quicker.append(CircuitInstruction(target.operation_from_name(name), [qubit], step.clbits))
    return quicker


def _quickest(target: Target, name: str, qubit: int) -> tuple[str, float]:
    """An operation or its short form, whichever serves this qubit better, and its duration."""
    usual, short = (target[n].get((qubit,)) if n in target else None for n in (name, f"{name}_2"))
    seconds = (usual and usual.duration) or 0.0
    if usual and short and 0 < (short.duration or 0) < seconds:
        extra_error = (short.error or 0.0) - (usual.error or 0.0)
        if extra_error <= MOST_EXTRA_ERROR:
            return f"{name}_2", short.duration
    return name, seconds
