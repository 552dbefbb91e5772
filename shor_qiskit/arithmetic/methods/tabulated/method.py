"""The `tabulated` method: each multiplier is synthesised from its table of x → kx mod N."""

from collections.abc import Iterator
from functools import lru_cache
from typing import ClassVar

from shor_qiskit.arithmetic.methods.tabulated.synthesis import (
    MAX_IN_PLACE_BITS,
    Construction,
    controlled_table,
)
from shor_qiskit.arithmetic.methods.tabulated.transformation import toffoli_steps
from shor_qiskit.arithmetic.parts.block import Step, undo
from shor_qiskit.arithmetic.parts.multiplier import ANY_BITS, Method, Multiplier, Rotation, Tuning
from shor_qiskit.checks import brief
from shor_qiskit.errors import LimitError

#: The widest modulus for each tuning. Gates and time double with each bit.
MAX_BITS: dict[Tuning, int] = {"all-to-all": 10, "simulation": 12}


class Tabulated(Method):
    """Multipliers for tiny moduli. The cost of compiling is exponential in the bits of N."""

    name = "tabulated"
    tunings = ("all-to-all", "simulation")
    style = "table"
    best_for: ClassVar = {"gates": ANY_BITS[:8], "qubits": ANY_BITS, "dense": ANY_BITS}
    counted_up_to_bits = None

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
        self._synthesised = min(factor, pow(factor, -1, modulus))
        bits = modulus.bit_length()
        if tuning == "simulation":
            kind, num_ancillas = "toffolis", 0
        elif bits > MAX_IN_PLACE_BITS and factor != 1:
            kind, num_ancillas = "tabulated", bits
        else:
            # Only the search can tell whether ancillas pay.
            kind = "tabulated"
            num_ancillas = _synthesise(modulus, self._synthesised, tuning).num_ancillas
        super().__init__(kind, modulus, (factor,), num_ancillas)

    def steps(self) -> Iterator[Step]:
        steps = _synthesise(self.modulus, self._synthesised, self.tuning).steps
        return iter(steps) if self.factors[0] == self._synthesised else undo(steps)


@lru_cache(maxsize=128)
def _synthesise(modulus: int, factor: int, tuning: Tuning) -> Construction:
    table = [factor * x % modulus for x in range(modulus)]
    bits = modulus.bit_length()
    if tuning == "simulation" or factor == 1:
        return Construction(tuple(toffoli_steps(table, bits)), 0)
    return controlled_table(table, bits)
