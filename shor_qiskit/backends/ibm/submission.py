"""Sending one job, once."""

import hashlib
import json
import logging
from contextlib import ExitStack, suppress
from dataclasses import replace
from typing import Any

from qiskit.circuit import QuantumCircuit
from qiskit_ibm_runtime import Sampler

from shor_qiskit.backends.ibm import records, tracking
from shor_qiskit.backends.ibm.failures import RejectedError
from shor_qiskit.backends.ibm.preflight import placed_instructions
from shor_qiskit.backends.ibm.records import Record
from shor_qiskit.backends.ibm.retrieval import how_to_recover
from shor_qiskit.backends.ibm.service import Connection
from shor_qiskit.errors import InputError, ServiceError

logger = logging.getLogger(__name__)

_IF_IT_ARRIVED = "The job may have reached IBM: run `shor jobs`, which finds it if it did"


def request_tag(circuit: QuantumCircuit, *choices: object) -> str:
    """A tag that is the same whenever the same experiment is asked for.

    Where the metadata names the problem, the gates are left out: they change with calibration.
    """
    what: Any = [circuit.metadata.get(key) for key in ("problem", "inputs")]
    if "inputs" not in circuit.metadata:
        what = [
            (instruction.name, qubits, instruction.params if instruction.is_standard_gate() else 0)
            for instruction, qubits in placed_instructions(circuit)
        ]
    text = json.dumps([what, choices], sort_keys=True, default=str)
    return tracking.REQUEST_PREFIX + hashlib.sha256(text.encode()).hexdigest()[:15]


def open_records(request: str | None = None) -> list[Record]:
    """The submissions, of one request or of any, that may yet give a result."""
    return [r for r in records.load_all() if r.is_open and request in (None, r.request)]


def find_earlier(connection: Connection, request: str, instance: str) -> Record | None:
    """A job for the same request that is live, or done and not yet fetched here."""
    earlier = open_records(request)
    for job in connection.tagged(request, instance, pending=True):
        # Sent from another machine, or its record is lost, or a stray duplicate.
        if (tag := tracking.tag_of(job)) not in (record.tag for record in earlier):
            earlier.append(records.load(tag) or tracking.rebuild(connection, job))
    for record in earlier:
        record, job = tracking.settle(connection, record)
        if job is not None and record.is_open:
            return record
    return None


def send(
    connection: Connection, sampler: Sampler, circuit: QuantumCircuit, draft: Record, again: bool
) -> tuple[Record, bool]:
    """Record the job and send it; also says whether another process had sent it meanwhile."""
    request = str(draft.request)
    with ExitStack() as stack:
        try:
            stack.enter_context(records.lock("send"))
            if not again:
                if earlier := find_earlier(connection, request, draft.instance):
                    return earlier, True
                # Should an unanswered attempt turn up after all, its tag marks it as a duplicate.
                unanswered = (r.tag for r in open_records(request) if r.job_id is None)
                draft = replace(draft, tag=next(unanswered, draft.tag))
            records.save(draft)
        except OSError as error:
            raise InputError(f"nothing was sent: {records.cannot_write(error)}") from error
        try:
            return _post(connection, sampler, circuit, draft), False
        except KeyboardInterrupt:
            # The client may have been between retries, with several copies already queued.
            record = records.load(draft.tag) or draft
            with suppress(ServiceError, KeyboardInterrupt):
                record, _ = tracking.settle(connection, record)
            advice = how_to_recover(record) if record.job_id else _IF_IT_ARRIVED
            raise KeyboardInterrupt(advice) from None


def _post(
    connection: Connection, sampler: Sampler, circuit: QuantumCircuit, record: Record
) -> Record:
    environment = sampler.options.environment
    environment.job_tags = [*environment.job_tags, tracking.PROJECT_TAG, record.tag, record.request]
    circuit = circuit.copy()
    circuit.metadata = record.metadata
    logger.info("Sending the job to %s", record.backend)
    try:
        with connection.calls("send the job"):
            job = sampler.run([circuit], shots=record.shots)
    except ServiceError as failure:
        return _after_failure(connection, record, failure)
    job_id = records.check_job_id(job.job_id())
    record = records.try_to_save(replace(record, job_id=job_id, status="QUEUED"))
    try:
        record, _ = tracking.settle(connection, record)
    except ServiceError as error:
        logger.warning("the job was sent; run `shor jobs` to check for duplicates (%s)", error)
    return record


def _after_failure(connection: Connection, record: Record, failure: ServiceError) -> Record:
    """A request that failed may still have made a job. Nothing is ever sent again from here."""
    try:
        record, job = tracking.settle(connection, record)
    except ServiceError:
        raise ServiceError(f"{failure}. {_IF_IT_ARRIVED}") from None
    if job is None:
        certain = isinstance(failure, RejectedError)
        advice = "No job was made" if certain else "IBM lists no job from this attempt"
        raise ServiceError(f"{failure}. {advice}, and the same command is safe to repeat")
    logger.warning("IBM Quantum's reply was lost, but the job arrived as %s", record.job_id)
    return record
