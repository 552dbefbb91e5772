"""Jobs as IBM Quantum tells of them: one by its id, a list by a tag, and what each holds."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial
from typing import Any

from shor_qiskit.backends.ibm.failures import RequestError, quote
from shor_qiskit.backends.ibm.patience import LONGEST_TRANSFER
from shor_qiskit.backends.ibm.records import ENDED, check_job_id, timestamp
from shor_qiskit.backends.ibm.service import Connection
from shor_qiskit.errors import ServiceError

PAGE = 50
MOST_PAGES = 40
_STATUSES = {"COMPLETED": "DONE", "FAILED": "ERROR"}
_RAN_TOO_LONG = 1305


@dataclass(frozen=True)
class RemoteJob:
    """A job at one moment. A list may tell of an earlier one than a look-up does."""

    id: str
    instance: str
    backend: str
    created: str
    status: str
    tags: tuple[str, ...]
    program: str
    #: Why it failed or was cancelled, and IBM's advice; safe to show.
    reason: str
    ran_too_long: bool

    @property
    def is_live(self) -> bool:
        return self.status not in ENDED


def look_up(connection: Connection, crn: str, job_id: str) -> RemoteJob | None:
    """A job of an instance; None if IBM says that there is none."""
    try:
        return connection.ask(
            f"look up job {job_id}", crn, lambda api: _read(connection, crn, api.job_get(job_id))
        )
    except RequestError as error:
        if error.status != 404:
            raise
        return None


def tagged(
    connection: Connection, crn: str, tag: str, *, newest: int | None = None, live: bool = False
) -> list[RemoteJob]:
    """An instance's jobs with a tag, newest first: all, the `newest`, or those that are live."""
    found: dict[str, RemoteJob] = {}

    def page(api: Any, skip: int) -> tuple[list[RemoteJob], Any]:
        reply = api.jobs_get(limit=PAGE, skip=skip, job_tags=[tag], pending=live or None)
        return [_read(connection, crn, job) for job in reply["jobs"]], reply.get("count")

    for _ in range(MOST_PAGES):
        before = len(found)
        jobs, count = connection.ask("list the jobs", crn, partial(page, skip=before))
        found |= {job.id: job for job in jobs}
        # The count may be wrong, so it only saves asking past a page that was not full.
        complete = len(found) == before or (len(found) == count and len(jobs) < PAGE)
        if complete or (newest is not None and len(found) >= newest):
            # Some of these get cancelled, so the service's filter is not taken on trust.
            return [job for job in found.values() if tag in job.tags][:newest]
    raise ServiceError(f"could not list the jobs: IBM Quantum's list goes on past {len(found):,}")


def stop(connection: Connection, job: RemoteJob) -> bool:
    """Ask IBM to cancel a job; False if it had already ended."""
    if not job.is_live:
        return False
    try:
        connection.ask(f"cancel job {job.id}", job.instance, lambda api: api.job_cancel(job.id))
    except RequestError as error:
        if error.status != 409:
            raise
        return False
    return True


def submitted_metadata(connection: Connection, job: RemoteJob) -> dict[str, Any]:
    """The metadata of a Sampler job's circuit; empty for any other job, or a private one."""
    whole = connection.ask(
        f"read job {job.id}",
        job.instance,
        lambda api: api.job_get(job.id, exclude_params=False),
        LONGEST_TRANSFER,
    )
    try:
        program = whole["params"]["quantum_program"]
        data = program["passthrough_data"] if type(program) is dict else program.passthrough_data
        return dict(data["post_processor"]["circuits_metadata"][0])
    except (AttributeError, LookupError, TypeError, ValueError):
        return {}


def result_text(connection: Connection, job: RemoteJob) -> str:
    """What an ended job left: its result, or its error."""
    doing = f"read the result of job {job.id}"
    return connection.ask(
        doing, job.instance, lambda api: api.job_results(job.id), LONGEST_TRANSFER
    )


def _read(connection: Connection, crn: str, job: dict[str, Any]) -> RemoteJob:
    state = job.get("state") or job
    status = quote(state["status"]).upper()
    code = state.get("reason_code") or state.get("reasonCode")
    ran_too_long = code == _RAN_TOO_LONG or status.endswith("RAN TOO LONG")
    said = (state.get(key) for key in ("reason", "reason_solution"))
    return RemoteJob(
        check_job_id(job["id"]),
        crn,
        quote(job.get("backend") or "an unknown device"),
        timestamp(datetime.fromisoformat(job["created"])),
        "ERROR" if ran_too_long else _STATUSES.get(status, status),
        tuple(job.get("tags") or ()),
        job.get("program", {}).get("id", ""),
        ". ".join(quote(words, connection.secret) for words in said if words),
        ran_too_long,
    )
