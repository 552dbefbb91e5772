"""The problem that one of our own results or circuits describes, as `make_problem` takes it."""

import inspect
from collections.abc import Mapping
from typing import Any

from shor_qiskit.algorithms.table import PROBLEMS, stored_problem
from shor_qiskit.classical.curve import Curve
from shor_qiskit.errors import InputError
from shor_qiskit.facts import Facts
from shor_qiskit.pipeline.controls import Controls

# The attribute that holds an input, where it has another name.
_ATTRIBUTES = {"order": "group_order"}
# A result's other keys hold its answer, which must come from the counts again.
_RESULT_INPUTS = ("modulus", "base", "target", "up_to_sign", "textbook", "algorithm")


def own_inputs(origin: Mapping[str, Any] | None) -> dict[str, Any]:
    """The inputs of a circuit's metadata or a result's JSON; nothing for a file of others."""
    if origin is None:
        return {}
    inputs = _of_circuit(origin) if "shor_qiskit" in origin else _of_result(origin)
    if isinstance(bits := inputs.pop("register_bits", None), list | tuple):
        # Registers of unequal sizes are those that the other inputs give by default.
        inputs["phase_bits"] = bits[0] if bits and bits[0] == bits[-1] else None
    return {name: value for name, value in inputs.items() if value}


def own_controls(origin: Mapping[str, Any] | None) -> Controls | None:
    """What was measured in a run of ours with offsets or post-selection."""
    if origin is None or "shor_qiskit" not in origin:
        return Controls.of_json(origin) if origin and "raw_counts" in origin else None
    facts, problem = Facts.stored_in(origin), stored_problem(origin)
    if problem is not None and "raw_counts" in origin and (facts.offsets or facts.work_below):
        return Controls.of_circuit(origin["raw_counts"], facts, problem.outcome_bits)
    if facts.offsets:
        raise InputError("its outcomes have offsets; decode the whole job with `shor fetch`")
    return None


def _of_circuit(metadata: Mapping[str, Any]) -> dict[str, Any]:
    problem: Any = stored_problem(metadata)
    if problem is None:
        return {}
    group, *names = inspect.signature(problem.checked).parameters
    inputs = {name: getattr(problem, _ATTRIBUTES.get(name, name), None) for name in names}
    if "phase_bits" in inputs:
        inputs["register_bits"] = problem.register_bits
    algorithm = PROBLEMS[problem.kind].algorithm
    return inputs | {"modulus": getattr(problem, group), "algorithm": algorithm}


def _of_result(result: Mapping[str, Any]) -> dict[str, Any]:
    inputs = {name: result.get(name) for name in (*_RESULT_INPUTS, "register_bits")}
    if result.get("order_source") == "given":
        inputs["order"] = result.get("order")
    if curve := result.get("curve"):
        if not isinstance(curve, dict):
            raise InputError("its curve is damaged; expected p, a and b")
        name, numbers = curve.get("name"), [curve.get(letter, "") for letter in "pab"]
        inputs["modulus"] = Curve.named(name) if name else Curve(*numbers)
    return {name: tuple(v) if isinstance(v, list) else v for name, v in inputs.items()}
