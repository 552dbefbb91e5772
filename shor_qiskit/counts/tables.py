"""Counts in a table: CSV with any usual separator, columns of text, or one shot a line."""

import csv
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice

from shor_qiskit.checks import brief
from shor_qiskit.counts.model import Run
from shor_qiskit.counts.numbers import COUNT_NAME, OUTCOME_NAME, looks_like_number, parse_numbers
from shor_qiskit.counts.outcomes import looks_like_outcome
from shor_qiskit.errors import InputError

_SEPARATORS = "\t;,|: "
_SAMPLE_LINES = 200
_SHOTS = re.compile(
    r"\b(\d{1,3}(?:[,. ]\d{3}){1,4}|\d{1,15}) shots|^\W*+shots\W++(\d{1,15})\W*+$", re.IGNORECASE
)
_TOTAL = re.compile(r"(?:grand )?(?:total|sum)\b", re.IGNORECASE)

_Row = tuple[int, list[str]]


def read_table(text: str) -> Run:
    """Read the outcomes and their counts; titles, blank rows and a row of totals are skipped."""
    lines = text.split("\n")
    sample = list(islice(filter(str.strip, lines), _SAMPLE_LINES))
    separator = max(_SEPARATORS, key=lambda s: sum(_is_data(_cells(line, s)) for line in sample))
    if _is_list_of_shots(sample, separator):
        return _read_shots(lines)
    lines, plain = _split_plain_rows(lines, separator)
    rows = [
        (number, cells)
        for number, line in enumerate(lines, 1)
        if any(cells := _cells(line, separator))
    ]
    first = next(index for index, (_, cells) in enumerate(rows) if _is_data(cells))
    header = rows[first - 1][1] if first else []
    outcome, count = _choose_columns(header, [cells for _, cells in rows[first:][:_SAMPLE_LINES]])

    run = Run(stated=_stated_shots(" ".join(cells) for _, cells in rows[:first]))
    if plain and (outcome, count) != (0, 1):
        rows += enumerate(map(list, plain), len(lines) + 1)
        plain = []
    data = _data_rows(rows, first, outcome, count, run.notes)
    cells = [row[count] for _, row in data]
    title = " ".join(header) if separator == " " else "".join(header[count : count + 1])
    run.percentages = bool(re.search("%|percent", title + cells[0], re.IGNORECASE))
    values = parse_numbers(cells, lambda i: f"line {data[i][0]}", thousands=not run.percentages)
    run.entries = [(row[outcome], value) for (_, row), value in zip(data, values, strict=True)]
    run.entries += [(key, int(value)) for key, value in plain]
    if repeated := len(run.entries) - len({key for key, _ in run.entries}):
        run.notes.append(f"rows that repeat an outcome were added up: {repeated}")
    return run


def _split_plain_rows(lines: list[str], separator: str) -> tuple[list[str], list[tuple[str, str]]]:
    """Take the end of a long table in one pass, if it is nothing but bits and whole counts."""
    head, tail = lines[: 2 * _SAMPLE_LINES], "\n".join(lines[2 * _SAMPLE_LINES :]).rstrip()
    row = re.compile(rf"^([01]++){re.escape(separator)}([0-9]{{1,15}})$", re.MULTILINE)
    plain = row.findall(tail)
    is_plain = len(plain) == tail.count("\n") + 1 and row.match(head[-1])
    return (head, plain) if is_plain else (lines, [])


def _cells(line: str, separator: str) -> list[str]:
    if line.lstrip().startswith("#"):
        return []
    if separator == " ":
        return line.split()
    cells = line.split(separator)
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error as error:
            raise InputError(f"the row {brief(line)} is not CSV") from error
    while cells and not cells[-1].strip():
        cells.pop()
    return [cell.strip().strip("'") for cell in cells]


def _is_data(cells: list[str]) -> bool:
    return any(map(looks_like_outcome, cells)) and (
        sum(looks_like_outcome(cell) or looks_like_number(cell) for cell in cells) >= 2
    )


def _is_list_of_shots(sample: list[str], separator: str) -> bool:
    data = [line for line in sample if _is_data(_cells(line, separator))]
    if separator != " " or not data:
        return not data
    # "1 010" is a shot of two registers, but "010 1" may be an outcome that was seen once.
    if not all(map(looks_like_outcome, data)):
        return sum(map(looks_like_outcome, sample)) > len(data)
    return len(set(data)) < len(data) or any(re.search(r" 0[01]", line) for line in data)


def _read_shots(lines: list[str]) -> Run:
    shots = [line for line in map(str.strip, lines) if line.strip(",;") and line[0] != "#"]
    titles = islice(enumerate(shots), _SAMPLE_LINES)
    first = next((i for i, line in titles if looks_like_outcome(line)), None)
    if first is None or (first and re.search("freq|prob|count", shots[first - 1], re.IGNORECASE)):
        raise InputError("it holds no counts; expected JSON, or rows such as 010,5")
    return Run(
        list(Counter(shots[first:]).items()),
        notes=["there is no column of counts, so each line was read as one shot"],
    )


def _choose_columns(header: list[str], rows: list[list[str]]) -> tuple[int, int]:
    rows = [row for row in rows if _is_data(row)]
    numeric = [
        index
        for index, cell in enumerate(rows[0])
        if looks_like_outcome(cell) or looks_like_number(cell)
    ]
    if len(header) == len(rows[0]):
        outcomes = [i for i in numeric if OUTCOME_NAME.search(header[i])]
        counts = [i for i in numeric if COUNT_NAME.search(header[i]) and i not in outcomes[:1]]
        # Counts allow a significance test, so they beat probabilities.
        counts.sort(key=lambda i: bool(re.search("prob|percent|%", header[i], re.IGNORECASE)))
        if counts and (outcomes or len(numeric) == 2):
            return (outcomes or [i for i in numeric if i != counts[0]])[0], counts[0]
    if len(numeric) > 2:
        raise InputError(
            f"it has {len(numeric)} columns of numbers; "
            "add a header that calls one 'outcome' and one 'count'"
        )

    def holds_bits(index: int) -> bool:
        shapes = {"".join(row[index : index + 1]).replace("1", "0") for row in rows}
        return len(shapes) == 1 and shapes.pop().startswith("00")

    left, right = numeric
    return (right, left) if holds_bits(right) and not holds_bits(left) else (left, right)


def _data_rows(
    rows: list[_Row], first: int, outcome: int, count: int, notes: list[str]
) -> list[_Row]:
    """Keep the rows of data. A row that begins like an outcome is never passed over."""
    data = []
    columns = max(len(rows[first][1]), len(rows[first - 1][1]) if first else 0)
    for index, (number, cells) in enumerate(rows):
        key = cells[outcome] if outcome < len(cells) else ""
        value = cells[count] if count < len(cells) else ""
        if looks_like_outcome(key):
            if not value or len(cells) > columns:
                problem = "has more cells than the first row" if value else "has no count"
                raise InputError(f"line {number}, with the outcome {brief(key)}, {problem}")
            data.append((number, cells))
        elif looks_like_number(value) and not any(map(_TOTAL.match, cells)):
            if index > first or key[:1].isdigit():
                raise InputError(f"line {number} has {brief(key)} where an outcome belongs")
        elif index > first and len(notes) < 3:
            notes.append(f"line {number} was skipped: {brief(' '.join(cells))}")
    if not data:
        raise InputError("its outcome column holds neither bit strings nor integers")
    return data


def _stated_shots(titles: Iterable[str]) -> dict[str, int]:
    for title in titles:
        if found := _SHOTS.search(title):
            return {"shots": int(re.sub(r"\D", "", found[1] or found[2]))}
    return {}
