"""Matching records with IBM's jobs, so that a submission has one live job and it can be found.

A job is posted once, but something on the way might repeat the request. All copies carry the
submission's tag, so listing by the tag finds them.
"""

import logging
import re
import secrets
from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from shor_qiskit.backends.ibm import records, remote
from shor_qiskit.backends.ibm.failures import TemporaryError
from shor_qiskit.backends.ibm.records import GONE, NOT_SENT, Record
from shor_qiskit.backends.ibm.remote import RemoteJob
from shor_qiskit.backends.ibm.service import Connection
from shor_qiskit.errors import ServiceError

logger = logging.getLogger(__name__)

PROJECT_TAG = "shor-qiskit"
REQUEST_PREFIX = "shor-run-"
_SUBMISSION_TAG = re.compile(r"shor-[0-9a-f]{16}")
# Which of several copies to keep; any other status is that of a job that still waits.
_PREFERENCE = {"DONE": 0, "RUNNING": 1, "ERROR": 3, "CANCELLED": 4}
_WAITING = 2
#: Until then, a job that IBM does not show may still exist: the longest upload, and as long again.
TIME_TO_APPEAR = timedelta(minutes=10)
#: How long a job that has ended is still worth asking about.
RECENT = timedelta(days=7)


def new_tag() -> str:
    """A tag that no other submission has."""
    return f"shor-{secrets.token_hex(8)}"


def own_tag(job: RemoteJob) -> str:
    """The tag for a record of this job alone."""
    return f"shor-job-{job.id}"


def tag_of(job: RemoteJob) -> str:
    """The tag of the submission that made a job; a job sent by other means stands alone."""
    return next(filter(_SUBMISSION_TAG.fullmatch, job.tags), None) or own_tag(job)


def outline(connection: Connection, job: RemoteJob) -> Record:
    """A record of what a list says of a job, which is not what it computes."""
    request = next((tag for tag in job.tags if tag.startswith(REQUEST_PREFIX)), None)
    place = job.backend, job.instance
    return Record(tag_of(job), *place, job.created, job.status, job.id, connection.account, request)


def rebuild(connection: Connection, job: RemoteJob) -> Record:
    """A record from what IBM holds, for a job that has none here."""
    metadata = remote.submitted_metadata(connection, job)
    shots = metadata["shots"] if type(metadata.get("shots")) is int else None
    return replace(outline(connection, job), shots=shots, metadata=metadata)


def settle(
    connection: Connection, record: Record, listed: Iterable[RemoteJob] | None = None
) -> tuple[Record, RemoteJob | None]:
    """Bring a record up to date and save it, keeping the job furthest along and no other."""
    jobs = copies(connection, record, listed)
    if not jobs:
        if records.age(record.created) > TIME_TO_APPEAR:
            record = records.try_to_save(
                replace(record, status=GONE if record.job_id else NOT_SENT)
            )
        elif record.job_id:
            raise TemporaryError(
                f"IBM Quantum does not show job {record.job_id} yet; wait a minute"
            )
        return record, None
    kept, *others = sorted(
        jobs, key=lambda j: (_PREFERENCE.get(j.status, _WAITING), j.id != record.job_id, j.id)
    )
    for other in others:
        if other.is_live:
            _cancel_duplicate(connection, other, kept.id)
        elif other.status == "DONE" and other.id not in record.duplicates:
            logger.warning(
                "job %s, a duplicate of %s, has run too and can be fetched", other.id, kept.id
            )
    duplicates = sorted({*record.duplicates, *(job.id for job in others)} - {kept.id})
    record = replace(record, job_id=kept.id, status=kept.status, duplicates=duplicates)
    return records.try_to_save(record), kept


def copies(
    connection: Connection, record: Record, listed: Iterable[RemoteJob] | None = None
) -> list[RemoteJob]:
    """Every job that a submission made, as it is now. `listed` holds them, if a list is at hand."""
    known = filter(None, [record.job_id, *record.duplicates])
    jobs = {job_id: remote.look_up(connection, record.instance, job_id) for job_id in known}
    if listed is None:
        try:
            listed = remote.tagged(connection, record.instance, record.tag)
        except ServiceError as error:
            if not any(jobs.values()):
                raise
            logger.warning("going on without a check for duplicates; %s", error)
    for job in listed or ():
        if record.tag in job.tags and not jobs.get(job.id):
            jobs[job.id] = remote.look_up(connection, job.instance, job.id) or job
    return [job for job in jobs.values() if job]


def _cancel_duplicate(connection: Connection, job: RemoteJob, kept: str) -> None:
    duplicate = f"job {job.id}, a duplicate of {kept}"
    try:
        if remote.stop(connection, job):
            logger.warning("cancelled %s that was made by a repeated request", duplicate)
        else:
            logger.warning("%s, ended before it could be cancelled", duplicate)
    except ServiceError as error:
        logger.warning("%s, is still live; `shor jobs` tries again (%s)", duplicate, error)
