"""What the name of a key or a column says of its numbers."""

import re
from collections.abc import Iterable
from typing import Any

from shor_qiskit.counts.model import is_integer


def _name(pattern: str) -> re.Pattern[str]:
    """A pattern in which `<` and `>` are the ends of a word, where `_` or a digit ends it too."""
    return re.compile(pattern.replace("<", "(?<![a-z])").replace(">", "(?![a-z])"), re.IGNORECASE)


OUTCOME = _name(r"outcome|state|bit_? ?string|<bits>|binary|<key>")
COUNT = _name(
    r"<count(?!ing)|counts?>|freq|shots|occur|hits|prob|percent|%|quasi|<dist|<hist>|histogram"
)
PERCENT = _name("%|percent")
#: Where results came from: such a column is counts, though it does not say so.
SOURCE = _name(r"ideal|<sim|hardware|device|nois[ey]|qpu|ibm|<aer|<raw>|mitigated|expected|<run>")
#: A column that says which run each row belongs to.
RUN = _name(r"^(?:run|job|backend|device|source|experiment|trial|batch)(?:.?(?:id|name))?$")
#: What people work out from an outcome, and list beside it.
WORKED_OUT = _name(r"phase|fraction|order|period|guess|decimal|denominator")
SHOT_LIST = _name(r"memory|measurement|samples|shots|readouts?$")
TRUNCATED = _name(r"<top>|[a-z]top\d|most.?(?:common|frequent)")
ROW_NUMBER = _name(
    r"^(?:|#|index|level_0|unnamed: 0|shot|row|rank|no\.?|nr\.?|id|rep(?:etition)?)$"
)
#: Numbers by qubit, or about something else.
UNRELATED = _name(r"layout|coupling|metadata$|passthrough|^factors$|^schema$")

# The order is left out on purpose: it must come from the counts.
_STATED = {
    "shots": "shots",
    "numshots": "shots",
    "totalshots": "shots",
    "phasebits": "phase_bits",
    "modulus": "modulus",
    "base": "base",
}


def stated_values(pairs: Iterable[tuple[Any, Any]]) -> dict[str, int]:
    """What these named values say of the experiment.

    >>> stated_values([("Num shots", "100"), ("order", 4)])
    {'shots': 100}
    """
    stated = {}
    for key, value in pairs:
        if name := _STATED.get(re.sub(r"[-_ ]", "", str(key).lower())):
            if isinstance(value, str) and re.fullmatch(r"[0-9]{1,4000}", value.strip()):
                value = int(value)
            if is_integer(value) or (isinstance(value, float) and value.is_integer()):
                stated[name] = int(value)
    return stated
