"""How results appear, in words and in Jupyter."""

from collections.abc import Iterable
from dataclasses import asdict
from fractions import Fraction
from typing import Any

Row = tuple[str, str]


class Displayed:
    """A result: `str` is its account for people, which a notebook shows, and `to_dict` its JSON."""

    def to_dict(self: Any) -> dict[str, Any]:
        """Return the result as JSON values."""
        return as_json(asdict(self))

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/plain": str(self)}


def as_json(value: Any) -> Any:
    """A value in JSON's types, with results inside it as their `to_dict`."""
    if isinstance(value, tuple | list):
        return [as_json(item) for item in value]
    if isinstance(value, dict):
        return {key: as_json(item) for key, item in value.items()}
    if isinstance(value, Fraction):
        return str(value)
    return value.to_dict() if hasattr(value, "to_dict") else value


def plural(count: int, noun: str) -> str:
    """Return a count with its noun.

    >>> plural(1, "shot"), plural(8000, "shot")
    ('1 shot', '8,000 shots')
    """
    return f"{count:,} {noun}{'s' * (count != 1)}"


def table(rows: Iterable[Row]) -> str:
    """Lay out labelled rows, indented under a heading."""
    return "\n".join(f"  {label + ':':<10} {text}" for label, text in rows)
