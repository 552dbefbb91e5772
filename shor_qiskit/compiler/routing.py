"""Transpile one circuit in several ways, for the caller to keep the best."""

from collections.abc import Iterator
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit.transpiler import Target, TranspilerError, generate_preset_pass_manager

from shor_qiskit.compiler.device import best_line, best_regions, coupler_costs, working_part

ALL_TO_ALL_BASIS = ("cz", "sx", "rz", "x")
# Searching stops after about this many instructions have been routed in all.
_ROUTING_BUDGET = 20_000
_MOST_TRIALS = 12
# Each takes about as long to transpile as this many plain gates.
_WEIGHTS = {"if_else": 20, "ccx": 20, "cp": 6}


def translate(circuit: QuantumCircuit, seed: int) -> QuantumCircuit:
    """Translate and optimise for a machine on which any two qubits may interact."""
    # With routing off, swaps stay in the circuit and every qubit keeps its place.
    return _transpile(circuit, seed, basis_gates=list(ALL_TO_ALL_BASIS), routing_method="none")


def lay_on_line(circuit: QuantumCircuit, target: Target, seed: int) -> Iterator[QuantumCircuit]:
    """Place a circuit that needs only a line along the device's best one, if there is one."""
    if target.build_coupling_map() is None:
        return
    working = working_part(target)
    if (line := best_line(working, circuit.num_qubits)) is not None:
        yield _transpile(circuit, seed, target=working, initial_layout=line, routing_method="none")


def route(circuit: QuantumCircuit, target: Target, seed: int) -> Iterator[QuantumCircuit]:
    """Route a lowered circuit in the best regions and over the whole chip, with fresh seeds."""
    if target.build_coupling_map() is None:
        yield _transpile(circuit, seed, target=target, routing_method="none")
        return
    working = working_part(target)
    if not coupler_costs(working):
        raise TranspilerError("its calibration shows no working coupler")
    size = 1 + sum(_WEIGHTS.get(name, 1) * count for name, count in circuit.count_ops().items())
    trials = max(1, min(_MOST_TRIALS, _ROUTING_BUDGET // size))
    regions = best_regions(working, circuit.num_qubits, (trials + 1) // 2)
    for trial in range(trials):
        confined = trial % 3 < 2 and regions
        part = working_part(target, regions[trial % len(regions)]) if confined else working
        yield _transpile(circuit, seed + trial, target=part)


def _transpile(circuit: QuantumCircuit, seed: int, **options: Any) -> QuantumCircuit:
    manager = generate_preset_pass_manager(
        optimization_level=2,
        seed_transpiler=seed,
        # A circuit that measures nothing may be a part of another, with any input.
        qubits_initially_zero=circuit.num_clbits > 0,
        **options,
    )
    return manager.run(circuit)
