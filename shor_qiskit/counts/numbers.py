"""Counts and probabilities as people write them."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from shor_qiskit.checks import brief
from shor_qiskit.counts.model import MAX_SHOTS
from shor_qiskit.errors import InputError

_GROUPED = re.compile(r"[1-9]\d{0,2}([,.'’_ \xa0\u202f])\d{3}(?:\1\d{3}){0,4}", re.ASCII)
_WHOLE = re.compile(r"[0-9]{1,15}")
_DECIMAL = re.compile(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d{1,3})?", re.ASCII)


def looks_like_number(text: str) -> bool:
    """Tell whether a cell could be a count, a probability or a percentage."""
    return bool(_DECIMAL.fullmatch(_bare(text)) or _GROUPED.fullmatch(text))


def parse_numbers(
    values: Sequence[Any], place: Callable[[int], str], *, thousands: bool = True
) -> list[float]:
    """Read a column of numbers. `place(i)` says where the value `i` stands, for messages.

    A comma or point before three digits separates thousands only if the column is then whole
    numbers throughout, and does not add up to 1 or 100 when it is read as decimals.

    >>> parse_numbers(["1,385", "973"], str), parse_numbers(["74,125", "25,875"], str)
    ([1385, 973], [74.125, 25.875])
    """
    if set(map(type, values)) == {int} and max(map(abs, values)) <= MAX_SHOTS:
        return list(values)
    if set(map(type, values)) == {str} and all(map(_WHOLE.fullmatch, values)):
        return list(map(int, values))
    numbers = [_number(value) for value in values]
    grouped = [i for i, v in enumerate(values) if isinstance(v, str) and _GROUPED.fullmatch(v)]
    if grouped and thousands:
        others = set(range(len(values))).difference(grouped)
        whole = all(isinstance(numbers[i], int) for i in others)
        total = sum(number or 0 for number in numbers)
        are_shares = min(abs(total - 100), abs(total - 1)) <= 0.001 * len(grouped)
        if whole and (None in numbers or not are_shares):
            for i in grouped:
                numbers[i] = int(re.sub(r"\D", "", values[i]))
    checked = []
    for index, number in enumerate(numbers):
        # The comparison is false for NaN too.
        if number is None or not abs(number) <= MAX_SHOTS:
            raise InputError(
                f"{place(index)} has {brief(values[index])} where a count or a probability belongs"
            )
        checked.append(number)
    return checked


def _bare(text: str) -> str:
    return text.replace("−", "-").removesuffix("%").strip()


def _number(value: Any) -> float | None:
    if type(value) in (int, float):
        return value
    if not isinstance(value, str) or len(value) > 40:
        return None
    if value.isascii() and value.isdigit():
        return int(value)
    text = _bare(value)
    if not _DECIMAL.fullmatch(text):
        return None
    return int(text) if text.lstrip("+-").isdigit() else float(text.replace(",", "."))
