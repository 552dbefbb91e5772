"""The bases that factoring tries when the user gives none."""

import math
from random import Random

from shor_qiskit.backends.table import Options


class Bases:
    """Draws bases from the run's seed."""

    def __init__(self, options: Options) -> None:
        self._source = Random(options.get("seed"))

    def draw(self, modulus: int, tried: set[int]) -> int:
        """A new base other than ±1. One that shares a factor is passed over, not cashed in."""
        while True:
            base = self._source.randrange(2, modulus - 1)
            if base not in tried and math.gcd(base, modulus) == 1:
                return base
