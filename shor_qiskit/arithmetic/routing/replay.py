"""Turn a route into operations on the nodes of its patch."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from shor_qiskit.arithmetic.routing.order import BRIDGE, THEN_SWAP, Operation, predecessors
from shor_qiskit.arithmetic.routing.patches import Patch
from shor_qiskit.arithmetic.routing.router import Route, patch_tables


class Routed(NamedTuple):
    """Operations between neighbours only."""

    #: The index of each among the given operations, or None for a new gate; its name; its nodes.
    operations: list[tuple[int | None, str, Sequence[int]]]
    #: The node that each qubit starts on.
    start: list[int]
    #: For each qubit, the one on whose starting node it ends.
    end: list[int]


def replay(operations: Sequence[Operation], patch: Patch, route: Route) -> Routed:
    """The operations, which start from zeros, with the route's swaps among them.

    One-qubit gates wait until they are needed, so that a qubit stays in |0⟩ while it is moved.
    """
    distance, towards, _ = patch_tables(patch)
    needs, place = predecessors(operations), list(route.start)
    routed: list[tuple[int | None, str, Sequence[int]]] = []
    done: set[int] = set()
    zeros = set(range(len(place)))

    def prepare(index: int) -> None:
        """Do what the operation waits for."""
        found: set[int] = set()
        waiting = [index]
        while waiting:
            new = set(needs[waiting.pop()]) - done - found
            found |= new
            waiting += new
        for earlier in sorted(found):
            do(earlier)

    def do(index: int) -> None:
        name, qubits, _ = operations[index]
        routed.append((index, name, [place[qubit] for qubit in qubits]))
        done.add(index)
        (zeros.update if name == "reset" else zeros.difference_update)(qubits)

    def swap(p: int, q: int) -> None:
        a, b = place.index(p), place.index(q)
        place[a], place[b] = q, p
        if a not in zeros and b not in zeros:
            routed.append((None, "swap", (p, q)))
        elif a not in zeros or b not in zeros:
            full, empty = (q, p) if a in zeros else (p, q)
            routed.extend([(None, "cx", (full, empty)), (None, "cx", (empty, full))])

    resets = defaultdict(list)
    for reset, gate in route.resets:
        resets[gate].append(reset)
    for index, swaps, ending in route.actions:
        name, (a, b), _ = operations[index]
        while ending != BRIDGE and distance[place[a], place[b]] > 1:
            here, there = (place[a], place[b])[:: 1 if swaps > 0 else -1]
            swap(here, int(towards[here, there]))
            swaps -= 1
        prepare(index)
        do(index)
        p, q = place[a], place[b]
        if ending == BRIDGE:
            middle = int(towards[p, q])
            routed[-1:] = [(None, "cx", (p, middle)), (None, name, (middle, q))] * 2
        for reset in resets[index]:
            prepare(reset)
            do(reset)
        if ending == THEN_SWAP:
            swap(p, q)
    for index in range(len(operations)):
        if index not in done:
            do(index)
    return Routed(routed, route.start, [route.start.index(node) for node in place])
