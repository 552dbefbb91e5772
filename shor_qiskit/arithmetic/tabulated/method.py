"""The `tabulated` method: each multiplier is synthesised from its table of x → kx mod N."""

from collections.abc import Iterator
from functools import lru_cache

from shor_qiskit.arithmetic.block import Step, place, undo
from shor_qiskit.arithmetic.first_window import clean_and
from shor_qiskit.arithmetic.multiplier import Method, Multiplier, Rotation, Tuning
from shor_qiskit.arithmetic.tabulated.multiplexed import multiplexed_steps
from shor_qiskit.arithmetic.tabulated.transformation import toffoli_steps
from shor_qiskit.checks import brief
from shor_qiskit.errors import LimitError

#: The widest modulus for each tuning. Gates and time double with each bit.
MAX_BITS: dict[Tuning, int] = {"all-to-all": 10, "simulation": 12}
#: The widest modulus for which "all-to-all" searches. Past it, scalable methods are smaller.
MAX_SEARCH_BITS = 6


class Tabulated(Method):
    """Multipliers for tiny moduli. The cost of compiling is exponential in the bits of N."""

    name = "tabulated"
    tunings = ("all-to-all", "simulation")

    def __init__(self, modulus: int, tuning: Tuning = "all-to-all") -> None:
        super().__init__(modulus, tuning)
        if self.bits > MAX_BITS[self.tuning]:
            raise LimitError(
                f"method tabulated grows exponentially and takes a modulus of at most "
                f"{MAX_BITS[self.tuning]} bits, got {brief(modulus)}; method montgomery scales"
            )

    def multiplier(self, factors: tuple[int, ...]) -> Multiplier:
        (factor,) = factors
        if Rotation.applies(self.modulus, factor):
            return Rotation(self.modulus, factor)
        return TabulatedMultiplier(self.modulus, factor, self.tuning)


class TabulatedMultiplier(Multiplier):
    """Controlled multiplication by `factor`. A factor and its inverse share one synthesis."""

    def __init__(self, modulus: int, factor: int, tuning: Tuning) -> None:
        self.tuning = tuning
        if tuning == "simulation":
            super().__init__("toffolis", modulus, (factor,), 0)
        else:
            super().__init__("tabulated", modulus, (factor,), modulus.bit_length())

    def steps(self) -> Iterator[Step]:
        (factor,) = self.factors
        inverse = pow(factor, -1, self.modulus)
        steps = _synthesise(self.modulus, min(factor, inverse), self.tuning)
        return iter(steps) if factor <= inverse else undo(steps)


@lru_cache(maxsize=128)
def _synthesise(modulus: int, factor: int, tuning: Tuning) -> tuple[Step, ...]:
    table = [factor * x % modulus for x in range(modulus)]
    bits = modulus.bit_length()
    if tuning == "simulation":
        return tuple(toffoli_steps(table, bits))
    move = [
        step
        for q in range(1, bits + 1)
        for step in (*clean_and(0, q, q + bits), Step("cx", (q + bits, q)))
    ]
    inner = place(multiplexed_steps(table, bits), range(bits + 1, 2 * bits + 1))
    return (*move, *inner, *undo(move))
