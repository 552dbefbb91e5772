import json
import os
from dataclasses import replace

import pytest

from shor_qiskit.backends.ibm import records
from shor_qiskit.errors import InputError

DRAFT = records.Record("shor-0123456789abcdef", "ibm_north", "crn", "2026-01-01T00:00:00+00:00")
FETCHED = replace(DRAFT, job_id="job1", status="DONE", shots=3, counts={"00": 1, "10": 2})


def rewrite(**changes):
    records.save(FETCHED)
    path = records.path_of(FETCHED.tag)
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))
    return path


def test_a_slower_process_cannot_undo_what_is_known():
    for record in (DRAFT, FETCHED, replace(FETCHED, counts=None), DRAFT):
        records.save(record)
    assert records.load_all() == [FETCHED]


def test_a_failed_write_leaves_the_old_record(monkeypatch):
    def full_disk(_):
        raise OSError("no space left")

    records.save(DRAFT)
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="no space"):
        records.save(FETCHED)
    assert records.load_all() == [DRAFT]
    assert not list(records.directory().glob("*.tmp"))


@pytest.mark.parametrize(
    "changes",
    [
        {"version": "1"},
        {"tag": "../other"},
        {"job_id": "../other"},
        {"created": "yesterday"},
        {"metadata": []},
        {"counts": {"00": 1}},
        {"counts": {"00": 1, "2x": 2}},
        {"counts": {"00": 1, "1": 2}},
        {"counts": {"00": "3"}},
        {"copies": [{"00": 1}, {"10": 1}]},
        {"copies": [5]},
    ],
    ids=str,
)
def test_a_damaged_record_is_set_aside(changes, caplog):
    path = rewrite(**changes)
    content = path.read_bytes()
    assert records.load_all() == []
    assert path.with_suffix(".damaged").read_bytes() == content
    assert "damaged" in caplog.text


def test_a_newer_record_is_neither_read_nor_replaced(caplog):
    path = rewrite(version=3)
    assert records.load_all() == []
    assert "upgrade" in caplog.text
    with pytest.raises(InputError, match="version 3"):
        records.save(FETCHED)
    assert json.loads(path.read_text())["version"] == 3
