"""Build, compile and run: the stages that every algorithm shares before it decodes."""

import logging
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from qiskit.circuit import QuantumCircuit

from shor_qiskit.backends.ibm.options import NOISY_SHOTS
from shor_qiskit.backends.runner import Runner
from shor_qiskit.backends.table import Options, find_backend
from shor_qiskit.builders.problem import Design, Problem
from shor_qiskit.compiler.compile import Compiled
from shor_qiskit.compiler.erasure import dynamic_form
from shor_qiskit.compiler.lowering import count_gates, lower, used_qubits
from shor_qiskit.compiler.schedule import with_delays
from shor_qiskit.compiler.size import check_size
from shor_qiskit.display import plural
from shor_qiskit.errors import InputError
from shor_qiskit.facts import Facts
from shor_qiskit.pipeline.design import choose_runner, compile_problem
from shor_qiskit.pipeline.run import Run

logger = logging.getLogger(__name__)

# A noiseless run that has not verified its answer by now never will.
MOST_ADAPTIVE_SHOTS = 64


def prepare(problem: Problem, options: Options) -> tuple[Runner, QuantumCircuit, Facts]:
    """The runner that the options name, and the problem's circuit ready for it."""
    runner, design, workload = choose_runner(problem, options)
    logger.info("Building the circuit")
    if runner.device is not None:
        compiled = _compile_for(runner, problem, design)
        circuit, facts = compiled.circuit, compiled.facts
        if runner.takes == "delays":
            circuit = with_delays(circuit, runner.device.target)
        return runner, circuit, facts
    check_size(problem, design.method, lowered=runner.takes != "blocks")
    circuit = dynamic_form(problem.circuit(design))
    if runner.takes != "blocks":
        circuit = lower(circuit)
    qubits, gates = len(used_qubits(circuit)), count_gates(circuit).total()
    built = Facts.stored_in(circuit.metadata)
    return runner, circuit, replace(built, style=workload.style, qubits=qubits, gates=gates)


def _compile_for(runner: Runner, problem: Problem, design: Design) -> Compiled:
    """Compile for the runner's device, or the next that it offers if the circuit does badly."""
    while True:
        try:
            compiled = compile_problem(problem, runner.device, design)
        except InputError:
            if not runner.try_another_device(None):
                raise
        else:
            if not runner.try_another_device(compiled.facts):
                return compiled


def run_problem(
    problem: Problem, options: Options, decode: Callable[[dict[int, Any]], object]
) -> Run:
    """Run a problem. Without a number of shots, a simulator stops once `decode` is not None."""
    runner, circuit, facts = prepare(problem, options)
    adaptive = options.get("shots") is None and not runner.noisy and not runner.paid
    first_batch = 1 if runner.draws_afresh else MOST_ADAPTIVE_SHOTS
    batch = first_batch if adaptive else options.get("shots") or NOISY_SHOTS
    counts: Counter[str] = Counter()
    while True:
        logger.info("Running %s on %s", plural(batch, "shot"), runner.name)
        samples = runner.sample(circuit, batch, facts)
        counts.update(samples.counts)
        run, batch = (
            Run.of_counts(dict(sorted(counts.items())), problem.outcome_bits),
            counts.total(),
        )
        if not adaptive or batch >= MOST_ADAPTIVE_SHOTS or decode(run.outcomes) is not None:
            break
    facts = samples.facts or facts
    return run.made_by(runner.name, facts, samples.job_id, noisy=runner.noisy, paid=runner.paid)


def refuse_paid(options: Options, missing: str) -> None:
    """Stop work of several circuits before the first, if each would be a paid job."""
    if options["backend"] != "auto" and find_backend(options["backend"]).runner()(options).paid:
        raise InputError(f"without {missing}, this takes several paid jobs; give it, to send one")
