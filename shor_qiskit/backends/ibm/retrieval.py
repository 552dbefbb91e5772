"""Waiting for a job and keeping its counts."""

import logging
import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import TypeVar

from qiskit_ibm_runtime import RuntimeJobV2

from shor_qiskit.backends.ibm import records, tracking
from shor_qiskit.backends.ibm.failures import PLATFORM, TemporaryError, quote
from shor_qiskit.backends.ibm.records import ENDED, Record
from shor_qiskit.backends.ibm.service import Connection
from shor_qiskit.checks import option
from shor_qiskit.errors import ServiceError

logger = logging.getLogger(__name__)

T = TypeVar("T")

FIRST_PAUSE, LONGEST_PAUSE = 0.2, 20.0
# A wait of hours should outlast a short outage.
MOST_FAILURES_IN_A_ROW = 8
_RAN_TOO_LONG = "maximum execution time", "Error code 1305"


class JobEndedError(ServiceError):
    """The job is over, and has no counts to recover."""


def how_to_recover(record: Record) -> str:
    """What to tell someone who stops waiting."""
    job_id = record.job_id
    gets = "result" if "inputs" in record.metadata else "counts, the same call its result"
    return (
        f"Job {job_id} is kept: `shor fetch {job_id}` gets its {gets}, and "
        f"`shor cancel {job_id}` stops it"
    )


def collect(connection: Connection, record: Record, timeout: float | None) -> Record:
    """Wait for a submission's job, and return its record with the counts saved."""
    patience = _Patience(timeout)
    with _recoverable(record):
        settled, job = patience.retry(lambda: tracking.settle(connection, record))
        if job is None:
            raise JobEndedError(
                f"IBM Quantum no longer has job {record.job_id}, and its counts were never "
                f"fetched here; if it was sent with another account, give {option('account')}"
            )
        if settled.job_id != record.job_id:
            logger.warning("job %s was a duplicate; using job %s", record.job_id, settled.job_id)
        if settled.status not in ENDED:
            _wait(connection, settled, job, patience)
            # Once more, for a duplicate that was listed late.
            settled, job = patience.retry(lambda: tracking.settle(connection, settled))
        if job is None or settled.status != "DONE":
            raise _why_no_result(connection, settled, job)
        logger.info("Downloading the result of job %s", settled.job_id)
        return records.try_to_save(patience.retry(lambda: _download(connection, settled, job)))


class _Patience:
    """Pauses that grow, up to a deadline."""

    def __init__(self, timeout: float | None) -> None:
        self.timeout = math.inf if timeout is None else timeout
        self.deadline = time.monotonic() + self.timeout
        self.length = FIRST_PAUSE

    def pause(self) -> bool:
        """Sleep a while; False if the time is up."""
        if (left := self.deadline - time.monotonic()) <= 0:
            return False
        time.sleep(min(self.length, left))
        self.length = min(LONGEST_PAUSE, 1.5 * self.length)
        return True

    def retry(self, read: Callable[[], T]) -> T:
        """Repeat a request that sends no job, for as long as its failure may pass."""
        for _ in range(MOST_FAILURES_IN_A_ROW - 1):
            try:
                return read()
            except TemporaryError:
                logger.info("IBM Quantum is not answering; trying again")
                if not self.pause():
                    raise
        return read()


@contextmanager
def _recoverable(record: Record) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        raise KeyboardInterrupt(how_to_recover(record)) from None
    except JobEndedError:
        raise
    except ServiceError as error:
        raise ServiceError(f"{error}. {how_to_recover(record)}") from None


def _wait(connection: Connection, record: Record, job: RuntimeJobV2, patience: _Patience) -> None:
    def read_status() -> str:
        with connection.calls("read the job's status"):
            return job.status()

    status, shown = record.status, None
    while status not in ENDED:
        state = f"{record.job_id} is {quote(status).lower()} on {record.backend}"
        if state != shown:
            logger.info("Job %s", shown := state)
        if not patience.pause():
            raise ServiceError(f"stopped waiting after {patience.timeout:g} s; job {state}")
        status = patience.retry(read_status)


def _download(connection: Connection, record: Record, job: RuntimeJobV2) -> Record:
    with connection.calls(f"read the result of job {record.job_id}"):
        result = job.result()[0]
        counts = dict(sorted(result.data["outcome"].get_counts().items()))
        metadata = record.metadata or result.metadata.get("circuit_metadata", {})
    return replace(record, counts=counts, shots=sum(counts.values()), metadata=metadata)


def _why_no_result(connection: Connection, record: Record, job: RuntimeJobV2 | None) -> Exception:
    anew = "Nothing was sent in its place; `shor submit` sends a new job"
    if job is None or record.status != "ERROR":
        return JobEndedError(f"job {record.job_id} was cancelled, so it has no result. {anew}")
    with connection.calls("read why the job failed"):
        message = job.error_message() or ""
    if any(sign in message for sign in _RAN_TOO_LONG):
        return JobEndedError(
            f"job {record.job_id} ran past its limit of QPU time and was stopped. {anew}; "
            f"take fewer {option('shots')}"
        )
    # The client puts a heading on the first line.
    reason = quote(message.partition("\n")[2] or message, connection.secret)
    return JobEndedError(
        f"job {record.job_id} failed on {record.backend} ({reason}). "
        f"See {PLATFORM}/workloads for details. {anew}"
    )
