"""The problems that integers alone describe: those that can be compiled, sent and fetched."""

from pkgutil import resolve_name
from typing import Any

from shor_qiskit.algorithms.pipeline import Run
from shor_qiskit.builders.discrete_log import DiscreteLog
from shor_qiskit.builders.order_finding import OrderFinding
from shor_qiskit.builders.problem import Problem
from shor_qiskit.checks import check_choice
from shor_qiskit.errors import InputError

# Each turns a `Run` into its result from the counts and the circuit's metadata alone.
DECODERS = {
    "order": "shor_qiskit.algorithms.order:order_result",
    "dlog": "shor_qiskit.algorithms.logarithm:log_result",
}


def make_problem(
    modulus: int,
    base: int,
    *,
    phase_bits: int | None = None,
    target: int | None = None,
    order: int | None = None,
) -> Problem:
    """The problem that a user's numbers ask for: a logarithm if there is a target."""
    if target is not None:
        return DiscreteLog.checked(modulus, base, target, order, phase_bits).buildable()
    if order is not None:
        raise InputError("order is for a discrete logarithm, so it needs a target")
    return OrderFinding.checked(modulus, base, phase_bits)


def decode_run(run: Run) -> Any:
    """The result of a run of any of these problems."""
    kind = check_choice("the job's problem", run.metadata.get("problem"), DECODERS)
    return resolve_name(DECODERS[kind])(run)
