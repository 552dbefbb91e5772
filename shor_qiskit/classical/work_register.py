"""How often the work register ended on a power of the base. This never selects a shot."""

from collections.abc import Mapping
from dataclasses import dataclass

from shor_qiskit.display import Displayed, plural

MOST_POWERS = 1 << 20


@dataclass(frozen=True)
class WorkRegister(Displayed):
    """How often the work register, which holds base^e mod N, ended on a power of the base.

    Shots that ended on 1 are left out, since that value takes no gate.

    Attributes:
        shots: The other shots that `post_select` kept.
        on_powers: How many of them held a power of the base.
        chance: The share that random values would give.
        powers: How many powers there are, besides 1.
        powers_seen: How many of those turned up.
    """

    shots: int
    on_powers: int
    chance: float
    powers: int
    powers_seen: int

    def __str__(self) -> str:
        if self.chance == 1:
            return "every value in range is a power of the base, so it shows nothing"
        share = f" ({self.on_powers / self.shots:.1%})" if self.shots else ""
        return (
            f"{self.on_powers:,} of {plural(self.shots, 'kept shot')}{share} held a power of the "
            f"base, against {self.chance:.1%} by chance, leaving out the value 1; "
            f"{self.powers_seen:,} of the {plural(self.powers, 'power')} turned up"
        )


def check_work(
    values: Mapping[int, int], modulus: int, base: int, period: int, up_to_sign: bool
) -> WorkRegister | None:
    """Set the shots for each value against a verified period; None if that is 1 or very long.

    >>> check_work({1: 9, 7: 5, 4: 3, 2: 2}, 15, 7, 4, False).on_powers
    8
    """
    if not 1 < period <= MOST_POWERS:
        return None

    def held(value: int) -> int:
        return min(value, modulus - value) if up_to_sign else value

    powers, power = set(), 1
    for _ in range(period - 1):
        powers.add(held(power := power * base % modulus))
    seen = [(held(value), shots) for value, shots in values.items() if held(value) != 1]
    return WorkRegister(
        shots=sum(shots for _, shots in seen),
        on_powers=sum(shots for value, shots in seen if value in powers),
        chance=len(powers) / ((modulus // 2 if up_to_sign else modulus - 1) - 1),
        powers=len(powers),
        powers_seen=len(powers.intersection(value for value, _ in seen)),
    )
