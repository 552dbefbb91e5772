import gzip
import io
import json
import pickle
import zipfile

import pytest

from shor_qiskit.counts import source
from shor_qiskit.counts.reader import read_counts
from shor_qiskit.errors import InputError, LimitError
from tests.counts.files import COUNTS, read

TEXT = json.dumps(COUNTS)
INFO = '{"id": "d1", "program": {"id": "sampler"}, "status": "Completed"}'


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return stream.getvalue()


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_encodings(tmp_path, encoding, newline):
    text = newline.join(["Résultats", "000,3", "010,5", "110,1"])
    assert read(tmp_path, text.encode(encoding)) == COUNTS


def test_archives(tmp_path):
    members = {
        "job-d1-info.json": INFO,
        "job-d1-result.json": TEXT,
        "__MACOSX/._job-d1-result.json": "\0",
    }
    assert read(tmp_path, zipped(members)) == COUNTS
    assert read(tmp_path, gzip.compress(TEXT.encode())) == COUNTS


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TEXT.encode("utf-16"))))
    assert read_counts("-") == COUNTS


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "empty"),
        (INFO, "job-<id>-result.json"),
        (zipped({"job-d1-info.json": INFO}), "holds no result"),
        (zipped({"a-result.json": TEXT, "b-result.json": TEXT}), "2 results"),
        (zipped({"a.json": TEXT})[:-20], "damaged"),
        (zipped({"xl/workbook.xml": ""}), "spreadsheet"),
        (pickle.dumps(COUNTS), "pickle"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not text"),
    ],
    ids=["empty", "info", "info-zip", "two-results", "cut-zip", "xlsx", "pickle", "image"],
)
def test_other_files_are_named(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


def test_unreadable_paths(tmp_path):
    for path in (tmp_path / "missing.json", tmp_path):
        with pytest.raises(InputError, match="cannot read"):
            read_counts(path)
    with pytest.raises(InputError, match="path must"):
        read_counts(COUNTS)


def test_size_is_capped_after_decompression(tmp_path, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 1000)
    text = TEXT + " " * 2000
    for content in (text, zipped({"a.json": text}), gzip.compress(text.encode())):
        with pytest.raises(LimitError, match="more than"):
            read(tmp_path, content)
