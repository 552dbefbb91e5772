"""One outcome of order finding, decoded step by step with no circuit."""

from dataclasses import dataclass, field, replace
from typing import Any

from shor_qiskit.checks import brief, check_base, check_integer, check_modulus, named, option
from shor_qiskit.classical.factors import Factorisation
from shor_qiskit.classical.order import decode_order
from shor_qiskit.classical.period import Witness
from shor_qiskit.classical.textbook import divisions, gcds, textbook_order
from shor_qiskit.display import Displayed, Row, as_json, table
from shor_qiskit.errors import InputError
from shor_qiskit.facts import check_sign
from shor_qiskit.pipeline import text
from shor_qiskit.pipeline.explanation import check_expandable
from shor_qiskit.pipeline.working import fraction_lines, gcd_lines


@dataclass(frozen=True)
class DecodedOutcome(Displayed):
    """What `decode_outcome` returns. Print it to see the working.

    Attributes:
        outcome: What was measured, as an integer.
        phase_bits: Its number of bits.
        modulus: N, if it was given.
        base: The base a, if it was given.
        terms: Those of the continued fraction of outcome / 2^phase_bits.
        convergents: All of them, as [numerator, denominator] pairs.
        order: The order r; None without a modulus and a base, or if the outcome does not give it.
        gcds: gcd(a^(r/2) − 1, N) and gcd(a^(r/2) + 1, N), if r is even.
        factors: The primes of N, ascending and repeated, if the order gave them all.
        textbook: Whether only the textbook's rules were allowed.
        witness: The fraction that gave the order, if one did.
        factorisation: The steps from the order to the factors, if there is an order.
    """

    outcome: int
    phase_bits: int
    modulus: int | None
    base: int | None
    terms: list[int] = field(repr=False)
    convergents: list[list[int]] = field(repr=False)
    order: int | None = None
    gcds: list[int] | None = None
    factors: list[int] | None = None
    textbook: bool = False
    witness: Witness | None = field(default=None, repr=False)
    factorisation: Factorisation | None = field(default=None, repr=False)

    def to_dict(self) -> dict[str, Any]:
        return as_json(
            {name: value for name, value in vars(self).items() if name != "factorisation"}
            | {"witness": self.witness and self.witness.to_dict(self.phase_bits)}
        )

    def __str__(self) -> str:
        parts = [fraction_lines(self.outcome, self.phase_bits, self.modulus, self.base)]
        if self.modulus is None or self.base is None:
            missing = "the base a" if self.modulus else "the modulus N and the base a"
            parts.append([f"The order r has a^r mod N = 1. Give {missing} to test these."])
        else:
            parts.append(["The order", table(self._order_rows(self.modulus, self.base))])
            if self.order and (found := self.factorisation):
                parts.append(gcd_lines(self.modulus, self.base, self.order))
                rows = text.split_rows(found, self.base, self.order, self.textbook)
                rows += [("Factors", text.product(self.modulus, found))] * bool(found.steps)
                parts.append(["The factors", table(rows)])
        return "\n\n".join(map("\n".join, parts))

    def _order_rows(self, modulus: int, base: int) -> list[Row]:
        if self.witness:
            rows = text.witness_rows(self.witness, modulus, base, self.phase_bits)
            if self.witness.multiple > 1 or self.witness.readings[0].neighbour:
                rows.append(("Note", "no convergent passes, so a textbook would measure again"))
            return rows
        if self.order:
            return [("Order", "1, because the base is 1 (classical)")]
        if self.outcome == 0:
            return [("Order", "none. The outcome 0 fits any order and tells nothing.")]
        return [("Order", "none. No denominator passes; measure another outcome.")]


def decode_outcome(
    outcome: int | str,
    phase_bits: int,
    *,
    modulus: int | None = None,
    base: int | None = None,
    textbook: bool = False,
) -> DecodedOutcome:
    """Take one outcome of order finding through its continued fraction, step by step.

    No circuit runs. With a modulus and a base, the work goes on to the order and the factors.

    Args:
        outcome: An integer, or a string of all its bits as Qiskit prints them.
        phase_bits: Its number of bits: the phase is outcome / 2^phase_bits.
        modulus: N. None stops at the convergents.
        base: Coprime to N. None stops before the order.
        textbook: Use only the textbook's rules. Otherwise, where they fail, those of `factor` are
            tried.

    Returns:
        A `DecodedOutcome`, with `convergents`, `order` and `factors`. Print it to see the working.

    >>> decode_outcome(427, 9).convergents
    [[0, 1], [1, 1], [5, 6], [211, 253], [427, 512]]
    >>> decode_outcome(427, 9, modulus=21, base=2).factors
    [3, 7]
    """
    bits, textbook = check_integer("phase_bits", phase_bits, 1), check_sign(textbook, "textbook")
    check_expandable(bits, "`shor analyze` decodes wider outcomes")
    outcome = _checked_outcome(outcome, bits)
    if modulus is not None:
        modulus = check_modulus(modulus)
        base = None if base is None else check_base(base, modulus)
    elif base is not None:
        raise InputError(f"{option('base')} needs a {option('modulus')}")
    steps = divisions(outcome, bits)
    terms, pairs = [step.term for step in steps], [[*step.convergent] for step in steps]
    plain = DecodedOutcome(outcome, bits, modulus, base, terms, pairs, textbook=textbook)
    return plain if modulus is None or base is None else _with_order(plain, modulus, base)


def _with_order(plain: DecodedOutcome, modulus: int, base: int) -> DecodedOutcome:
    witness, question = None, ({plain.outcome: 1}, modulus, base, plain.phase_bits)
    if base > 1:
        witness = textbook_order(*question) or (None if plain.textbook else decode_order(*question))
        if witness is None:
            return plain
    order = witness.period if witness else 1
    found = Factorisation.start(modulus).with_order(modulus, base, order, plain.textbook)
    both = gcds(modulus, base, order)
    return replace(
        plain,
        order=order,
        gcds=[both.below, both.above] if both else None,
        factors=found.factors,
        witness=witness,
        factorisation=found,
    )


def _checked_outcome(outcome: int | str, bits: int) -> int:
    if not isinstance(outcome, str):
        return check_integer("outcome", outcome, 0, (1 << bits) - 1)
    if len(outcome) != bits or outcome.strip("01"):
        raise InputError(
            f"{named('outcome')} must be an integer or a string of {bits} bits, "
            f"got {brief(outcome)}"
        )
    return int(outcome, 2)
