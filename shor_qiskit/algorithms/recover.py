"""The decode stage on its own: from counts, N and a to the order, factors and evidence."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from shor_qiskit.algorithms import account
from shor_qiskit.algorithms.tally import Tally
from shor_qiskit.checks import brief, check_base, check_modulus
from shor_qiskit.classical.evidence import Evidence
from shor_qiskit.classical.factors import Factorisation
from shor_qiskit.classical.order import decode_order, order_evidence
from shor_qiskit.classical.period import Witness
from shor_qiskit.display import Displayed, plural


@dataclass(frozen=True)
class RecoveredOrder(Displayed):
    """What a set of counts gives. A right order shows nothing unless `evidence` says `signal`.

    Attributes:
        order: The least r with base^r = 1 mod modulus, or None if the counts did not give it.
        shots: None for weights that came without a shot count.
        counts: Keyed by bit string, most significant bit first.
        witness: The outcomes, fractions and multiple that gave the order.
        factorisation: The steps from the order to the factors, and what they left unsplit.
    """

    modulus: int
    base: int
    order: int | None
    phase_bits: int
    shots: int | None
    counts: dict[str, float] = field(repr=False)
    evidence: Evidence
    witness: Witness | None = field(repr=False)
    factorisation: Factorisation | None = field(repr=False)

    @property
    def factors(self) -> list[int] | None:
        """The primes of the modulus, ascending and repeated, if the order gave them all."""
        return self.factorisation.factors if self.factorisation else None

    @property
    def answered(self) -> bool:
        """Whether the counts gave what the circuit was built to find."""
        return self.order is not None

    @property
    def classical(self) -> bool:
        """Whether the order was known without any counts, as for the base 1."""
        return self.base == 1

    def to_dict(self) -> dict[str, Any]:
        """Return the result as JSON values."""
        steps = self.factorisation.steps if self.factorisation else ()
        return {
            "modulus": self.modulus,
            "base": self.base,
            "order": self.order,
            "factors": self.factors,
            "classical": self.classical,
            "phase_bits": self.phase_bits,
            "shots": self.shots,
            "evidence": self.evidence.to_dict(),
            "witness": self.witness.to_dict(self.phase_bits) if self.witness else None,
            "steps": [step.to_dict() for step in steps],
            "counts": dict(self.counts),
        }

    def rows(self) -> list[account.Row]:
        """Return the steps of the account, from the counts to the last gcd."""
        return [*self._source_rows(), *self._decoding_rows(), *self._evidence_rows()]

    def __str__(self) -> str:
        rows = self.rows()
        if self.factorisation and self.factorisation.steps:
            rows.append(("Factors", account.product(self.modulus, self.factorisation)))
        return f"{self._headline()}\n{account.table(rows)}"

    def _headline(self) -> str:
        subject = f"{brief(self.base)} modulo {brief(self.modulus)}"
        if self.order is None:
            return f"No order of {subject} was found."
        return f"The order of {subject} is {self.order}."

    def _source_rows(self) -> list[account.Row]:
        shots = "no shot count" if self.shots is None else plural(self.shots, "shot")
        outcomes = plural(len(self.counts), "outcome")
        return [("Counts", f"{shots}, {outcomes} of {plural(self.phase_bits, 'bit')}")]

    def _decoding_rows(self) -> list[account.Row]:
        if self.order is None or self.factorisation is None:
            return [("Order", account.why_no_order(self.counts, self.modulus, self.phase_bits))]
        if self.witness is None:
            rows = [("Order", "1, because the base is 1 (classical)")]
        else:
            rows = account.witness_rows(self.witness, self.modulus, self.base, self.phase_bits)
        return rows + account.split_rows(self.factorisation, self.base, self.order)

    def _evidence_rows(self) -> list[account.Row]:
        return account.evidence_rows(self.evidence, self.answered and not self.classical)


def recover_order(
    counts: Mapping[Any, Any],
    modulus: int,
    base: int,
    *,
    phase_bits: int | None = None,
    shots: int | None = None,
) -> RecoveredOrder:
    """Decode the counts of order finding from anywhere, and weigh the evidence.

    Args:
        counts: Keyed by bit string, most significant bit first, or by integer. Integer values are
            shots, and floats are weights with no shot count.
        modulus: N, at least 3.
        base: Coprime to N.
        phase_bits: The bits in an outcome; needed for integer keys.
        shots: How many shots were taken, if the values are weights or list only some outcomes.
            By default `counts.shots`, which `read_counts` sets.

    >>> result = recover_order({5461: 1}, 91, 4, phase_bits=14)
    >>> result.order, result.factors, result.evidence.verdict
    (6, [7, 13], 'inconclusive')
    """
    modulus = check_modulus(modulus)
    base = check_base(base, modulus)
    # On Qiskit's `Counts` it is a method that only adds them up.
    if shots is None and not callable(stated := getattr(counts, "shots", None)):
        shots = stated
    return decode_tally(Tally.checked(counts, phase_bits, shots), modulus, base)


def decode_tally(tally: Tally, modulus: int, base: int) -> RecoveredOrder:
    """Do the work of `recover_order` on values that are already checked."""
    witness = None if base == 1 else decode_order(tally.counts, modulus, base, tally.phase_bits)
    order = witness.period if witness else 1 if base == 1 else None
    return RecoveredOrder(
        modulus,
        base,
        order,
        tally.phase_bits,
        tally.shots,
        tally.by_bit_string(),
        order_evidence(tally.counts, order, tally.phase_bits, shots=tally.shots),
        witness,
        Factorisation.start(modulus).with_order(modulus, base, order) if order else None,
    )
