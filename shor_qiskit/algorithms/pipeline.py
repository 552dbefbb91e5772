"""Build, compile and run: the stages that every algorithm shares before it decodes."""

import logging
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from qiskit.circuit import QuantumCircuit

from shor_qiskit.backends.registry import find_runner
from shor_qiskit.backends.runner import Runner, RunOptions, Workload
from shor_qiskit.builders.problem import Design, Problem
from shor_qiskit.compiler.compile import compile_problem, dynamic_form
from shor_qiskit.compiler.limits import check_size
from shor_qiskit.compiler.lowering import count_gates, lower, used_qubits
from shor_qiskit.compiler.schedule import with_delays
from shor_qiskit.display import plural

logger = logging.getLogger(__name__)

NOISY_SHOTS = 1000
# A noiseless run that has not verified its answer by now never will.
MOST_ADAPTIVE_SHOTS = 64


@dataclass(frozen=True)
class Run:
    """The counts of one circuit, and all that is needed to decode and describe them."""

    counts: dict[str, int]
    backend: str
    noisy: bool
    paid: bool
    #: The circuit's metadata: `problem_from_metadata` restores the problem from it.
    metadata: Mapping[str, Any]
    job_id: str | None = None

    @property
    def shots(self) -> int:
        return sum(self.counts.values())

    @property
    def method(self) -> str | None:
        return self.metadata.get("method")

    @property
    def layout(self) -> str:
        return self.metadata["layout"]

    @property
    def qubits(self) -> int:
        """The qubits in use."""
        return self.metadata["compiled"]["qubits"]

    @property
    def gates(self) -> int:
        """The gates that were run, with every block opened."""
        return self.metadata["compiled"]["gates"]


def prepare(problem: Problem, options: RunOptions) -> tuple[Runner, QuantumCircuit]:
    """The runner that the options name, and the problem's circuit ready for it."""
    requested = Design(options.method, options.layout, options.cutoff)
    workload = Workload(problem.modulus_bits, problem.outcome_bits)
    runner = find_runner(options, workload)
    method, layout = runner.choose(workload)
    if requested.layout == "auto" and len(problem.layouts) == 1:
        (layout,) = problem.layouts
    logger.info("Building the circuit")
    if runner.device is not None:
        design = Design(method, layout, options.cutoff)
        circuit = compile_problem(problem, runner.device, design).circuit
        if runner.takes == "delays":
            circuit = with_delays(circuit, runner.device.target)
        return runner, circuit
    check_size(problem, method, lowered=runner.takes != "blocks")
    circuit = dynamic_form(problem.circuit(Design(method, layout, options.cutoff, "simulation")))
    if runner.takes != "blocks":
        circuit = lower(circuit)
    circuit.metadata["compiled"] = {
        "qubits": len(used_qubits(circuit)),
        "gates": count_gates(circuit).total(),
    }
    return runner, circuit


def run_problem(
    problem: Problem, options: RunOptions, enough: Callable[[dict[str, int]], bool]
) -> Run:
    """Run a problem's circuit.

    Without `options.shots`, a noiseless simulator takes shots until `enough(counts)` holds.
    """
    runner, circuit = prepare(problem, options)
    adaptive = options.shots is None and not runner.noisy and not runner.paid
    first_batch = 1 if runner.draws_afresh else MOST_ADAPTIVE_SHOTS
    batch = first_batch if adaptive else options.shots or NOISY_SHOTS
    counts: Counter[str] = Counter()
    while True:
        logger.info("Running %s on %s", plural(batch, "shot"), runner.name)
        samples = runner.sample(circuit, batch)
        counts.update(samples.counts)
        batch = counts.total()
        if not adaptive or batch >= MOST_ADAPTIVE_SHOTS or enough(dict(counts)):
            break
    return Run(
        dict(sorted(counts.items())),
        runner.name,
        runner.noisy,
        runner.paid,
        circuit.metadata,
        samples.job_id,
    )
