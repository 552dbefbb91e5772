"""Each failure is one line with the next step."""

from datetime import timedelta

import pytest

from shor_qiskit.backends.ibm import tracking
from tests.backends.ibm.stand_in import DROP, FREE, SUBMIT


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        (SUBMIT + " --account nobody", 2, "named 'nobody'"),
        (SUBMIT + " --instance nowhere", 2, "no instance 'nowhere'"),
        (SUBMIT + " --backend ibm_west", 2, "choose ibm_costly, ibm_north, ibm_south"),
        (SUBMIT + " --backend fake_kingston", 2, "ibm_<device>"),
        (SUBMIT + " --base 1", 2, "needs no circuit"),
        (SUBMIT + " --shots 10000001", 2, "shots"),
        (SUBMIT + " --shots 5000000", 2, "600 left"),
        ("fetch job9", 2, "no job job9"),
        ("cancel job9", 2, "shor jobs"),
        ("fetch ../instances/usage", 2, "a job id has"),
        ("fetch job1 --timeout -1", 2, "timeout"),
        ("fetch job1 --plot counts.doc", 2, ".png"),
        ("jobs --limit 0", 2, "limit"),
    ],
)
def test_bad_input(ibm, shor, command, status, words):
    outcome = shor(command)
    assert outcome.status == status and words in outcome.message
    assert not ibm.jobs


def test_no_account(ibm, shor, monkeypatch):
    monkeypatch.delenv("QISKIT_IBM_TOKEN")
    outcome = shor(SUBMIT)
    assert outcome.status == 2 and "QISKIT_IBM_TOKEN" in outcome.message
    assert shor("jobs --json").json == {"jobs": [], "current": False}
    assert ibm.requests == []


@pytest.mark.parametrize("command", [SUBMIT, "jobs", "fetch job1"])
def test_a_wrong_key(shor, monkeypatch, command):
    monkeypatch.setenv("QISKIT_IBM_TOKEN", "a-wrong-key")
    outcome = shor(command)
    assert outcome.status == 3 and "did not accept the API key" in outcome.message
    assert len(outcome.err.splitlines()) == 1 and "a-wrong-key" not in outcome.err


def test_no_network_is_not_blamed_on_the_key(ibm, shor):
    shor(SUBMIT)
    ibm.fail("POST /identity/token", DROP, times=99)
    assert "Check the network" in shor("fetch job1").message
    outcome = shor("jobs")
    assert "job1  queued" in outcome.out and "Check the network" in outcome.err


def test_a_key_without_access_is_not_blamed_on_the_device(ibm, shor):
    ibm.fail("GET /backends", 401, times=99)
    ibm.fail("GET /instances/usage", 401)
    assert "API key" in shor(SUBMIT).message


def test_a_spent_quota(ibm, shor):
    ibm.usage |= {"usage_consumed_seconds": 600, "usage_limit_reached": True}
    outcome = shor(SUBMIT)
    assert outcome.status == 3 and "spent its quota" in outcome.message
    assert not ibm.jobs


def test_qubits_that_fail_after_compiling(ibm, shor):
    def break_all():
        for qubit in range(north.config["n_qubits"]):
            north.break_qubit(qubit)

    north = ibm.devices[FREE][0]
    ibm.fail("GET /backends/ibm_north/properties", break_all, skip=1)
    assert "faulty" in shor(SUBMIT).message
    assert not ibm.jobs


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ({"status": "Failed", "reason": "Cryostat\x1b[2J warm"}, r"(Cryostat\x1b[2J warm)"),
        ({"status": "Cancelled"}, "was cancelled"),
        ({"status": "Cancelled", "reason": "Too long", "reason_code": 1305}, "past its limit"),
    ],
)
def test_a_job_that_ends_badly_is_not_replaced(ibm, shor, state, words):
    ibm.fail("GET /jobs/job1", lambda: ibm.finish(**state), skip=1)
    outcome = shor(SUBMIT.replace("submit", "factor"))
    assert outcome.status == 3 and words in outcome.message
    assert shor("fetch job1").message == outcome.message
    assert len(ibm.jobs) == 1


def test_a_missing_job_is_gone_only_once_it_had_time_to_appear(ibm, shor, monkeypatch):
    shor(SUBMIT)
    ibm.jobs.clear()
    assert "does not show job job1 yet" in shor(SUBMIT).message
    assert not ibm.jobs
    monkeypatch.setattr(tracking, "TIME_TO_APPEAR", timedelta(0))
    assert "no longer has job job1" in shor("fetch job1").message
    assert "gone" in shor("jobs").out
