import stat
from pathlib import Path

import pytest

from shor_qiskit.errors import InputError
from shor_qiskit.files import write_whole


def test_overlapping_writes_to_one_folder_do_not_mix(tmp_path, monkeypatch):
    replace = Path.replace

    def after_another_write(draft, target):
        monkeypatch.undo()
        write_whole(tmp_path / "b", b"second")
        return replace(draft, target)

    monkeypatch.setattr(Path, "replace", after_another_write)
    write_whole(tmp_path / "a", b"first")
    assert {p.name: p.read_bytes() for p in tmp_path.iterdir()} == {"a": b"first", "b": b"second"}


def test_a_private_file_stays_private(tmp_path):
    path = tmp_path / "a"
    path.touch(mode=0o600)
    write_whole(path, b"new")
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (b"new", 0o600)


def test_a_failed_write_leaves_no_draft(tmp_path):
    (tmp_path / "folder").mkdir()
    with pytest.raises(InputError, match="cannot write"):
        write_whole(tmp_path / "folder", b"new")
    assert [path.name for path in tmp_path.iterdir()] == ["folder"]
