"""Reaching jobs after the process that sent them is gone: by id, or all of them."""

import logging
from dataclasses import replace
from typing import Any

from qiskit_ibm_runtime import RuntimeJobV2

from shor_qiskit.backends.ibm import records, tracking
from shor_qiskit.backends.ibm.failures import NoAccountError, UnknownJobError
from shor_qiskit.backends.ibm.records import ENDED, Record
from shor_qiskit.backends.ibm.service import Connection, connect
from shor_qiskit.errors import ShorError

logger = logging.getLogger(__name__)


def locate(
    job_id: str, known: Record | None, account: Any, instance: str | None
) -> tuple[Connection, Record]:
    """Sign in where a job was sent, and return its record, rebuilt from IBM if need be."""
    if known is not None:
        return connect(account or known.account, instance or known.instance), known
    connection = connect(account, instance)
    job = _search(connection, job_id)
    record = records.load(tracking.tag_of(job))
    if record is None:
        return connection, tracking.rebuild(connection, job)
    if record.job_id is None:
        return connection, replace(record, job_id=job_id)
    # A duplicate that was cancelled leads to the job that was kept. Any other stands alone.
    alone = replace(tracking.rebuild(connection, job), tag=tracking.own_tag(job), request=None)
    return connection, record if alone.status == "CANCELLED" else alone


def cancel_job(connection: Connection, record: Record, job_id: str) -> tuple[Record, bool]:
    """Cancel a job and its duplicates; returns the record, and whether anything was still live."""
    if record.job_id != job_id:
        # Asked to cancel a duplicate that is already cancelled, leave the job that was kept.
        return replace(record, job_id=job_id, status="CANCELLED", counts=None), False
    stopped = [tracking.stop(connection, j) for j in tracking.copies(connection, record).values()]
    if not any(stopped):
        return tracking.settle(connection, record)[0], False
    return records.try_to_save(replace(record, status="CANCELLED")), True


def refresh(
    known: list[Record], account: Any, instance: str | None, limit: int
) -> tuple[list[Record], bool]:
    """The records with today's statuses and IBM's newest `limit` jobs; False if some are stale."""
    by_tag = {record.tag: record for record in known}
    failures = []
    default = None
    try:
        default = connect(account, instance)
        for crn in default.instances():
            for job in default.tagged(tracking.PROJECT_TAG, crn, limit=limit):
                _adopt(default, job, by_tag)
    except ShorError as error:
        if not by_tag and not isinstance(error, NoAccountError):
            raise
        failures.append(str(error))
    for (name, crn), tags in _unsettled(known).items():
        try:
            if default and name in (None, default.account) and crn in default.instances():
                connection = default
            else:
                connection = connect(name or account, crn)
            for tag in tags:
                by_tag[tag], _ = tracking.settle(connection, by_tag[tag])
        except ShorError as error:
            failures.append(str(error))
    for message in dict.fromkeys(failures):
        logger.warning("showing what is recorded on this machine; %s", message)
    return sorted(by_tag.values(), key=lambda r: r.created, reverse=True), not failures


def _adopt(connection: Connection, job: RuntimeJobV2, by_tag: dict[str, Record]) -> None:
    """Take in a job that no record mentions."""
    tag = tracking.tag_of(job)
    if (record := by_tag.get(tag)) is None:
        # A file that was not loaded is a newer release's.
        if not records.path_of(tag).exists():
            by_tag[tag], _ = tracking.settle(connection, tracking.rebuild(connection, job))
    elif job.job_id() not in (record.job_id, *record.duplicates):
        by_tag[tag], _ = tracking.settle(connection, record)


def _unsettled(known: list[Record]) -> dict[tuple[str | None, str], list[str]]:
    """The tags of the submissions that may have a live job, by account and instance."""
    places: dict[tuple[str | None, str], list[str]] = {}
    for record in known:
        if record.status not in ENDED or (record.duplicates and record.counts is None):
            places.setdefault((record.account, record.instance), []).append(record.tag)
    return places


def _search(connection: Connection, job_id: str) -> RuntimeJobV2:
    """A job in any of the account's instances: the client looks only in those it has used."""
    try:
        return connection.job(job_id)
    except UnknownJobError:
        others = {entry["crn"] for entry in connection.service.instances()}
        others -= set(connection.instances())
        if not others:
            raise
        for crn in sorted(others):
            connection.tagged(tracking.PROJECT_TAG, crn, limit=1)
        return connection.job(job_id)
