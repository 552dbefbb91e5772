"""Multiplexed rotations: CX gates walk the target through parities of the other wires."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from shor_qiskit.arithmetic.parts.block import Step, global_phase, radians
from shor_qiskit.classical.bits import set_bits

Integers = NDArray[np.int64]


def multiplexed_rotation(
    axis: str,
    angles: Integers,
    bits: int,
    controls: Sequence[int],
    target: int,
    *,
    closed: bool = True,
) -> Iterator[Step]:
    """Rotate `target` by angles[i] / 2^`bits` turns, where bit j of i is the value of control j.

    Each control is a mask of wires, and its value is their parity. Unless `closed`, the last CX
    gates are left out, so the last control ends up added to the target.
    """
    spectrum = angles
    for _ in controls:
        even, odd = spectrum[::2], spectrum[1::2]
        spectrum = np.concatenate([even + odd, even - odd])
    held = wanted = 0
    for count in range(len(spectrum)):
        if count:
            wanted ^= controls[(count & -count).bit_length() - 1]
        if weight := int(spectrum[count ^ (count >> 1)]):
            yield from (Step("cx", (wire, target)) for wire in set_bits(held ^ wanted))
            # A rotation repeats only after two turns.
            yield Step(axis, (target,), 2 * radians(weight, bits + len(controls) + 1))
            held = wanted
    yield from (Step("cx", (wire, target)) for wire in set_bits(held if closed else held ^ wanted))


def diagonal(angles: Integers, bits: int) -> Iterator[Step]:
    """|x⟩ → e^(2πi·angles[x] / 2^`bits`)|x⟩ on the first log2(len(angles)) qubits."""
    for target in reversed(range(len(angles).bit_length() - 1)):
        low, high = np.split(angles, 2)
        controls = [1 << wire for wire in range(target)]
        yield from multiplexed_rotation("rz", high - low, bits, controls, target)
        angles, bits = low + high, bits + 1
    yield from global_phase(radians(int(angles[0]), bits))
