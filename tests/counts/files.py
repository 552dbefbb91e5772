"""Writing a test's file and reading it back."""

import json

from shor_qiskit.counts.reader import read_counts

COUNTS = {"000": 3, "010": 5, "110": 1}


def read(tmp_path, content, **options):
    """Read bytes, text or a JSON value through a file whose name gives no hint of the form."""
    if not isinstance(content, str | bytes):
        content = json.dumps(content)
    path = tmp_path / "counts"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_counts(path, **options)
