"""Route a circuit on a few shapes of patch, and put each where the calibration suits it best."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import rustworkx
from qiskit.circuit import QuantumCircuit
from qiskit.transpiler import Target

from shor_qiskit.arithmetic.parts.block import Step, append_steps
from shor_qiskit.arithmetic.parts.disk_cache import digest, remembered
from shor_qiskit.arithmetic.routing.order import TWO_QUBIT, Operation
from shor_qiskit.arithmetic.routing.patches import Patch, patch_graph, patch_of
from shor_qiskit.arithmetic.routing.replay import Routed, replay
from shor_qiskit.arithmetic.routing.router import MAX_COUPLERS, Route, find_route
from shor_qiskit.compiler.device import coupler_costs, decay_rate, error_of, layer_seconds
from shor_qiskit.qiskit_private import append_unchecked

MAX_QUBITS, MAX_GATES = 36, 20_000
#: States at all levels of one search, the most at any level, and the shapes that are tried.
_EFFORTS = {"low": (50_000, 32, 1), "default": (400_000, 1024, 4), "high": (8_000_000, 8192, 8)}
_MOST_PLACES = 4000
# Every shape is first tried with this share of the states.
_TRIAL_SHARE = 1 / 8


def suits(circuit: QuantumCircuit) -> bool:
    """Whether a lowered circuit is small enough, and has only operations that the router takes."""
    return (
        circuit.num_qubits <= MAX_QUBITS
        and 0 < circuit.num_nonlocal_gates() <= MAX_GATES
        and all(len(step.qubits) == 1 or step.name in TWO_QUBIT for step in circuit.data)
    )


def placements(
    circuit: QuantumCircuit, target: Target, seed: int, effort: str
) -> Iterator[tuple[QuantumCircuit, list[int], list[int]]]:
    """The circuit routed, the device's qubit for each of its own, and where each of those ends.

    It must start from zeros. Nothing comes if no part of the device is large enough.
    """
    costs = coupler_costs(target, wait=0.0)
    if not costs:
        return
    states, widest, tries = _EFFORTS[effort]
    operations = [
        Operation(
            step.name,
            [circuit.find_bit(qubit).index for qubit in step.qubits],
            [~circuit.find_bit(clbit).index for clbit in step.clbits],
        )
        for step in circuit.data
    ]
    width = min(widest, states // circuit.num_nonlocal_gates())

    fingerprint, errors = digest(repr(operations)), _Errors(costs, target)

    def routed_on(patch: Patch, width: float) -> tuple[float, list[int], Patch, Route]:
        def search() -> tuple[Route, _Load]:
            route = find_route(operations, patch, max(8, int(width)), seed, zeros=-1)
            return route, _load(replay(operations, patch, route), patch)

        route, load = remembered(search, "route", fingerprint, patch, width, seed)
        return *errors.best_place(patch, _Load(*load)), patch, Route(*route)

    shapes = _shapes(errors.chip, circuit.num_qubits)[:tries]
    if trials := [routed_on(patch, width * _TRIAL_SHARE) for patch in shapes]:
        _, place, patch, route = min(best := min(trials), routed_on(best[2], width))
        routed = replay(operations, patch, route)
        yield _rebuilt(circuit, routed), [place[node] for node in route.start], routed.end


def _shapes(chip: rustworkx.PyGraph, size: int) -> list[Patch]:
    """The shapes of the `size` qubits nearest to each one, the most compact first."""
    couplers = list(chip.edge_list())
    distances = rustworkx.distance_matrix(chip, null_value=np.inf)
    found: dict[tuple[float, ...], Patch] = {}
    for row in distances:
        nodes = np.argsort(row, kind="stable")[:size]
        patch = patch_of(nodes.tolist(), couplers)
        if len(nodes) == size and row[nodes[-1]] < np.inf and len(patch) <= MAX_COUPLERS:
            remoteness = rustworkx.distance_matrix(patch_graph(patch)).sum(axis=1)
            found.setdefault((remoteness.sum(), *sorted(remoteness)), patch)
    return [found[key] for key in sorted(found)]


class _Load(NamedTuple):
    """The gates on each coupler of a patch, the readings of each node, and the two-qubit depth."""

    gates: list[int]
    readings: list[int]
    depth: int


def _load(routed: Routed, patch: Patch) -> _Load:
    gates, readings, depth = (
        dict.fromkeys(patch, 0),
        [0] * len(routed.start),
        [0] * len(routed.start),
    )
    for _, name, on in routed.operations:
        if len(on) == 2:
            count = 2 if name == "swap" else 1
            gates[min(on), max(on)] += count
            depth[on[0]] = depth[on[1]] = max(depth[on[0]], depth[on[1]]) + count
        readings[on[0]] += name in ("measure", "reset")
    return _Load(list(gates.values()), readings, max(depth))


class _Errors:
    """A device's errors for each gate, reading and wait."""

    def __init__(self, costs: dict[int, dict[int, float]], target: Target) -> None:
        self.chip = patch_graph(tuple((a, b) for a in costs for b in costs[a] if a < b))
        qubits = range(len(self.chip))
        self.gate = np.array([[costs.get(a, {}).get(b, 0.0) for b in qubits] for a in qubits])
        self.reading = np.array([error_of(target, "measure", (qubit,)) for qubit in qubits])
        self.wait = layer_seconds(target) * np.array([decay_rate(target, q) for q in qubits])

    def best_place(self, patch: Patch, load: _Load) -> tuple[float, list[int]]:
        """The least error to expect, and the qubit for each node that gives it."""
        matches = rustworkx.vf2_mapping(self.chip, patch_graph(patch), subgraph=True, induced=False)
        places = np.array([sorted(m, key=m.__getitem__) for m in islice(matches, _MOST_PLACES)])
        first, second = np.array(patch).T
        errors = self.gate[places[:, first], places[:, second]] @ load.gates
        errors += self.reading[places] @ load.readings + load.depth * self.wait[places].sum(axis=1)
        return errors.min(), places[errors.argmin()].tolist()


def _rebuilt(circuit: QuantumCircuit, routed: Routed) -> QuantumCircuit:
    """Each qubit stands for the node that it starts on."""
    qubit_on = dict(zip(routed.start, circuit.qubits, strict=True))
    rebuilt = circuit.copy_empty_like()
    for index, name, nodes in routed.operations:
        qubits = [qubit_on[node] for node in nodes]
        if index is None:
            append_steps(rebuilt, [Step(name, range(len(qubits)))], qubits)
        else:
            append_unchecked(rebuilt, circuit.data[index].replace(qubits=qubits))
    return rebuilt
