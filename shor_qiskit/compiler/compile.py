"""Choose a design for the target, transpile it, and keep the result with the least error."""

import logging
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from qiskit.circuit import CircuitInstruction, QuantumCircuit
from qiskit.providers import BackendV2
from qiskit.synthesis import synth_qft_line
from qiskit.transpiler import Target, TranspilerError
from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPluginManager

from shor_qiskit.arithmetic.block import Block
from shor_qiskit.arithmetic.methods import method_class
from shor_qiskit.arithmetic.qft import qft_circuit
from shor_qiskit.builders.problem import Design, Problem, problem_from_metadata
from shor_qiskit.checks import brief
from shor_qiskit.compiler.device import FEED_FORWARD, has_feed_forward
from shor_qiskit.compiler.limits import check_gates, check_size
from shor_qiskit.compiler.lowering import lower
from shor_qiskit.compiler.measured import measure_ancillas
from shor_qiskit.compiler.report import Report, make_report
from shor_qiskit.compiler.routing import lay_on_line, route, translate
from shor_qiskit.compiler.schedule import schedule
from shor_qiskit.display import Displayed
from shor_qiskit.errors import InputError, LimitError

logger = logging.getLogger(__name__)

ALL_TO_ALL = "all-to-all"
# Beyond this many phase bits the full layout's QFT costs more than the waits that it saves.
_FULL_LAYOUT_UP_TO_BITS = 8
# From this size a searched multiplier can lose to one that scales, above all once it is routed.
_SCALABLE_COMPETES_FROM_BITS = 6
# A design is not tried if another has fewer gates than its own times these weights. Routing dense
# arithmetic adds at least that much, and a line runs so many gates at once that it can afford more.
_ROUTING_WEIGHT = 2.6
_LINE_WEIGHT = 0.7
_NARROW_METHODS = ("fourier", "tabulated")


@dataclass(frozen=True)
class Compiled(Displayed):
    """A transpiled circuit, its cost, and the block-level circuit that it came from."""

    circuit: QuantumCircuit
    report: Report
    logical: QuantumCircuit
    #: None for the all-to-all target.
    device: BackendV2 | None

    def to_dict(self) -> dict[str, Any]:
        """The report as JSON types."""
        return self.report.to_dict()

    def __str__(self) -> str:
        return str(self.report)


def compile_problem(
    problem: Problem, device: BackendV2 | None, design: Design, seed: int = 0
) -> Compiled:
    """Build and transpile a problem, settling whatever `design` leaves at `auto`."""
    check_size(problem, design.method)
    circuits = [problem.circuit(option) for option in _designs(problem, device, design)]
    return _best(circuits, device, seed)


def compile_given(circuit: QuantumCircuit, device: BackendV2 | None, seed: int = 0) -> Compiled:
    """Transpile any circuit. One that is just as a builder made it is built again to suit."""
    if not isinstance(circuit, QuantumCircuit):
        raise InputError(f"circuit must be a QuantumCircuit, got {brief(circuit)}")
    if "requested" in circuit.metadata and (problem := problem_from_metadata(circuit.metadata)):
        design = Design(**circuit.metadata["requested"])
        check_size(problem, design.method)
        if _unchanged(circuit, problem.circuit(design)):
            result = compile_problem(problem, device, design, seed)
            result.circuit.name = circuit.name
            result.circuit.metadata = circuit.metadata | result.circuit.metadata
            return result
    check_gates(circuit)
    if circuit.metadata.get("tuning") == "line":
        # Once changed, it may no longer fit a line.
        circuit = circuit.copy()
        del circuit.metadata["tuning"]
    return _best([circuit, *(_qft_on_line(circuit) if device else ())], device, seed)


def _designs(problem: Problem, device: BackendV2 | None, design: Design) -> Iterator[Design]:
    """The designs worth trying."""
    layouts = list(problem.layouts) if design.layout == "auto" else [design.layout]
    if device is not None and not has_feed_forward(device.target) and "full" in layouts:
        layouts = ["full"]
    elif device is None or problem.outcome_bits > _FULL_LAYOUT_UP_TO_BITS:
        layouts = layouts[:1]
    if (bits := problem.modulus_bits) is None:
        yield from (replace(design, layout=layout) for layout in layouts)
        return
    methods = [method_class(design.method, bits)]
    if design.method == "auto" and bits >= _SCALABLE_COMPETES_FROM_BITS:
        methods.append(method_class("montgomery", bits))
    for method, layout in product(dict.fromkeys(methods), layouts):
        if device is not None and "line" in method.tunings:
            yield Design(method.name, layout, design.cutoff, "line")
        yield Design(method.name, layout, design.cutoff, "all-to-all")


def _best(circuits: list[QuantumCircuit], device: BackendV2 | None, seed: int) -> Compiled:
    name = ALL_TO_ALL if device is None else device.name
    logger.info("Transpiling for %s", name)
    try:
        if device is None:
            logical, lowered = min(
                ((circuit, _lowered(circuit)) for circuit in circuits),
                key=lambda pair: pair[1].num_nonlocal_gates(),
            )
            compiled, timing = translate(lowered, seed), None
        else:
            trials = (
                (logical, routed, schedule(routed, device.target))
                for logical, routed in _routings(_runnable(circuits, device), device.target, seed)
            )
            logical, compiled, timing = min(
                trials, key=lambda trial: (trial[2].risk, trial[1].num_nonlocal_gates())
            )
    except TranspilerError as error:
        raise InputError(f"the circuit cannot be compiled for {name}: {error.message}") from error
    report = make_report(logical, compiled, name, timing)
    compiled.metadata = logical.metadata | {
        "compiled": {
            "qubits": report.qubits,
            "gates": sum(report.gates.values()),
            "two_qubit_gates": report.two_qubit_gates,
            "duration": report.duration,
            "success_probability": report.success_probability,
            "shots_for_signal": report.shots_for_signal,
            "no_signal": report.no_signal,
        }
    }
    return Compiled(compiled, report, logical, device)


def _runnable(circuits: list[QuantumCircuit], device: BackendV2) -> list[QuantumCircuit]:
    """The circuits that the device has the qubits and the instructions for."""
    missing = FEED_FORWARD.intersection(circuits[0].count_ops())
    if missing := missing.difference(device.target.operation_names):
        raise InputError(
            f"{device.name} has no {' or '.join(sorted(missing))}, which the recycled layout "
            "needs; use the layout full"
        )
    fewest = min(circuit.num_qubits for circuit in circuits)
    if fewest > (available := device.num_qubits or fewest):
        raise LimitError(
            f"the circuit needs {fewest} qubits and {device.name} has {available}; "
            + _way_to_fit(circuits[0], device)
        )
    return [circuit for circuit in circuits if circuit.num_qubits <= available]


def _way_to_fit(circuit: QuantumCircuit, device: BackendV2) -> str:
    """Name a design only if it has been built and seen to fit."""
    if (problem := problem_from_metadata(circuit.metadata)) is None:
        return "use a larger device"
    layout = "recycled" if has_feed_forward(device.target) else "full"
    for method in _NARROW_METHODS:
        with suppress(LimitError):
            check_size(problem, method)
            if (qubits := problem.circuit(Design(method, layout)).num_qubits) <= device.num_qubits:
                return f"method {method} with the layout {layout} needs {qubits}"
    return "use a larger device or a smaller N" + ", or fewer phase bits" * (layout == "full")


def _routings(
    circuits: list[QuantumCircuit], target: Target, seed: int
) -> Iterator[tuple[QuantumCircuit, QuantumCircuit]]:
    fewest: dict[tuple[str | None, str | None], int] = {}
    for logical in circuits:
        design = logical.metadata.get("method"), logical.metadata.get("tuning")
        on_line = design[1] == "line"
        lowered = _lowered(logical)
        expected = lowered.num_nonlocal_gates() * (_LINE_WEIGHT if on_line else _ROUTING_WEIGHT)
        if any(gates < expected for other, gates in fewest.items() if other != design):
            continue
        for routed in (lay_on_line if on_line else route)(lowered, target, seed):
            gates = routed.num_nonlocal_gates()
            fewest[design] = min(gates, fewest.get(design, gates))
            yield logical, routed


def dynamic_form(circuit: QuantumCircuit) -> QuantumCircuit:
    """A circuit that needs feed-forward anyway also erases its temporary ANDs by measurement."""
    return measure_ancillas(circuit) if circuit.metadata.get("layout") == "recycled" else circuit


def _lowered(circuit: QuantumCircuit) -> QuantumCircuit:
    """Qiskit's own high-level gates stay whole, for its synthesis plugins to build."""
    return lower(dynamic_form(circuit), keep=HighLevelSynthesisPluginManager().op_names())


def _unchanged(circuit: QuantumCircuit, rebuilt: QuantumCircuit) -> bool:
    def same(given: CircuitInstruction, built: CircuitInstruction) -> bool:
        if isinstance(built.operation, Block):
            return (given.name, given.qubits) == (built.name, built.qubits)
        return given == built

    return (circuit.qregs, circuit.cregs, len(circuit)) == (
        rebuilt.qregs,
        rebuilt.cregs,
        len(rebuilt),
    ) and all(map(same, circuit.data, rebuilt.data))


def _qft_on_line(circuit: QuantumCircuit) -> Iterator[QuantumCircuit]:
    """An exact `qft_circuit` again, as Qiskit synthesises it between neighbours."""
    inverse = circuit.name == "inverse_qft"
    if (inverse or circuit.name == "qft") and circuit == qft_circuit(
        circuit.num_qubits, inverse=inverse
    ):
        line = synth_qft_line(circuit.num_qubits)
        line = line.inverse() if inverse else line
        line.metadata = {"tuning": "line"}
        yield line
