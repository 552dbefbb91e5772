"""Elliptic curves over prime fields. Builders import this, so it finds no order or logarithm."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from shor_qiskit.checks import brief, check_integer, named
from shor_qiskit.classical.named_curves import NAMED_CURVES
from shor_qiskit.classical.primes import is_prime
from shor_qiskit.errors import InputError, LimitError

MAX_CURVE_BITS = 1024

#: (x, y), or None for the identity.
Point = tuple[int, int] | None


@dataclass(frozen=True)
class Curve:
    """The elliptic curve y² = x³ + ax + b modulo a prime p.

    A point is a tuple (x, y), and None means the identity. A singular curve, with 4a³ + 27b² = 0
    mod p, raises `InputError`.

    Attributes:
        p: A prime, at least 5 and of at most 1,024 bits.
        a: Any integer; it is kept modulo p.
        b: Likewise.
        name: That of a standard curve from `Curve.named`; otherwise None.
        base: A standard curve's generator; otherwise None.
        order: The number of a standard curve's points; otherwise None.

    >>> curve = Curve(13, 0, 7)
    >>> curve.add((11, 5), (11, 5)), curve.multiply(7, (11, 5))
    ((7, 5), None)
    """

    p: int
    a: int
    b: int
    name: str | None = field(default=None, compare=False, repr=False, kw_only=True)
    base: Point = field(default=None, compare=False, repr=False, kw_only=True)
    order: int | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        p = check_integer("the curve's p", self.p, 5)
        if p.bit_length() > MAX_CURVE_BITS:
            raise LimitError(
                f"the curve's p must have at most {MAX_CURVE_BITS} bits, got {brief(p)}"
            )
        if not is_prime(p):
            raise InputError(f"the curve's p must be prime, got {brief(p)}")
        object.__setattr__(self, "p", p)
        for letter in "ab":
            value = getattr(self, letter)
            if isinstance(value, bool) or not hasattr(value, "__index__"):
                raise InputError(f"the curve's {letter} must be an integer, got {brief(value)}")
            object.__setattr__(self, letter, int(value) % p)
        if (4 * self.a**3 + 27 * self.b**2) % p == 0:
            raise InputError(f"the curve {self} is singular: 4a³ + 27b² must not be 0 mod p")

    @classmethod
    def named(cls, name: str) -> "Curve":
        """Return a standard curve, with its `base` and `order`.

        Args:
            name: "P-192", "P-224", "P-256", "P-384", "P-521" or "secp256k1".
        """
        for known, (p, a, b, x, y, order) in NAMED_CURVES.items():
            if isinstance(name, str) and name.lower() == known.lower():
                return replace(cls(p, a, b), name=known, base=(x, y), order=order)
        raise InputError(
            f"a curve's name must be one of {', '.join(NAMED_CURVES)}; got {brief(name)}"
        )

    def __str__(self) -> str:
        if self.name or self.bits > 64:
            return self.name or f"y² = x³ + ax + b modulo a {self.bits}-bit prime"
        linear = f" + {self.a if self.a > 1 else ''}x" * bool(self.a)
        return f"y² = x³{linear}{f' + {self.b}' * bool(self.b)} modulo {self.p}"

    def to_dict(self) -> dict[str, Any]:
        """Return the curve as JSON values."""
        return {"p": self.p, "a": self.a, "b": self.b, "name": self.name}

    @property
    def bits(self) -> int:
        """The bits of p."""
        return self.p.bit_length()

    @property
    def most_points(self) -> int:
        """Hasse's bound on the points of any curve over this field, the identity included."""
        return self.p + 1 + math.isqrt(4 * self.p)

    def y_squared(self, x: int) -> int:
        """The right-hand side of the equation."""
        return (x**3 + self.a * x + self.b) % self.p

    def checked_point(self, name: str, value: Any) -> Point:
        """Return a user's value as a point of this curve."""
        if value is None:
            return None
        if not isinstance(value, tuple | list) or len(value) != 2:
            raise InputError(f"{named(name)} must be a point x,y of the curve, got {brief(value)}")
        x, y = (
            check_integer(f"the {letter} of {named(name)}", number, 0, self.p - 1)
            for letter, number in zip("xy", value, strict=True)
        )
        if y * y % self.p != self.y_squared(x):
            raise InputError(f"{named(name)} must lie on {self}, and {in_words((x, y))} does not")
        return x, y

    def negate(self, point: Point) -> Point:
        """Return the inverse of a point."""
        return point and (point[0], -point[1] % self.p)

    def slope(self, first: tuple[int, int], second: tuple[int, int]) -> int | None:
        """That of the chord through two points, or of the tangent at one; None if vertical."""
        (x, y), (other_x, other_y) = first, second
        if x != other_x:
            return (y - other_y) * pow(x - other_x, -1, self.p) % self.p
        if (y + other_y) % self.p == 0:
            return None
        return (3 * x * x + self.a) * pow(2 * y, -1, self.p) % self.p

    def add(self, first: Point, second: Point) -> Point:
        """Return the sum of two points."""
        if first is None or second is None:
            return first or second
        if (slope := self.slope(first, second)) is None:
            return None
        x = (slope * slope - first[0] - second[0]) % self.p
        return x, (slope * (first[0] - x) - first[1]) % self.p

    def multiply(self, times: int, point: Point) -> Point:
        """Return a point times any integer."""
        point = self.negate(point) if times < 0 else point
        total = None
        for digit in f"{abs(times):b}":
            total = self.add(total, total)
            total = self.add(total, point) if digit == "1" else total
        return total

    def window_sums(self, points: Sequence[Point]) -> list[Point]:
        """Entry c is the sum of the points whose bit is set in c."""
        sums: list[Point] = [None]
        for point in points:
            sums += [self.add(total, point) for total in sums]
        return sums


def in_words(point: Point) -> str:
    """A point as it stands in a sentence, with long coordinates cut short.

    >>> in_words((11, 5)), in_words(None), in_words((2**255, 1))
    ('(11, 5)', 'the identity', '(0x80000000…, 1)')
    """
    if point is None:
        return "the identity"
    return f"({', '.join(str(n) if n < 1 << 64 else f'{hex(n)[:10]}…' for n in point)})"
