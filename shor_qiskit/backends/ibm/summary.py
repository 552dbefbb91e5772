"""What the user is shown before a job is sent, and the question."""

import logging
from collections.abc import Mapping
from typing import Any

from shor_qiskit.backends.ibm import records
from shor_qiskit.backends.ibm.options import IBMOptions
from shor_qiskit.checks import option, printable
from shor_qiskit.display import plural
from shor_qiskit.errors import InputError
from shor_qiskit.facts import Facts

logger = logging.getLogger(__name__)

# Always shown by the command line, unlike progress.
NOTICE = 25


def describe_queue(status: Mapping[str, Any]) -> str:
    """A device and its queue, from IBM's status of it."""
    state = status["status_msg"] if status["operational"] else "offline"
    paused = "" if state == "active" else f"; {state} now, so the job will wait"
    return f"{status['backend_name']}, queue length {status['pending_jobs']:,}{paused}"


def describe_size(facts: Facts, shots: int) -> str:
    """How much is to be run."""
    sizes = {"qubits": facts.qubits, "two-qubit gates": facts.two_qubit_gates}
    taken = plural(shots, "shot") + f" among {plural(len(facts.offsets), 'offset')}" * bool(
        facts.offsets
    )
    return ", ".join([*(f"{n:,} {noun}" for noun, n in sizes.items() if n), taken])


def confirm(rows: dict[str, str], options: IBMOptions) -> None:
    """Show the summary with these rows, and raise `InputError` unless the user wants the job."""
    if waiting := [r.job_id for r in records.load_all() if r.is_open and r.job_id and not r.empty]:
        more = f" and {len(waiting) - 1} more" * (len(waiting) > 1)
        rows = rows | {"Not fetched": f"job {waiting[0]}{more}; see `shor jobs`"}
    lines = [f"  {label + ':':<13}{printable(text)}" for label, text in rows.items()]
    summary = "\n".join(["One job for IBM Quantum:", *lines])
    if options.get("yes"):
        logger.log(NOTICE, "%s", summary)
    elif (ask := options.get("confirm")) is None:
        raise InputError(
            "nothing was sent, because a job spends QPU time: pass yes=True, or confirm= a "
            "function that is given its cost and returns whether to send it"
        )
    elif not ask(summary):
        raise InputError(f"nothing was sent: answer yes when asked, or pass {option('yes', True)}")
