"""Compare sampled or exact outcomes with the textbook distribution."""

import numpy as np
from qiskit_aer import AerSimulator
from scipy.stats import chisquare
from sympy import n_order

from shor_qiskit import ideal_probability


def ideal(modulus, base, bits):
    order = int(n_order(base, modulus))
    return np.array([ideal_probability(outcome, order, bits) for outcome in range(2**bits)])


def assert_fits(counts, modulus, base):
    """A chi-squared test, with the rare outcomes pooled."""
    bits = len(next(iter(counts)))
    seen = np.zeros(2**bits)
    for key, count in counts.items():
        seen[int(key, 2)] = count
    expected = ideal(modulus, base, bits) * seen.sum()
    assert not seen[expected < 1e-9].any()
    common = expected >= 5
    cells = [[*values[common], values[~common].sum()] for values in (seen, expected)]
    if cells[1][-1] < 1e-9:
        cells = [cell[:-1] for cell in cells]
    assert chisquare(*cells).pvalue > 1e-4


def stock_counts(circuit, shots, method="statevector"):
    """The counts of plain Aer, for a circuit in standard gates."""
    simulator = AerSimulator(method=method, shot_branching_enable=method == "statevector")
    return simulator.run(circuit, shots=shots, seed_simulator=7).result().get_counts()
