"""From a file of counts to the answer and the evidence."""

import heapq
import logging
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from operator import itemgetter
from typing import Any

from shor_qiskit.algorithms.order import OrderResult, recover_order
from shor_qiskit.algorithms.table import decode, make_problem
from shor_qiskit.checks import check_base, check_modulus, option
from shor_qiskit.classical.distribution import is_peak
from shor_qiskit.counts.reader import read_counts
from shor_qiskit.display import Row, plural
from shor_qiskit.pipeline.run import Run

logger = logging.getLogger(__name__)

# The other bit order fits far better if it puts this many times the share on the peaks...
_BETTER_RATIO = 1.2
# ...and the gain is this many standard deviations or, with no shot count, this large.
_BETTER_DEVIATIONS = 3
_BETTER_GAIN = 0.2
_TRIAL_OUTCOMES = 50_000


@dataclass(frozen=True, kw_only=True)
class Analysis(OrderResult):
    """What a file of counts gives.

    Attributes:
        notes: What was assumed or left out in reading the file.
        reverse_bits: Whether the file was read with bit 0 leftmost.
        other_bit_order: The result with the bits the other way round, if it fits far better.
    """

    notes: tuple[str, ...] = ()
    reverse_bits: bool = False
    other_bit_order: OrderResult | None = None

    def _answer_json(self) -> dict[str, Any]:
        other = self.other_bit_order
        return super()._answer_json() | {
            "notes": list(self.notes),
            "reverse_bits": self.reverse_bits,
            "other_bit_order": other
            and {"order": other.order, "evidence": other.evidence.to_dict()},
        }

    def rows(self) -> list[Row]:
        """Return the steps of the account, with any advice on the bit order."""
        advice = self.bit_order_advice
        return super().rows() + ([("Bit order", advice)] if advice else [])

    @property
    def bit_order_advice(self) -> str | None:
        """What to try if the other bit order fits far better."""
        if (other := self.other_bit_order) is None:
            return None
        against = f", against {self.evidence.peak_share:.1%}" if self.order else ""
        return (
            f"the reversed bit order fits far better, with {other.evidence.peak_share:.1%} of "
            f"tested shots on the peaks{against}; try {'without' if self.reverse_bits else 'with'} "
            + option("reverse_bits", True)
        )


def analyze(
    path: str | os.PathLike[str],
    modulus: int,
    base: int,
    *,
    register: str | int | None = None,
    reverse_bits: bool = False,
    phase_bits: int | None = None,
    shots: int | None = None,
    run: int | str | None = None,
    keys: str | None = None,
    algorithm: str = "shor",
    **inputs: Any,
) -> Any:
    """Read counts as `read_counts` does, and decode them as `recover_order` does.

    The result is an `Analysis`. The other bit order is tried too, but only ever reported: taking
    the better of the two would give noise two chances to pass the evidence test.

    With a `target` (and any `order`), or another `algorithm`, the counts are that problem's, and
    so is the result.
    """
    modulus = check_modulus(modulus)
    base = check_base(base, modulus)
    problem = None
    # Order finding needs no problem, since its counts say how wide its register is.
    if algorithm != "shor" or any(value is not None for value in inputs.values()):
        problem = make_problem(modulus, base, algorithm=algorithm, phase_bits=phase_bits, **inputs)
        phase_bits = problem.outcome_bits
    counts = read_counts(
        path,
        register=register,
        reverse_bits=reverse_bits,
        phase_bits=phase_bits,
        shots=shots,
        run=run,
        keys=keys,
        expect={"modulus": modulus, "base": base},
        problem=problem.kind if problem else OrderResult.problem,
    )
    logger.info("Decoding %s", plural(len(counts), "outcome"))
    given = Run.of_counts(counts, shots=counts.shots)
    if problem is not None:
        found = decode(problem, given)
        return replace(found, note=" ".join(filter(None, [found.note, *counts.notes])))
    result = Analysis.of_run(given, modulus, base)
    better = None
    if _is_worth_reversing(result):
        other = recover_order(_reversed(result.counts), modulus, base, shots=counts.shots)
        better = other if _fits_far_better(other, result) else None
    return replace(result, notes=counts.notes, reverse_bits=reverse_bits, other_bit_order=better)


def _reversed(counts: Mapping[str, float]) -> dict[str, float]:
    return {key[::-1]: count for key, count in counts.items()}


def _is_worth_reversing(result: OrderResult) -> bool:
    if result.evidence.peak_share * _BETTER_RATIO >= 1:
        return False
    if result.order is None or len(result.counts) <= 2 * _TRIAL_OUTCOMES:
        return True
    # Decoding a long list twice is slow, and its most frequent outcomes already tell.
    top = dict(heapq.nlargest(_TRIAL_OUTCOMES, result.counts.items(), key=itemgetter(1)))

    def on_peaks(counts: Mapping[str, float], order: int) -> float:
        return sum(n for key, n in counts.items() if is_peak(int(key, 2), order, result.phase_bits))

    return on_peaks(_reversed(top), result.order) > on_peaks(top, result.order)


def _fits_far_better(other: OrderResult, result: OrderResult) -> bool:
    theirs, ours = other.evidence.peak_share, result.evidence.peak_share
    if other.order is None or theirs < _BETTER_RATIO * ours:
        return False
    tested = other.evidence.shots_tested
    if not tested:
        return theirs - max(ours, other.evidence.noise_share) > _BETTER_GAIN
    deviation = math.sqrt((theirs + ours) / tested)
    return other.evidence.verdict != "noise" and theirs - ours > _BETTER_DEVIATIONS * deviation
