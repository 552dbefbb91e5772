"""Order finding from end to end: build, compile, run, decode."""

import logging
from dataclasses import dataclass
from typing import Any, Unpack

from shor_qiskit.algorithms import account
from shor_qiskit.algorithms.options import checked_options
from shor_qiskit.algorithms.pipeline import Run, run_problem
from shor_qiskit.algorithms.recover import RecoveredOrder, decode_tally, recover_order
from shor_qiskit.algorithms.tally import Tally
from shor_qiskit.backends.runner import Options, RunOptions
from shor_qiskit.builders.order_finding import OrderFinding
from shor_qiskit.builders.problem import problem_from_metadata
from shor_qiskit.checks import brief
from shor_qiskit.classical.order import decode_order
from shor_qiskit.display import plural
from shor_qiskit.errors import InputError

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class OrderResult(RecoveredOrder):
    """An order with the run that gave it. The defaults stand for the base 1, which needs no run.

    Attributes:
        qubits: The qubits in use.
        gates: The gates that were run, with every block opened.
        paid: Whether the run cost money or quota.
    """

    backend: str | None = None
    method: str | None = None
    layout: str | None = None
    qubits: int = 0
    gates: int = 0
    noisy: bool = False
    paid: bool = False
    job_id: str | None = None

    def to_dict(self) -> dict[str, Any]:
        """Return the result as JSON values."""
        result = super().to_dict()
        counts = result.pop("counts")
        names = ("backend", "method", "layout", "qubits", "gates", "noisy", "job_id")
        return result | {name: getattr(self, name) for name in names} | {"counts": counts}

    def _source_rows(self) -> list[account.Row]:
        if self.backend is None or self.shots is None:
            return []
        size = f"{self.qubits:,} qubits, {self.gates:,} gates"
        bits = plural(self.phase_bits, "phase bit")
        circuit = f"{size}, {bits} ({self.method} method, {self.layout} layout)"
        return account.run_rows(circuit, self.shots, self.backend, self.job_id, self.noisy)

    @property
    def states_evidence(self) -> bool:
        """Whether the account says what the counts show; that of a short, ideal run does not."""
        # Below Shor's bound of r² outcomes, the search around an outcome can do all the work.
        too_few_bits = 1 << self.phase_bits < (self.order or 0) ** 2
        return account.states_evidence(self.noisy, self.shots or 0, self.evidence, too_few_bits)

    def _evidence_rows(self) -> list[account.Row]:
        return super()._evidence_rows() if self.states_evidence else []


def find_order(
    modulus: int, base: int, *, phase_bits: int | None = None, **options: Unpack[Options]
) -> OrderResult:
    """Find the least r > 0 with `base`^r = 1 mod `modulus`, by running a circuit.

    The modulus is at least 3 and may be prime or even. `phase_bits` defaults to twice its bits,
    and `RunOptions` describes the options. `.order` is None if the counts did not give it.

    >>> find_order(15, 7, seed=1).order
    4
    """
    problem = OrderFinding.checked(modulus, base, phase_bits)
    return run_order_finding(problem, checked_options(options))


def run_order_finding(problem: OrderFinding, options: RunOptions) -> OrderResult:
    """Do the work of `find_order` on values that are already checked."""
    modulus, base, phase_bits = problem.modulus, problem.base, problem.phase_bits
    if base == 1:
        return OrderResult(**vars(decode_tally(Tally({}, phase_bits, 0), modulus, base)))

    def gives_order(counts: dict[str, int]) -> bool:
        return decode_order(Tally.checked(counts).counts, modulus, base, phase_bits) is not None

    logger.info("Finding the order of %s modulo %s", brief(base), brief(modulus))
    return order_result(run_problem(problem, options, gives_order))


def order_result(run: Run) -> OrderResult:
    """Decode a finished run from its circuit's metadata and its counts alone."""
    problem = problem_from_metadata(run.metadata)
    if not isinstance(problem, OrderFinding):
        raise InputError("the run's circuit does not describe an order-finding problem")
    decoded = recover_order(
        run.counts, problem.modulus, problem.base, phase_bits=problem.phase_bits
    )
    return OrderResult(**vars(decoded), **describe_run(run))


def describe_run(run: Run) -> dict[str, Any]:
    """The attributes that an `OrderResult` takes from its run."""
    names = ("backend", "method", "layout", "qubits", "gates", "noisy", "paid", "job_id")
    return {name: getattr(run, name) for name in names}
