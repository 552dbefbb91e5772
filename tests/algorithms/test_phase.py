import json
import math
from fractions import Fraction

import pytest
from qiskit import QuantumCircuit

from shor_qiskit.algorithms.phase import estimate_phase
from shor_qiskit.errors import InputError
from tests.algorithms.groups import DEAD


def rotation(turns, num_qubits=1):
    unitary, state = QuantumCircuit(num_qubits), QuantumCircuit(num_qubits)
    unitary.p(math.tau * turns, 0)
    state.x(0)
    return unitary, state


@pytest.mark.parametrize("backend", ["aer", "sparse"])
@pytest.mark.parametrize("layout", ["full", "recycled"])
def test_exact_phases(backend, layout):
    for numerator in (0, 1, 11, 15):
        result = estimate_phase(*rotation(numerator / 16), 4, backend=backend, layout=layout)
        assert (result.phase, result.verified) == (Fraction(numerator, 16), True)


@pytest.mark.parametrize(("turns", "bits"), [(1 / 3, 5), (0.999, 4), (0.1234, 12), (2**-0.5, 40)])
def test_other_phases_are_rounded_to_the_nearest(turns, bits):
    for seed in range(4):
        result = estimate_phase(*rotation(turns), bits, seed=seed)
        assert result.phase == Fraction(round(turns * 2**bits), 2**bits) % 1


def test_the_global_phase_counts():
    unitary = QuantumCircuit(2, global_phase=math.tau * 3 / 8)
    assert estimate_phase(unitary, QuantumCircuit(2), 8).phase == Fraction(3, 8)


def test_a_superposition_gives_its_likeliest_phase():
    unitary, state = rotation(1 / 4)
    state.ry(0.8, 0)
    result = estimate_phase(unitary, state, 3, seed=1)
    assert result.phase == Fraction(1, 4)
    assert "2 eigenphases" in str(result)


def test_wide_unitaries_are_repeated_and_the_widest_go_unchecked():
    checked, unchecked = (estimate_phase(*rotation(5 / 8, width), 3) for width in (8, 30))
    assert (checked.phase, checked.verified) == (Fraction(5, 8), True)
    assert (unchecked.phase, unchecked.verified) == (Fraction(5, 8), False)


def test_a_wrong_outcome_is_no_answer():
    assert estimate_phase(*rotation(1 / 8), 3, backend=DEAD).phase is None


def test_evidence_and_json():
    result = estimate_phase(*rotation(3 / 8), 3, shots=50).to_dict()
    assert json.loads(json.dumps(result))["phase"] == "3/8"
    assert result["evidence"]["verdict"] == "signal"
    assert "stuck" in result["evidence"]["reason"]


def test_bad_input():
    unitary, state = rotation(0.5)
    for arguments, message in (
        ((unitary, QuantumCircuit(2), 3), "as many qubits"),
        ((unitary, state, 0), "bits must be"),
        (([[1, 0], [0, 1]], state, 3), "unitary must be a QuantumCircuit"),
    ):
        with pytest.raises(InputError, match=message):
            estimate_phase(*arguments)
