"""Choose one option in each slot so that their syndromes cancel modulo 4, at a low total cost.

This is syndrome decoding: the odd parts and then the even parts are linear over GF(2), and each
trial solves both on a random choice of alternatives, cheap ones first.
"""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from shor_qiskit.arithmetic.methods.tabulated.walk import Integers

# The first success may take this many times the trials.
_PATIENCE = 4


class Slot(NamedTuple):
    """The cost of each option, cheapest first, and its syndrome as a row."""

    costs: Sequence[int]
    syndromes: Integers


def decode(slots: Sequence[Slot], trials: int) -> list[int] | None:
    """The cheapest choice in `trials` attempts from the first success, or None if none comes."""
    decoder = _Decoder(slots)
    best, best_cost = None, 0
    remaining = _PATIENCE * trials
    while remaining:
        remaining -= 1
        choice = decoder.loosen(best or [0] * len(slots))
        if decoder.repair(choice, plane=0) and decoder.repair(choice, plane=1):
            cost = sum(slot.costs[i] - slot.costs[0] for slot, i in zip(slots, choice, strict=True))
            if cost == 0:
                return choice
            if best is None:
                remaining = trials
            if best is None or cost <= best_cost:
                best, best_cost = choice, cost
    return best


class _Decoder:
    """Holds each syndrome as an integer with a byte for each entry."""

    def __init__(self, slots: Sequence[Slot]) -> None:
        self.costs = [slot.costs for slot in slots]
        self.words = [[_pack(row) for row in slot.syndromes] for slot in slots]
        self.ones = _pack(np.ones_like(slots[0].syndromes[0]))
        # Python promises the same sequence on every version for `random()` alone.
        self.random = Random(0).random

    def loosen(self, choice: list[int]) -> list[int]:
        """A copy of `choice` in which some slots are reset to one of their cheapest options."""
        share = self.random()
        return [
            int(self.random() * costs.count(costs[0])) if self.random() < share else option
            for costs, option in zip(self.costs, choice, strict=True)
        ]

    def repair(self, choice: list[int], plane: int) -> bool:
        """Change `choice` to clear this bit of each entry of the total, and keep the lower bit."""
        total = 0
        for words, option in zip(self.words, choice, strict=True):
            total = (total + words[option]) & 3 * self.ones
        if not (goal := total >> plane & self.ones):
            return True
        offers = self._offers(choice, plane)
        subset = _subset([change for *_, change in offers], goal)
        for index in subset or ():
            _, slot, choice[slot], _ = offers[index]
        return subset is not None

    def _offers(self, choice: list[int], plane: int) -> list[tuple[float, int, int, int]]:
        """(noisy extra cost, slot, option, change to the plane): at most one for each slot."""
        offers = []
        lower = plane * self.ones
        for slot, held in enumerate(choice):
            costs, words = self.costs[slot], self.words[slot]
            options = [
                (costs[option] - costs[held] + 2 * self.random(), slot, option, change)
                for option, word in enumerate(words)
                if not (word ^ words[held]) & lower
                and (change := (word ^ words[held]) >> plane & self.ones)
            ]
            if options:
                offers.append(min(options))
        return sorted(offers)


def _subset(vectors: list[int], goal: int) -> list[int] | None:
    """Indices of vectors that XOR to `goal`: early ones, and one more that finishes the job."""
    shift = len(vectors)
    # The low bits record which of the given vectors each one is made of.
    rows = [vector << shift | 1 << index for index, vector in enumerate(vectors)]
    goal <<= shift
    while goal >> shift:
        if not rows:
            return None
        pivot = next((row for row in rows if not (row ^ goal) >> shift), rows[0])
        top = 1 << (pivot.bit_length() - 1)
        if goal & top:
            goal ^= pivot
        rows = [new for row in rows if (new := row ^ pivot if row & top else row) >> shift]
    return [index for index in range(shift) if goal >> index & 1]


def _pack(entries: Integers) -> int:
    return int.from_bytes(entries.astype(np.uint8).tobytes(), "little")
