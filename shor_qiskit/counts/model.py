"""What the readers hand to each other and to the user, and the limits that they all keep."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from shor_qiskit.errors import LimitError

MAX_BYTES = 128 * 2**20  # of a file, and of anything decompressed from it
MAX_DEPTH = 64
MAX_RUNS = 10_000
MAX_TOTAL_BITS = 2**28  # outcomes times their width
MAX_SHOTS = 2**53


class Counts(dict[str, Any]):
    """A `dict` from bit string, most significant bit first, to count.

    Attributes:
        shots: How many shots were taken. It is more than the sum of a truncated list, and None
            for probabilities that came without it; the values are then floats.
        notes: What was assumed or left out in reading.
    """

    def __init__(
        self, counts: Mapping[str, float], shots: int | None = None, notes: tuple[str, ...] = ()
    ) -> None:
        super().__init__(counts)
        self.shots = shots
        self.notes = notes


@dataclass(frozen=True)
class Register:
    """One classical register. `tally` gives its counts by value, and decodes only when called."""

    name: str | None
    width: int
    tally: Callable[[], dict[int, float]]


@dataclass
class Run:
    """The results of one circuit, as the file gives them.

    A form that stores registers apart fills `registers`. The others fill `entries` with outcomes
    as written, and `layout` with names and widths, lowest bits first, if they have them.
    `stated` holds any of `shots`, `phase_bits`, `modulus` and `base`; never an order.
    """

    entries: list[tuple[str, float]] = field(default_factory=list)
    layout: list[tuple[str | None, int]] = field(default_factory=list)
    registers: list[Register] = field(default_factory=list)
    stated: dict[str, int] = field(default_factory=dict)
    integer_keys: bool = False
    percentages: bool = False
    truncated: bool = False
    notes: list[str] = field(default_factory=list)


def check_total_bits(outcomes: int, width: int) -> None:
    """Refuse results that would not fit in memory once written out as bits."""
    if outcomes * width > MAX_TOTAL_BITS:
        raise LimitError(
            f"the outcomes hold more than {MAX_TOTAL_BITS:,} bits in all; split the file"
        )


def is_integer(value: object) -> bool:
    """Tell an integer from everything else, `True` and `False` included."""
    return type(value) is int
