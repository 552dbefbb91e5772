"""A slow, obvious simulator of dynamic circuits, and a test of samples against its answer."""

from collections import Counter

import numpy as np
from qiskit.circuit import Clbit
from qiskit.circuit.library import XGate
from qiskit.quantum_info import Statevector
from scipy.stats import binom

from shor_qiskit.backends.sparse.sampler import SparseSampler


def exact_distribution(circuit):
    """The probability of each value of the classical bits, from every path through the circuit."""
    paths = [(0, Statevector.from_int(0, (2,) * circuit.num_qubits))]
    distribution = Counter()
    for memory, vector in _follow(circuit, paths, range(circuit.num_qubits)):
        distribution[memory] += np.vdot(vector, vector).real
    return distribution


def _follow(circuit, paths, wires):
    for instruction in circuit.data:
        operation = instruction.operation
        qubits = [wires[circuit.find_bit(qubit).index] for qubit in instruction.qubits]
        clbits = [circuit.find_bit(clbit).index for clbit in instruction.clbits]
        if operation.name in ("measure", "reset"):
            paths = [new for path in paths for new in _project(*path, qubits, clbits)]
        elif operation.name == "if_else":
            target, wanted = operation.condition
            bits = [target] if isinstance(target, Clbit) else target
            places = [circuit.find_bit(bit).index for bit in bits]
            sides = [], []
            for memory, vector in paths:
                value = sum((memory >> place & 1) << i for i, place in enumerate(places))
                sides[value != wanted].append((memory, vector))
            paths = _follow(operation.blocks[0], sides[0], qubits)
            has_else = len(operation.blocks) == 2
            paths += _follow(operation.blocks[1], sides[1], qubits) if has_else else sides[1]
        else:
            paths = [(memory, vector.evolve(operation, qubits)) for memory, vector in paths]
    return paths


def _project(memory, vector, qubits, clbits):
    for value in (0, 1):
        part = vector.evolve(np.diag([1 - value, value]), qubits)
        if np.linalg.norm(part) < 1e-9:
            continue
        if clbits:
            yield memory & ~(1 << clbits[0]) | value << clbits[0], part
        else:
            yield memory, part.evolve(XGate(), qubits) if value else part


def sample_counts(circuit, shots=4000):
    result = SparseSampler(seed=7).run([circuit], shots=shots).result()[0]
    return result.join_data().get_int_counts()


def assert_drawn_from(counts, distribution):
    """Fail if any outcome's count is in a binomial tail of one in ten million."""
    outcomes = sorted({*counts, *distribution})
    seen = np.array([counts.get(outcome, 0) for outcome in outcomes])
    chances = np.clip([distribution.get(outcome, 0) for outcome in outcomes], 0, 1)
    tails = np.minimum(
        binom.cdf(seen, seen.sum(), chances), binom.sf(seen - 1, seen.sum(), chances)
    )
    assert tails.min() > 1e-7, (counts, distribution)
