"""The simple fractions that lie near a measured phase, as (numerator, denominator) pairs."""

from collections.abc import Iterator

Ratio = tuple[int, int]


def convergents(numerator: int, denominator: int, bound: int | None = None) -> Iterator[Ratio]:
    """Yield the convergents of a fraction, as long as their denominators are at most `bound`.

    >>> list(convergents(13653, 16384, bound=90))
    [(0, 1), (1, 1), (4, 5), (5, 6)]
    """
    p_before, q_before, p, q = 0, 1, 1, 0
    while denominator:
        term, remainder = divmod(numerator, denominator)
        numerator, denominator = denominator, remainder
        p_before, q_before, p, q = p, q, term * p + p_before, term * q + q_before
        if bound is not None and q > bound:
            return
        yield p, q


def fractions_around(numerator: int, denominator: int, bound: int) -> Iterator[Ratio]:
    """Yield every fraction with a denominator of at most `bound`, nearest first, without end.

    This visits all that the continued fractions of neighbouring outcomes would, at the cost of
    one expansion: it walks the Farey sequence outwards in both directions.

    >>> from itertools import islice
    >>> list(islice(fractions_around(5, 16, bound=7), 4))
    [(1, 3), (2, 7), (1, 4), (2, 5)]
    """
    *_, (p_before, q_before), (p, q) = (1, 0), *convergents(numerator, denominator, bound)
    steps = (bound - q_before) // q
    # The last convergent and this fraction are adjacent, with the target between them.
    adjacent = (p_before + steps * p, q_before + steps * q)
    walks = [_walk_away(adjacent, (p, q), bound), _walk_away((p, q), adjacent, bound)]
    heads = [next(walk) for walk in walks]
    while True:
        gaps = [abs(numerator * q - p * denominator) for p, q in heads]
        side = 0 if gaps[0] * heads[1][1] <= gaps[1] * heads[0][1] else 1
        yield heads[side]
        heads[side] = next(walks[side])


def _walk_away(behind: Ratio, start: Ratio, bound: int) -> Iterator[Ratio]:
    (p_behind, q_behind), (p, q) = behind, start
    while True:
        yield p, q
        term = (bound + q_behind) // q
        p_behind, q_behind, p, q = p, q, term * p - p_behind, term * q - q_behind
