"""Any problem's result, with how its counts were read from a file."""

from dataclasses import dataclass, fields, make_dataclass
from functools import cache
from typing import Any

from shor_qiskit.algorithms.order import OrderResult
from shor_qiskit.checks import option
from shor_qiskit.display import Row, as_json
from shor_qiskit.pipeline.result import Result

_ANSWERS = ("order", "exponent", "logarithm")


@dataclass(frozen=True, kw_only=True)
class FromFile(Result):
    """What reading a file adds to a result. `Analysis` describes it for users."""

    notes: tuple[str, ...] = ()
    reverse_bits: bool = False
    other_bit_order: Result | None = None

    def _answer_json(self) -> dict[str, Any]:
        told = None
        if other := self.other_bit_order:
            names = [name for name in (*_ANSWERS, "evidence") if hasattr(other, name)]
            told = {name: as_json(getattr(other, name)) for name in names}
        own = {"notes": list(self.notes), "reverse_bits": self.reverse_bits}
        return super()._answer_json() | own | {"other_bit_order": told}

    def rows(self) -> list[Row]:
        """The printed summary, with any advice on the bit order."""
        advice = self.bit_order_advice
        return super().rows() + ([("Bit order", advice)] if advice else [])

    @property
    def bit_order_advice(self) -> str | None:
        """What to try if the other bit order fits far better."""
        if (other := self.other_bit_order) is None:
            return None
        against = f", against {self.evidence.peak_share:.1%}" if self.answered else ""
        return (
            f"the reversed bit order fits far better, with {other.evidence.peak_share:.1%} of "
            f"tested shots on the peaks{against}; try {'without' if self.reverse_bits else 'with'} "
            + option("reverse_bits", True)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Pickle cannot find a class that was made on demand.
        return _made, (type(self).__bases__[-1], _values(self))


@dataclass(frozen=True, kw_only=True)
class Analysis(FromFile, OrderResult):
    """What `analyze` returns for order finding. Its results for other problems have these too.

    Attributes:
        notes: What was assumed or left out in reading the file.
        reverse_bits: Whether the file was read with the least significant bit leftmost.
        other_bit_order: The result with the bits the other way round, if it fits far better;
            otherwise None.
        bit_order_advice (str | None): What to try in that case, in words.
    """


def from_file(result: Result, **reading: Any) -> FromFile:
    """The same result, with the attributes of `FromFile` too."""
    return _made(type(result), _values(result) | reading)


def _values(result: Result) -> dict[str, Any]:
    return {field.name: getattr(result, field.name) for field in fields(result)}


def _made(kind: type, values: dict[str, Any]) -> FromFile:
    return _analysis_of(kind)(**values)


@cache
def _analysis_of(kind: type) -> type:
    if kind is OrderResult:
        return Analysis
    return make_dataclass(kind.__name__, [], bases=(FromFile, kind), frozen=True, kw_only=True)
