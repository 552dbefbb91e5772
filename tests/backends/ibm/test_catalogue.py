"""`jobs`, `fetch` and `cancel` go on with what can be read, and always end."""

import itertools

import pytest

from tests.backends.ibm.jobs import Job
from tests.backends.ibm.stand_in import FREE, PAID, SUBMIT


def listed(outcome):
    return [job["job_id"] for job in outcome.json["jobs"]]


def add_jobs(ibm, number):
    """Further submissions like the first."""
    for _ in range(number):
        ibm.wait(1)
        job_id, tags = f"job{len(ibm.jobs) + 1}", ["shor-qiskit", f"shor-{len(ibm.jobs):016x}"]
        posted = ibm.jobs["job1"].posted | {"tags": tags, "private": True}
        ibm.jobs[job_id] = Job(job_id, posted, FREE, ibm.now(), queue=9)
    ibm.wait(ibm.lag)


@pytest.mark.parametrize("command", ["jobs", "fetch job1", "cancel job1"])
@pytest.mark.parametrize(("home", "closed"), [("classroom", PAID), ("company", FREE)])
def test_an_instance_that_refuses_hides_no_other(ibm, shor, another_machine, home, closed, command):
    shor(f"{SUBMIT} --instance {home}")
    if command.startswith("fetch"):
        ibm.finish()
    ibm.wait(ibm.lag)
    another_machine()
    ibm.fail("*", 403, times=999, instance=closed)
    outcome = shor(command + " --json")
    assert '"job_id": "job1"' in outcome.out and outcome.status == 0
    assert ibm.live() == ["job1"] * (command == "jobs")
    assert command != "jobs" or (not outcome.json["current"] and "403" in outcome.err)


def test_a_job_that_could_not_be_looked_for_is_not_called_unknown(ibm, shor):
    ibm.fail("*", 403, times=999, instance=FREE)
    outcome = shor("fetch job1")
    assert outcome.status == 3 and "no job" not in outcome.message


@pytest.mark.parametrize("recorded", [True, False])
def test_a_known_id_needs_no_list(ibm, shor, another_machine, recorded):
    shor(SUBMIT)
    ibm.finish()
    shor(SUBMIT + " --base 2")
    if not recorded:
        another_machine()
    ibm.fail("GET /jobs", 500, times=999)
    assert shor("fetch job1 --json").json["order"] == 4
    assert shor("cancel job2 --json").json["status"] == "CANCELLED" and not ibm.live()


@pytest.mark.slow
@pytest.mark.parametrize(("miscount", "page_size"), [(0, 200), (5000, 200), (-5, 200), (0, 7)])
def test_every_live_job_is_listed_however_the_list_is_paged(ibm, shor, miscount, page_size):
    shor(SUBMIT)
    add_jobs(ibm, 54)
    ibm.miscount, ibm.page_size = miscount, page_size
    ibm.requests.clear()
    assert listed(shor("jobs --limit 2 --json")) == ibm.live()[::-1]
    assert ibm.requests.count("GET /jobs") <= 12


def test_a_list_that_never_ends_is_given_up(ibm, shor):
    def one_more():
        job = {"id": f"other{next(numbers)}", "created": "2026-01-01T00:00:00Z", "status": "Queued"}
        return 200, {"jobs": [job], "count": 10**9}

    numbers = itertools.count()
    ibm.fail("GET /jobs", one_more, times=10**6)
    assert "list goes on" in shor(SUBMIT).message
    assert ibm.requests.count("GET /jobs") == 40 and not ibm.jobs


def test_a_job_that_cannot_be_read_is_still_listed(ibm, shor, another_machine):
    shor(SUBMIT)
    add_jobs(ibm, 9)
    another_machine()
    ibm.fail("GET /jobs/*", 500, times=999)
    ibm.requests.clear()
    assert listed(shor("jobs --json")) == ibm.live()[::-1]
    assert sum(request.startswith("GET /jobs/") for request in ibm.requests) == 9
