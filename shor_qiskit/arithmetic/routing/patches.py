"""Small connected parts of a chip."""

from collections.abc import Iterable, Sequence
from functools import cache

import rustworkx

#: Couplers between nodes numbered from 0.
Patch = tuple[tuple[int, int], ...]


def patch_of(nodes: Sequence[int], couplers: Iterable[tuple[int, int]]) -> Patch:
    """The couplers among `nodes`, with each node numbered by its place in that list."""
    number = {node: place for place, node in enumerate(nodes)}
    inside = ((number[a], number[b]) for a, b in couplers if a in number and b in number)
    return tuple(sorted({(min(pair), max(pair)) for pair in inside}))


def patch_graph(patch: Patch) -> rustworkx.PyGraph:
    """The patch as a graph."""
    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(list(patch))
    return graph


@cache
def heavy_hex_patch(size: int) -> Patch:
    """The qubits nearest to one with three neighbours, on a chip like IBM's.

    >>> heavy_hex_patch(5)
    ((0, 1), (0, 2), (0, 3), (1, 4))
    """
    couplers: list[tuple[int, int]] = []
    # Within five steps such a chip is a tree, whose qubits have three and two neighbours in turn.
    branching = [3]
    for node in range(size):
        for _ in range(min(branching[node], size - len(branching))):
            couplers.append((node, len(branching)))
            branching.append(2 if branching[node] == 1 else 1)
    return tuple(couplers)
