"""Each failure is one line with the next step."""

import json

import pytest

from tests.backends.ibm.stand_in import DROP, FREE, SUBMIT, error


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
    assert "API key" in shor(SUBMIT).message


def test_a_key_with_no_instance_is_told_to_create_one(ibm, shor):
    ibm.instances.clear()
    for command in (SUBMIT, "jobs"):
        outcome = shor(command)
        assert outcome.status == 2 and "no instance yet; create one" in outcome.message


@pytest.mark.parametrize("part", ["configuration", "properties", "status"])
@pytest.mark.parametrize("backend", ["ibm_south", "least-busy"])
def test_a_device_that_cannot_be_read_is_not_called_missing(ibm, shor, part, backend):
    ibm.fail(f"GET /backends/ibm_south/{part}", 429, times=99)
    outcome = shor(f"{SUBMIT} --backend {backend}")
    assert outcome.status == 3 and "too many requests" in outcome.message
    assert not ibm.jobs


@pytest.mark.parametrize("status", [400, 403, 429, 500, 503])
@pytest.mark.parametrize("request_", ["POST /jobs", "GET /instances/usage"])
def test_ibms_message_and_solution_are_shown(ibm, shor, status, request_):
    ibm.fail(request_, error(status, "Too warm.", "Open a\x1b[2J window."), times=99)
    assert r"(Too warm. Open a\x1b[2J window)" in shor(SUBMIT).message


@pytest.mark.parametrize("body", ["<h1>Bad gateway</h1>", {"errors": ["odd"]}, {"errors": 5}, [1]])
def test_an_error_in_any_other_form_is_quoted(ibm, shor, body):
    ibm.fail("GET /instances/usage", (502, body), times=99)
    assert f"502 ({body if isinstance(body, str) else json.dumps(body)})" in shor(SUBMIT).message


@pytest.mark.parametrize(
    ("usage", "status", "words"),
    [
        ({"limit_seconds": 600, "consumed_seconds": 100}, 0, "500 QPU seconds left"),
        ({"limit_seconds": 600, "consumed_seconds": 599}, 2, "has 1 left"),
        ({"limit_seconds": 600, "consumed_seconds": 601}, 3, "spent its quota"),
        ({"limit_reached": True}, 3, "spent its quota"),
        ({"limit_ru": 90, "consumed_ru": 89}, 0, "1 resource units left"),
        ({"limit_ru": 90, "consumed_ru": 90}, 3, "spent its quota"),
        ({"allocation_seconds": 600, "consumed_seconds": 100}, 0, "free), 500 QPU seconds left\n"),
        ({"allocation_seconds": 600, "consumed_seconds": 599}, 0, "warning: this job is past"),
        ({"allocation_seconds": 600, "consumed_seconds": 900}, 0, "warning: this job is past"),
        ({"allocation_ru": 90, "consumed_ru": 95}, 0, "PAST ITS ALLOCATION"),
        ({"allocation_ru": 9, "limit_ru": 99, "consumed_ru": 9}, 0, "90 resource units left, PAST"),
        ({"allocation_seconds": 600, "limit_ru": 9, "consumed_ru": 9}, 3, "spent its quota"),
    ],
    ids=str,
)
def test_a_limit_stops_a_job_and_an_allocation_does_not(ibm, shor, usage, status, words):
    ibm.instances[FREE].usage = {f"usage_{key}": value for key, value in usage.items()}
    outcome = shor(SUBMIT)
    assert outcome.status == status and words in outcome.err
    assert len(ibm.jobs) == (status == 0)


def test_qubits_that_fail_after_compiling(ibm, shor):
    def break_all():
        for qubit in range(north.config["n_qubits"]):
            north.break_qubit(qubit)

    north = ibm.north
    ibm.fail("GET /backends/ibm_north/properties", break_all, skip=1)
    assert "faulty" in shor(SUBMIT).message
    assert not ibm.jobs


@pytest.mark.parametrize(
    ("state", "words"),
    [
        ({"status": "Failed", "reason": "Cryostat\x1b[2J warm"}, r"(Cryostat\x1b[2J warm)"),
        ({"status": "Failed"}, "(no reason given)"),
        ({"status": "Cancelled"}, "was cancelled, so"),
        (
            {"status": "Cancelled", "reason": "Retired.", "reason_solution": "Go south."},
            "was cancelled (Retired. Go south)",
        ),
        ({"status": "Cancelled", "reason": "Too long", "reason_code": 1305}, "past its limit"),
    ],
)
def test_a_job_that_ends_badly_is_not_replaced(ibm, shor, state, words):
    ibm.fail("GET /jobs/job1", lambda: ibm.finish(**state), skip=1)
    outcome = shor(SUBMIT.replace("submit", "factor"))
    assert outcome.status == 3 and words in outcome.message
    assert shor("fetch job1").message == outcome.message
    assert len(ibm.jobs) == 1


def test_a_missing_job_is_gone_only_once_it_had_time_to_appear(ibm, shor):
    shor(SUBMIT)
    ibm.jobs.clear()
    assert "does not show job job1 yet" in shor(SUBMIT).message
    assert not ibm.jobs
    ibm.wait(601)
    assert "no longer has job job1" in shor("fetch job1").message
    assert "gone" in shor("jobs").out
