"""Shorten a network by searching again for pieces of it, on just the states that reach them."""

from collections.abc import Callable
from random import Random

from shor_qiskit.arithmetic.methods.tabulated.beam import search
from shor_qiskit.arithmetic.methods.tabulated.flip import Flip
from shor_qiskit.arithmetic.methods.tabulated.network import Network, applied, cost_of
from shor_qiskit.arithmetic.methods.tabulated.scoring import SCORINGS
from shor_qiskit.arithmetic.methods.tabulated.walk import Integers

_SHORTEST_PIECE, _LONGEST_PIECE, _WIDTH = 12, 40, 64


def polished(
    network: Network,
    inputs: Integers,
    rounds: int,
    price: Callable[[Network], float] = lambda network: network.cost,
    pinned: int = 0,
) -> list[Network]:
    """Networks that do the same to `inputs`, each at most the price of the last, from this one on.

    The last `pinned` wires keep their places.
    """
    # Python promises the same sequence on every version for `random()` alone.
    random, wires = Random(0).random, len(network.outputs)
    found, least = [network], price(network)
    for turn in range(rounds if network.flips else 0):
        flips = _shuffled(found[-1].flips, random)
        longest = min(_LONGEST_PIECE, 0.8 * found[-1].cost)
        wanted = _SHORTEST_PIECE + random() * (longest - _SHORTEST_PIECE)
        start = stop = int(random() * len(flips))
        while cost_of(flips[start:stop]) < wanted and stop - start < len(flips):
            start, stop = (
                (max(0, start - 1), stop) if random() < 0.5 else (start, min(len(flips), stop + 1))
            )
        before = applied(flips[:start], inputs)
        piece = search(
            before,
            applied(flips[start:stop], before),
            wires,
            width=_WIDTH,
            scoring=SCORINGS[turn % len(SCORINGS)],
            max_cost=cost_of(flips[start:stop]),
            pinned=pinned,
        )
        if piece is not None:
            head = Network(flips[:start] + piece.flips, piece.outputs)
            trial = head.then(Network(flips[stop:], found[-1].outputs))
            if trial.flips != flips and (paid := price(trial)) <= least:
                found.append(trial)
                least = paid
    return found


def _shuffled(flips: tuple[Flip, ...], random: Callable[[], float]) -> tuple[Flip, ...]:
    """The flips with some neighbours that commute exchanged, so that new pieces form."""
    mixed = list(flips)
    for _ in range(3 * (len(mixed) - 1)):
        index = int(random() * (len(mixed) - 1))
        first, second = mixed[index : index + 2]
        if not _reads(first, second.target) and not _reads(second, first.target):
            mixed[index : index + 2] = second, first
    return tuple(mixed)


def _reads(flip: Flip, wire: int) -> bool:
    return any(mask >> wire & 1 for mask, _ in flip.inner)
