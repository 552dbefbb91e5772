"""What programs print around their results: notebooks, logs, labels, and Cirq's own layout."""

import re
from contextlib import suppress
from typing import Any

from shor_qiskit.counts import names
from shor_qiskit.counts.cells import Column
from shor_qiskit.counts.rows import TAKEN

CIRQ_RESULT = re.compile(r"(?:^[^=\n]++=[01]{2,}+(?:, [01]++)*+ *+$\n?)++", re.MULTILINE)
TKET_RESULT = re.compile(r"BackendResult\(q_bits.*?(?:density_matrix=|\Z)", re.DOTALL)
ABRIDGED_ARRAY = re.compile(r"[\]\d'],?\s++\.\.\.,?\s++[\[\d']")
TIME = re.compile(r"(?:\d{4}-\d\d-\d\d[ T])?\b\d\d?:\d\d:\d\d(?:[.,]\d++)?|\[\d\d?:\d\d\]")

_TYPOGRAPHY = str.maketrans("‘’“”\xa0", "''\"\" ")
_COLOUR = re.compile(r"\x1b\[[0-9;]*+m")
_SETTING = re.compile(r"\W*+([A-Za-z][\w -]{1,20}?)[*`]*+ *+[:=|,;\t][\s*`\"]*+(\d++)[\W_]*+")
_SHOTS = re.compile(r"\b(\d{1,3}(?:[,. ]\d{3}){1,4}|\d{1,15}) shots", re.IGNORECASE)
_LONGEST_LABEL = 100


def plain_text(text: str) -> str:
    """Without a terminal's colours, or the quotes of a word processor where they would matter."""
    is_json = re.match(r'\s*+[{\[][\s{\[]*+"', text)
    return _COLOUR.sub("", text if is_json or text.isascii() else text.translate(_TYPOGRAPHY))


def taken(text: str) -> str:
    """What is left in place of some text, so that the lines keep their numbers."""
    return TAKEN + "\n" * text.count("\n")


def label_before(text: str, position: int) -> str:
    """The words before a value on its line, without the calls that wrap it.

    >>> label_before("[12:00] Sorted: Counter({", 24)
    'Sorted'
    """
    before = text[max(0, position - _LONGEST_LABEL) : position].rpartition("\n")[2]
    words = re.split(r"[,;\]})] ", re.sub(r"(?:[\w.]*+\()++$", "", before))[-1]
    return words.strip(" \t:=*-'\"`#")


def settings(lines: list[str], *, is_title: bool) -> dict[str, int]:
    """What lines such as `shots: 1024` state. Only in a title is "25 shots" not one row's count."""
    found = filter(None, map(_SETTING.fullmatch, lines))
    stated = names.stated_values((setting[1], setting[2]) for setting in found)
    for shots in filter(None, map(_SHOTS.search, lines[-4:] if is_title else ())):
        stated.setdefault("shots", int(re.sub(r"\D", "", shots[1])))
    return stated


def without_abridged(value: Any) -> Any:
    """A value without the arrays that NumPy printed only the ends of."""
    if isinstance(value, dict):
        return {key: without_abridged(item) for key, item in value.items()}
    if isinstance(value, list):
        return None if "..." in value else list(map(without_abridged, value))
    return value


def notebook_outputs(value: Any) -> list[tuple[int, str]] | None:
    """What each cell printed or showed, by the cell's number; None if this is no notebook."""
    if not (isinstance(value, dict) and isinstance(value.get("cells"), list)):
        return None
    outputs = []
    for number, cell in enumerate(value["cells"], 1):
        with suppress(AttributeError, KeyError, TypeError):
            # A stream comes in pieces, which may end in the middle of a line.
            printed = ["".join(each["text"]) for each in cell["outputs"] if "text" in each]
            shown = [each["data"] for each in cell["outputs"] if "data" in each]
            texts = ["".join(d.get("text/markdown") or d.get("text/plain", "")) for d in shown]
            outputs += [(number, text) for text in ("".join(printed), *texts) if text]
    return outputs


def cirq_columns(printed: str) -> list[Column]:
    """Cirq prints each key with a string for each qubit, in which a digit is a shot."""
    columns = []
    for line in printed.splitlines():
        name, _, qubits = line.strip().partition("=")
        rows = qubits.split(", ")
        if len(set(map(len, rows))) > 1:
            return []
        # Settings such as shots=1000 have the same look.
        if len(rows) > 1 or len(qubits) > 7 or re.search(r"\d", name):
            columns.append(Column(name, list(map("".join, zip(*rows, strict=True))), sdk="Cirq"))
    return columns if len({len(column.cells) for column in columns}) == 1 else []
