"""The cost of a whole recycled circuit: its queries, and the measurements round them."""

from collections.abc import Sequence
from typing import NamedTuple

from shor_qiskit.arithmetic.block import Block, Step
from shor_qiskit.arithmetic.first_window import FirstWindow, clean_and
from shor_qiskit.arithmetic.multiplier import Method
from shor_qiskit.arithmetic.windowed.coset import CosetStart
from shor_qiskit.builders.modexp import exponentiation
from shor_qiskit.builders.sampling import CORRECTION_REACH
from shor_qiskit.compiler.costs.blocks import MEASUREMENT, Cost, Tally, gate_cost
from shor_qiskit.compiler.costs.multipliers import exact_cost, typical_cost, typical_factors

# A wider first window has too many gates to walk in a moment.
_MOST_WALKED_FIRST_WINDOW = 6


class Arithmetic(NamedTuple):
    """What an exponentiation takes, its recycled control qubits included."""

    qubits: int
    multipliers: int
    cost: Cost


def exact_arithmetic(method: Method, powers: Sequence[tuple[int, int]]) -> Arithmetic:
    """Count the very blocks that the builder would use for each (base, exponent bits)."""
    queries, workspace, _ = exponentiation(method, powers)
    controls = max(1, *(len(query.bits) for query in queries))
    tally = Tally()
    cost = sum((exact_cost(query.gate, tally) for query in queries), Cost())
    return Arithmetic(controls + sum(map(len, workspace)), len(queries) - 1, cost)


def typical_arithmetic(method: Method, exponent_bits: int) -> Arithmetic:
    """Let one multiplier with typical constants stand for every one of its size."""
    first = min(exponent_bits, method.first_window)
    whole, rest = divmod(exponent_bits - first, method.window)
    factors = typical_factors(method.modulus, max(first, method.window))
    tally = Tally()
    start = method.start(factors[:first])
    cost = _typical_start(start, tally)
    controls, workspace = max(1, first), start.num_qubits - first
    for size, times in ((method.window, whole), (rest, 1)):
        if size and times:
            multiplier = method.multiplier(factors[:size])
            cost += typical_cost(multiplier, tally) * times
            controls, workspace = max(controls, size), max(workspace, multiplier.num_qubits - size)
    return Arithmetic(controls + workspace, whole + bool(rest), cost)


def _typical_start(start: Block, tally: Tally) -> Cost:
    if isinstance(start, CosetStart):
        return _typical_start(start.first, tally) + tally.block(start.registers)
    if not isinstance(start, FirstWindow) or len(start.factors) <= _MOST_WALKED_FIRST_WINDOW:
        return tally.block(start)
    # Every product of controls is made and undone once, and flips half of the work bits.
    subsets = 2 ** len(start.factors) - 1
    one_and = [Step("ccx", ())] if start.toffoli_based else clean_and(0, 1, 2)
    ands = tally.steps(one_and) * 2 * (subsets - len(start.factors))
    return ands + gate_cost("cx") * (subsets * len(start.work) // 2)


def active_bits(modulus: int, base: int, exponent_bits: int) -> int:
    """How many of the constants base^(2^k) come before the first that is 1."""
    for bit in range(exponent_bits):
        if base == 1:
            return bit
        base = base * base % modulus
    return exponent_bits


def sampling_cost(active: Sequence[int], outcome_bits: int, cutoff: int | None) -> Cost:
    """The semiclassical QFT on registers with so many bits in use, and its measurements."""
    reach = CORRECTION_REACH if cutoff is None else min(cutoff, CORRECTION_REACH)
    corrections = sum(min(earlier, reach) for bits in active for earlier in range(bits))
    return gate_cost("p") * corrections + MEASUREMENT * outcome_bits
