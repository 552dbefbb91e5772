"""Matching records with IBM's jobs, so that a submission has one live job and it can be found.

The client posts a job again after a server error, and IBM may have stored the first. All copies
carry the submission's tag, so listing by the tag finds them.
"""

import logging
import re
import secrets
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from qiskit_ibm_runtime import RuntimeJobV2
from qiskit_ibm_runtime.exceptions import RuntimeInvalidStateError

from shor_qiskit.backends.ibm import records
from shor_qiskit.backends.ibm.failures import TemporaryError, UnknownJobError
from shor_qiskit.backends.ibm.records import ENDED, GONE, NOT_SENT, Record, check_job_id
from shor_qiskit.backends.ibm.service import Connection
from shor_qiskit.errors import ServiceError

logger = logging.getLogger(__name__)

PROJECT_TAG = "shor-qiskit"
REQUEST_PREFIX = "shor-run-"
_SUBMISSION_TAG = re.compile(r"shor-[0-9a-f]{16}")
# Which of several copies to keep; any other status is that of a job that still waits.
_PREFERENCE = {"DONE": 0, "RUNNING": 1, "ERROR": 3, "CANCELLED": 4}
_WAITING = 2
# A job that IBM has only just accepted is not gone, whatever its look-up says.
TIME_TO_APPEAR = timedelta(minutes=1)


def new_tag() -> str:
    """A tag that no other submission has."""
    return f"shor-{secrets.token_hex(8)}"


def timestamp(moment: datetime | None = None) -> str:
    """A time, by default now, as records hold it."""
    return (moment or datetime.now(UTC)).astimezone(UTC).isoformat(timespec="milliseconds")


def own_tag(job: RuntimeJobV2) -> str:
    """The tag for a record of this job alone."""
    return f"shor-job-{check_job_id(job.job_id())}"


def tag_of(job: RuntimeJobV2) -> str:
    """The tag of the submission that made a job; a job sent by other means stands alone."""
    return next(filter(_SUBMISSION_TAG.fullmatch, job.tags or ()), None) or own_tag(job)


def rebuild(connection: Connection, job: RuntimeJobV2) -> Record:
    """A record from what IBM holds, for a job that has none here."""
    with connection.calls(f"read job {job.job_id()}"):
        metadata = _submitted_metadata(job.inputs)
        shots = metadata.get("shots")
        return Record(
            tag=tag_of(job),
            backend=job.backend().name,
            instance=job.instance or connection.service.active_instance(),
            created=timestamp(job.creation_date),
            status=job.status(),
            job_id=check_job_id(job.job_id()),
            account=connection.account,
            request=next((tag for tag in job.tags or () if tag.startswith(REQUEST_PREFIX)), None),
            shots=shots if type(shots) is int else None,
            metadata=metadata,
        )


def settle(connection: Connection, record: Record) -> tuple[Record, RuntimeJobV2 | None]:
    """Bring a record up to date and save it, keeping the job furthest along and no other."""
    jobs = copies(connection, record)
    if not jobs:
        if record.job_id and record.created > timestamp(datetime.now(UTC) - TIME_TO_APPEAR):
            raise TemporaryError(
                f"IBM Quantum does not show job {record.job_id} yet; wait a minute"
            )
        status = NOT_SENT if record.job_id is None else GONE
        return records.try_to_save(replace(record, status=status)), None
    with connection.calls("read the job's status"):
        statuses = {job_id: job.status() for job_id, job in jobs.items()}
    kept, *others = sorted(
        jobs, key=lambda id_: (_PREFERENCE.get(statuses[id_], _WAITING), id_ != record.job_id, id_)
    )
    for other in others:
        if statuses[other] not in ENDED:
            _cancel_duplicate(connection, jobs[other], kept)
        elif statuses[other] == "DONE" and other not in record.duplicates:
            logger.warning("job %s, a duplicate of %s, has run too and can be fetched", other, kept)
    record = replace(record, job_id=kept, status=statuses[kept], duplicates=sorted(others))
    return records.try_to_save(record), jobs[kept]


def copies(connection: Connection, record: Record) -> dict[str, RuntimeJobV2]:
    """Every job that a submission made, by id."""
    listed = connection.tagged(record.tag, record.instance)
    jobs = {check_job_id(job.job_id()): job for job in listed}
    if record.job_id is not None and record.job_id not in jobs:
        # A new job may be missing from the list for a while.
        with suppress(UnknownJobError):
            jobs[record.job_id] = connection.job(record.job_id)
    return jobs


def stop(connection: Connection, job: RuntimeJobV2) -> bool:
    """Cancel a job; False if it had already ended."""
    with connection.calls(f"cancel job {job.job_id()}"):
        try:
            if job.status() in ENDED:
                return False
            job.cancel()
        except RuntimeInvalidStateError:
            return False
    return True


def _cancel_duplicate(connection: Connection, job: RuntimeJobV2, kept: str) -> None:
    duplicate = f"job {job.job_id()}, a duplicate of {kept}"
    try:
        if stop(connection, job):
            logger.warning("cancelled %s that was made by a repeated request", duplicate)
        else:
            logger.warning("%s, ended before it could be cancelled", duplicate)
    except ServiceError as error:
        logger.warning("%s, is still live; `shor jobs` tries again (%s)", duplicate, error)


def _submitted_metadata(inputs: Any) -> dict[str, Any]:
    """The metadata of a Sampler job's circuit; empty for any other job, or a private one."""
    try:
        program = inputs["quantum_program"]
        data = program["passthrough_data"] if type(program) is dict else program.passthrough_data
        return dict(data["post_processor"]["circuits_metadata"][0])
    except (AttributeError, LookupError, TypeError, ValueError):
        return {}
