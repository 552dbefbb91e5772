"""The table of methods."""

from pkgutil import resolve_name

from shor_qiskit.arithmetic.multiplier import Method, Tuning
from shor_qiskit.checks import check_choice

METHODS = {
    "fourier": "shor_qiskit.arithmetic.fourier:Fourier",
    "montgomery": "shor_qiskit.arithmetic.montgomery:Montgomery",
    "ripple": "shor_qiskit.arithmetic.ripple:Ripple",
    "tabulated": "shor_qiskit.arithmetic.tabulated.method:Tabulated",
    "windowed": "shor_qiskit.arithmetic.windowed.method:Windowed",
    "windowed-coset": "shor_qiskit.arithmetic.windowed.method:WindowedCoset",
}

# Up to this size a searched multiplier nearly always has the fewest two-qubit gates.
TABULATED_WINS_UP_TO_BITS = 7


def method_class(name: str, bits: int) -> type[Method]:
    """The method called `name`; `auto` has the fewest two-qubit gates for a modulus this size."""
    if check_choice("method", name, ["auto", *METHODS]) == "auto":
        name = "tabulated" if bits <= TABULATED_WINS_UP_TO_BITS else "montgomery"
    return resolve_name(METHODS[name])


def make_method(name: str, modulus: int, tuning: Tuning = "all-to-all") -> Method:
    """The method called `name`, set up for `modulus`."""
    return method_class(name, modulus.bit_length())(modulus, tuning)
