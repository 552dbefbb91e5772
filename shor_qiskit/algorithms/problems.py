"""The problems that integers alone describe: those that can be compiled, sent and fetched."""

from pkgutil import resolve_name
from typing import Any

from shor_qiskit.algorithms.pipeline import Run
from shor_qiskit.builders.discrete_log import DiscreteLog
from shor_qiskit.builders.ekera_hastad import factoring_problem
from shor_qiskit.builders.problem import Problem
from shor_qiskit.checks import brief, check_choice
from shor_qiskit.errors import InputError

# Each turns a `Run` into its result from the counts and the circuit's metadata alone.
DECODERS = {
    "order": "shor_qiskit.algorithms.order:order_result",
    "dlog": "shor_qiskit.algorithms.logarithm:log_result",
    "ekera-hastad": "shor_qiskit.algorithms.ekera_hastad:ekera_hastad_result",
}


def make_problem(
    modulus: int,
    base: int,
    *,
    phase_bits: int | None = None,
    target: int | None = None,
    order: int | None = None,
    algorithm: str = "shor",
) -> Problem:
    """The problem that a user's numbers ask for: a logarithm if there is a target."""
    if target is not None and algorithm != "shor":
        raise InputError(f"algorithm {brief(algorithm)} does not go with a logarithm's target")
    if target is not None:
        return DiscreteLog.checked(modulus, base, target, order, phase_bits).buildable()
    if order is not None:
        raise InputError("order is for a discrete logarithm, so it needs a target")
    return factoring_problem(modulus, base, algorithm=algorithm, phase_bits=phase_bits)


def decode_run(run: Run) -> Any:
    """The result of a run of any of these problems."""
    kind = check_choice("the job's problem", run.metadata.get("problem"), DECODERS)
    return resolve_name(DECODERS[kind])(run)
