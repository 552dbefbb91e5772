"""Check the gates of a Toffoli-based exponentiation against integer arithmetic."""

import logging
import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from shor_qiskit.arithmetic.methods.table import (
    METHODS,
    all_methods,
    best_methods,
    make_method,
    method_class,
)
from shor_qiskit.arithmetic.parts.block import Block
from shor_qiskit.builders.modexp import exponentiation
from shor_qiskit.builders.order import OrderFinding
from shor_qiskit.builders.sampling import Query
from shor_qiskit.checks import brief, check_choice, check_integer
from shor_qiskit.display import Displayed, plural, table
from shor_qiskit.errors import InputError, LimitError

logger = logging.getLogger(__name__)

VERIFIABLE = [method.name for method in all_methods() if method.toffoli_based]
WHOLE_UP_TO_BITS = 128
DEFAULT_INPUTS = 128
MAX_INPUTS = 1 << 14
# Multipliers × n² × inputs. This much takes some tens of minutes.
_MOST_WORK = 1 << 37


@dataclass(frozen=True)
class VerifyResult(Displayed):
    """What was run, and whether every result was right and every ancilla clean.

    Attributes:
        gates: The X, CX and Toffoli gates that were run.
        inputs: The `exponents`, and the inputs that each checked multiplier had of its own.
        exponents: How many went through the whole exponentiation; 0 if it was `sampled`.
        failure: The first thing that was wrong. The check stops there.
    """

    ok: bool
    modulus: int
    base: int
    method: str
    phase_bits: int
    gates: int
    inputs: int
    exponents: int
    sampled: bool
    multipliers: int
    multipliers_checked: int
    failure: str | None = None

    def __str__(self) -> str:
        subject = f"method {self.method} for {brief(self.base)} modulo {brief(self.modulus)}"
        if not self.ok:
            return f"FAILED: {subject}: {self.failure}."
        multipliers = plural(self.multipliers, "multiplier")
        scope = f"the whole exponentiation: {self.phase_bits:,} exponent bits, {multipliers}"
        inputs = f"{self.inputs - self.exponents:,} inputs to the multipliers"
        if self.sampled:
            scope = f"only a sample, {self.multipliers_checked:,} of its {multipliers}"
        else:
            inputs = f"{plural(self.exponents, 'exponent')} and {inputs}"
        found = "every result agrees with pow, and every ancilla is back at 0"
        if method_class(self.method, 0).erases:
            found += "; all that is erased by measurement holds the right value"
        rows = [("Checked", scope), ("Ran", f"{self.gates:,} gates on {inputs}"), ("Found", found)]
        return f"OK: {subject}\n{table(rows)}"


def verify(
    modulus: int,
    base: int,
    *,
    method: str = "auto",
    phase_bits: int | None = None,
    inputs: int = DEFAULT_INPUTS,
    multipliers: int | None = None,
    seed: int | None = None,
) -> VerifyResult:
    """Run the gates of `modexp_circuit` on edge and random inputs, and compare with `pow`.

    `method` is `ripple` (the default) or `windowed`. So many `inputs` go through the whole
    exponentiation, and as many pairs of controls and x < N through each multiplier. Above 128
    bits, or if `multipliers` says how many, only a sample of the multipliers is run.

    >>> result = verify(91, 4, method="windowed")
    >>> result.ok, result.sampled
    (True, False)
    """
    problem = OrderFinding.checked(modulus, base, phase_bits)
    modulus, bits = problem.modulus, problem.modulus_bits
    method = _check_method(method)
    inputs = check_integer("inputs", inputs, 1, MAX_INPUTS)
    source = random.Random(None if seed is None else check_integer("seed", seed))
    if multipliers is not None:
        multipliers = check_integer("multipliers", multipliers, 1)
    elif bits > WHOLE_UP_TO_BITS or problem.phase_bits * bits > 2 * WHOLE_UP_TO_BITS**2:
        multipliers = max(1, min(16, 4096 // bits))

    powers = [(problem.base, problem.phase_bits)]
    start, *queries = exponentiation(make_method(method, modulus), powers).queries
    sampled = multipliers is not None and multipliers < len(queries)
    chosen = _sample(len(queries), multipliers if sampled else None, source)
    if len(chosen) * bits**2 * max(inputs, 64) > _MOST_WORK:
        raise LimitError(
            f"{len(chosen):,} multipliers of {bits} bits on {inputs:,} inputs would take too long; "
            f"keep multipliers × inputs at most {_MOST_WORK // bits**2:,}"
        )
    exponents = [] if sampled else _edges_then_random(1 << problem.phase_bits, inputs, source)
    check = _Check(problem, exponents)
    try:
        if exponents:
            check.run("the first window", start, [])
        for index in chosen:
            name = f"multiplier {index + 1:,} of {len(queries):,}"
            logger.info("Checking %s", name)
            pairs = _pairs(len(queries[index].bits), modulus, inputs, source)
            check.run(name, queries[index], pairs)
            check.multipliers += 1
        check.finish()
        failure = None
    except _Wrong as wrong:
        failure = str(wrong)
    return VerifyResult(
        ok=failure is None,
        modulus=modulus,
        base=problem.base,
        method=method,
        phase_bits=problem.phase_bits,
        gates=check.stream.gates,
        inputs=len(exponents) + check.pairs,
        exponents=len(exponents),
        sampled=sampled,
        multipliers=len(queries),
        multipliers_checked=check.multipliers,
        failure=failure,
    )


def _check_method(method: str) -> str:
    if isinstance(method, str) and method in METHODS and method not in VERIFIABLE:
        raise InputError(
            f"method {method} has gates other than X, CX and Toffoli, so bits cannot check it; "
            f"use {' or '.join(VERIFIABLE)}"
        )
    if check_choice("method", method, ["auto", *VERIFIABLE]) == "auto":
        return best_methods("sparse", 0)[0].name
    return method


def _sample(total: int, how_many: int | None, source: random.Random) -> list[int]:
    """All positions, or some at random and, if there are several, the last."""
    if how_many is None:
        return list(range(total))
    # The last has the base itself among its constants, and perhaps a narrower window.
    last = [total - 1] if how_many > 1 else []
    return [*sorted(source.sample(range(total - len(last)), how_many - len(last))), *last]


def _edges_then_random(limit: int, how_many: int, source: random.Random) -> list[int]:
    """Different numbers below `limit`: up to half of them those where carries run furthest."""
    if limit <= how_many:
        return list(range(limit))
    top = 1 << (limit - 1).bit_length() - 1
    edges = [limit - 1, 0, 1, top - 1, top, limit - 2, 2, limit // 2, top // 3, top // 3 * 2]
    numbers = dict.fromkeys(edge % limit for edge in edges[: how_many // 2])
    while len(numbers) < how_many:
        numbers[source.randrange(limit)] = None
    return list(numbers)


def _pairs(
    controls: int, modulus: int, how_many: int, source: random.Random
) -> list[tuple[int, int]]:
    """Values of a multiplier's controls and x: all of them if they are few."""
    if modulus << controls <= how_many:
        return list(product(range(1 << controls), range(modulus)))
    values = _edges_then_random(modulus, how_many, source)
    # With every control off, an edge would only be multiplied by 1.
    return [
        (0 if i % 16 == 15 else source.randrange(1, 1 << controls), x) for i, x in enumerate(values)
    ]


class _Wrong(Exception):
    """The gates gave something that the integers do not."""


class _Check:
    """Carries the exponents from gate to gate, beside each gate's own inputs."""

    def __init__(self, problem: OrderFinding, exponents: Sequence[int]) -> None:
        # Numba is slow to load, so bad input is refused before this.
        from shor_qiskit.costs.bit_stream import Stream

        self.problem = problem
        self.exponents = exponents
        self.stream = Stream()
        #: The work register for each exponent; None before the first window.
        self.values: list[int] | None = None
        self.pairs = self.multipliers = 0

    def run(self, name: str, query: Query, pairs: Sequence[tuple[int, int]]) -> None:
        modulus, shift = self.problem.modulus, len(query.bits)
        starting = self.values is None and bool(self.exponents)
        carried = [
            (sum((exponent >> bit & 1) << i for i, bit in enumerate(query.bits)), value)
            for exponent, value in zip(
                self.exponents, self.values or [0] * len(self.exponents), strict=True
            )
        ]
        cases = [*carried, *pairs]
        results = self._stream(name, query.gate, [c | x << shift for c, x in cases])
        lowest = min(query.bits, default=0)
        power = pow(self.problem.base, 1 << lowest, modulus)
        constants = [pow(power, 1 << bit - lowest, modulus) for bit in query.bits]
        for (controls, x), result in zip(cases, results, strict=True):
            factor = math.prod(k for i, k in enumerate(constants) if controls >> i & 1) % modulus
            expected = factor if starting else factor * x % modulus
            if result != controls | expected << shift:
                case = f"{name}, for {brief(1 if starting else x)} × {brief(factor)},"
                raise _Wrong(f"{case} {self._fault(result >> shift, expected)}")
        self.values = [result >> shift for result in results[: len(carried)]]
        self.pairs += len(pairs)

    def finish(self) -> None:
        for exponent, value in zip(self.exponents, self.values or [], strict=True):
            if value != (expected := pow(self.problem.base, exponent, self.problem.modulus)):
                raise _Wrong(f"the exponent {brief(exponent)} {self._fault(value, expected)}")

    def _stream(self, name: str, block: Block, states: Sequence[int]) -> list[int]:
        from shor_qiskit.costs.bit_stream import NotErasable

        try:
            return self.stream.run(block, states)
        except NotErasable as error:
            raise _Wrong(f"in {name}, {error}") from error

    def _fault(self, registers: int, expected: int) -> str:
        ancillas, work = divmod(registers, 1 << self.problem.modulus_bits)
        if work != expected:
            return f"gives {brief(work)} instead of {brief(expected)}"
        return "leaves an ancilla at 1" if ancillas else "changes a control"
