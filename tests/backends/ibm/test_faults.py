"""Whatever goes wrong, at most one job stays live, and the user can find it."""

import json
import signal
import threading

import pytest

from shor_qiskit.backends.ibm import records, retrieval
from tests.backends.ibm.stand_in import DROP, SUBMIT

ORDER = SUBMIT.replace("submit", "order")


def assert_one_job_to_be_found(ibm, shor):
    listed = [
        job["job_id"] for job in shor("jobs --json").json["jobs"] if job["status"] == "QUEUED"
    ]
    assert listed == ibm.live()
    (job_id,) = listed
    ibm.finish()
    assert shor(f"fetch {job_id} --json").json["factors"] == [3, 5]


@pytest.mark.parametrize(
    ("reply", "times", "copies"), [(502, 1, 2), (504, 9, 6), (DROP, 1, 1)], ids=str
)
def test_a_bad_reply_after_the_job_was_stored(ibm, shor, reply, times, copies):
    ibm.fail("POST /jobs", reply, stored=True, times=times)
    outcome = shor(SUBMIT + " --json")
    assert len(ibm.jobs) == copies
    assert ibm.live() == [outcome.json["job_id"]]
    assert outcome.err.count("warning: cancelled") == copies - 1
    assert_one_job_to_be_found(ibm, shor)


@pytest.mark.parametrize(
    ("reply", "cause"), [(401, "API key"), (429, "too many"), (400, "refused"), (DROP, "network")]
)
def test_a_job_that_was_not_stored_is_not_sent_again_unasked(ibm, shor, reply, cause):
    ibm.fail("POST /jobs", reply)
    outcome = shor(SUBMIT)
    assert outcome.status == 3 and cause in outcome.message
    assert (ibm.requests.count("POST /jobs"), ibm.jobs) == (1, {})
    assert "not sent" in shor("jobs").out
    assert shor(SUBMIT).status == 0
    assert len(records.load_all()) == len(ibm.live()) == 1


def test_the_service_goes_down_between_storing_and_listing(ibm, shor):
    def go_down():
        ibm.fail("GET /jobs", 429)
        return DROP

    ibm.fail("POST /jobs", go_down, stored=True)
    assert "shor jobs" in shor(SUBMIT).message
    assert "unconfirmed" in shor("jobs --offline").out
    assert_one_job_to_be_found(ibm, shor)


def test_a_job_that_is_listed_late_is_cancelled_as_a_duplicate(ibm, shor):
    ibm.unlisted = {"job1"}
    ibm.fail("POST /jobs", DROP, stored=True)
    assert [shor(SUBMIT).status for _ in range(2)] == [3, 0]
    ibm.unlisted.clear()
    assert_one_job_to_be_found(ibm, shor)
    assert shor("fetch job1 --json").json["job_id"] == "job2"


def test_the_copy_that_is_furthest_along_is_kept(ibm, shor):
    ibm.start_as = "Running"
    ibm.fail("POST /jobs", lambda: setattr(ibm, "start_as", "Queued") or 502, stored=True)
    assert shor(SUBMIT + " --json").json["job_id"] == "job1"
    assert shor("cancel job2").status == 0
    assert ibm.live() == ["job1"]


def test_a_duplicate_that_could_not_be_cancelled_is_tried_again(ibm, shor):
    ibm.fail("POST /jobs", 502, stored=True)
    ibm.fail("POST /jobs/job1/cancel", 429)
    assert "still live" in shor(SUBMIT).err
    assert_one_job_to_be_found(ibm, shor)


def test_a_duplicate_that_ran_keeps_its_own_counts(ibm, shor):
    ibm.start_as = "Completed"
    ibm.fail("POST /jobs", 502, stored=True)
    assert "job1, a duplicate of job2, has run too" in shor(SUBMIT).err
    assert [shor(f"fetch {id_} --json").json["job_id"] for id_ in ibm.jobs] == ["job1", "job2"]


def test_killed_between_record_and_reply(ibm, shor, spawn):
    def kill():
        recorded.extend(records.load_all())
        process.kill()
        process.wait()
        return DROP

    recorded = []
    ibm.fail("POST /jobs", kill, stored=True)
    process = spawn(SUBMIT)
    process.communicate()
    assert [(record.job_id, record.status) for record in recorded] == [(None, "UNCONFIRMED")]
    assert shor(SUBMIT + " --json").json["job_id"] == "job1"
    assert len(ibm.jobs) == 1
    assert_one_job_to_be_found(ibm, shor)


def test_two_processes_at_once(ibm, shor, spawn):
    # Both have looked for an earlier job, and found none, by the time they read the quota.
    both = threading.Barrier(2, timeout=120)

    def meet():
        both.wait()

    ibm.fail("GET /instances/usage", meet, times=2)
    processes = [spawn(SUBMIT + " --json") for _ in range(2)]
    jobs = [json.loads(process.communicate()[0]) for process in processes]
    assert sorted((job["job_id"], job["changed"]) for job in jobs) == [
        ("job1", False),
        ("job1", True),
    ]
    assert len(ibm.jobs) == 1
    assert_one_job_to_be_found(ibm, shor)


@pytest.mark.parametrize("command", ["jobs", SUBMIT, "fetch job1 --timeout 0"])
def test_a_damaged_record_is_rebuilt(ibm, shor, command):
    shor(SUBMIT)
    (record,) = records.load_all()
    path = records.path_of(record.tag)
    path.write_bytes(path.read_bytes()[:100])
    assert shor(command).err.count("damaged (kept as") == 1
    (rebuilt,) = records.load_all()
    assert vars(rebuilt) == vars(record) | {"created": rebuilt.created}
    assert ibm.live() == ["job1"]


def test_a_time_out_leaves_the_job_and_the_same_command_picks_it_up(ibm, shor):
    outcome = shor(ORDER + " --timeout 0.1")
    assert outcome.status == 3 and "`shor fetch job1`" in outcome.message
    ibm.finish()
    assert shor(ORDER.removesuffix("--yes") + "--json").json["job_id"] == "job1"
    # Once its counts are fetched, the same command is a new experiment.
    assert shor(SUBMIT + " --json").json["job_id"] == "job2"
    assert "Not fetched: job job2" in shor(SUBMIT + " --again").err
    assert ibm.live() == ["job2", "job3"]


@pytest.mark.skipif(not hasattr(signal, "pthread_kill"), reason="needs POSIX signals")
@pytest.mark.parametrize(("moment", "skip"), [("POST /jobs", 0), ("GET /jobs/job2", 2)])
def test_ctrl_c_leaves_one_job_and_says_how_to_get_it(ibm, shor, moment, skip):
    def press():
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)
        return DROP

    # Python installs no handler if it is started with the signal ignored.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    ibm.fail("POST /jobs", 502, stored=True)
    ibm.fail(moment, press, stored=True, skip=skip)
    outcome = shor(ORDER)
    signal.signal(signal.SIGINT, previous)
    (job_id,) = ibm.live()
    assert outcome.status == 130 and f"`shor fetch {job_id}`" in outcome.message


def test_waiting_outlasts_a_short_outage_but_not_a_long_one(ibm, shor, monkeypatch):
    monkeypatch.setattr(retrieval, "FIRST_PAUSE", 0.001)
    shor(SUBMIT)
    ibm.fail("GET /jobs/job1", 429, skip=1, times=retrieval.MOST_FAILURES_IN_A_ROW)
    assert "`shor fetch job1`" in shor("fetch job1").message
    ibm.finish()
    ibm.fail("GET /jobs/job1/results", 429, times=2)
    assert shor("fetch job1 --json").json["order"] == 4


def test_nothing_is_sent_if_it_cannot_be_recorded(ibm, shor, monkeypatch, tmp_path):
    (tmp_path / "file").touch()
    with monkeypatch.context() as patch:
        patch.setenv("SHOR_QISKIT_JOBS", str(tmp_path / "file" / "jobs"))
        assert "SHOR_QISKIT_JOBS" in shor(SUBMIT).message
    assert not ibm.jobs
    ibm.start_as = "Completed"
    shor(SUBMIT)
    monkeypatch.setenv("SHOR_QISKIT_JOBS", str(tmp_path / "file" / "jobs"))
    outcome = shor("fetch job1 --json")
    assert outcome.json["order"] == 4 and "cannot write" in outcome.err
