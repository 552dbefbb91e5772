"""What a job would cost and what it may show, known before it is sent."""

import math
from collections.abc import Mapping
from typing import Any

from shor_qiskit.backends.ibm.failures import PLATFORM
from shor_qiskit.checks import option
from shor_qiskit.classical.evidence.forecast import ONLY_NOISE, signal_chance
from shor_qiskit.errors import LimitError, ServiceError
from shor_qiskit.facts import Facts

MAX_QPU_SECONDS = 3 * 3600
# IBM's rule of thumb: this much, then a repetition delay and the circuit for each shot.
OVERHEAD_SECONDS = 2.0
USUAL_REPETITION_DELAY = 250e-6


def qpu_seconds(shots: int, duration: float | None, delay: float | None) -> float:
    """The QPU time of shots this long and this far apart, or `LimitError` if it is too long."""
    shot = (duration or 0.0) + (delay or USUAL_REPETITION_DELAY)
    seconds = OVERHEAD_SECONDS + shots * shot
    if seconds > MAX_QPU_SECONDS:
        raise LimitError(
            f"the job needs about {seconds:,.0f} QPU seconds and IBM Quantum allows "
            f"{MAX_QPU_SECONDS:,}; take at most "
            f"{int((MAX_QPU_SECONDS - OVERHEAD_SECONDS) / shot):,} {option('shots')}"
        )
    return seconds


def time_limit(seconds: float) -> int:
    """When IBM should stop the job. Generous, since a stopped job is charged and gives nothing.

    >>> time_limit(2.4), time_limit(9000)
    (68, 10800)
    """
    return min(MAX_QPU_SECONDS, math.ceil(3 * seconds) + 60)


def check_quota(usage: Mapping[str, Any], seconds: float, instance: str) -> None:
    """Refuse a job that the instance has no time for; the client would only warn."""
    left = usage.get("usage_remaining_seconds")
    elsewhere = (
        f"wait for more time (see {PLATFORM}/instances), or name another {option('instance')}"
    )
    if usage.get("usage_limit_reached") or left == 0:
        raise ServiceError(
            f"instance {instance} has spent its quota of QPU time, so nothing was sent; {elsewhere}"
        )
    if left is not None and seconds > left:
        raise LimitError(
            f"the job needs about {seconds:,.1f} QPU seconds, but the quota of instance {instance} "
            f"has {left:,.0f} left; take fewer {option('shots')}, {elsewhere}"
        )


def describe_signal(facts: Facts, shots: int) -> str:
    """The prospects of a run, from the compiler's figures."""
    clean, needed = facts.success_probability, facts.shots_for_signal
    if clean is None:
        return "chance unknown: the device gives no error rates"
    if needed is None:
        return f"NO REAL CHANCE: {facts.no_signal or ONLY_NOISE}"
    percent = 5 * round(20 * signal_chance(shots, needed))
    chance = {0: "under 5%", 100: "over 95%"}.get(percent, f"about {percent}%")
    return f"{chance} chance (90% at {needed:,} shots); {clean:.1%} of shots free of errors"
