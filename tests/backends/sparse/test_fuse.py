"""Uncomputation by measurement: fast when it is right, and faithful when it is wrong."""

import random

import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Instruction
from qiskit.circuit.classical import expr

from shor_qiskit.backends.sparse import execute
from tests.backends.sparse.truth import assert_drawn_from, exact_distribution, sample_counts


@pytest.fixture
def no_pairing_on_ancillas(monkeypatch):
    """Fail if any qubit after the first three is measured the slow way."""
    pairing = execute.Pairing

    def checked(state, qubit, matrix):
        assert qubit < 3
        return pairing(state, qubit, matrix)

    monkeypatch.setattr(execute, "Pairing", checked)


def uncompute_and(circuit, first, second, target, clbit, *, reset=True):
    circuit.h(target)
    circuit.measure(target, clbit)
    with circuit.if_test((clbit, 1)):
        circuit.cz(first, second)
        if not reset:
            circuit.x(target)
    if reset:
        circuit.reset(target)


def interferometer(middle):
    """Qubits 0 to 2 give 000 only if `middle` leaves them as they were, phases included."""
    circuit = QuantumCircuit(5, 5)
    circuit.h(range(3))
    middle(circuit)
    circuit.h(range(3))
    circuit.measure(range(3), range(3))
    return circuit


@pytest.mark.usefixtures("no_pairing_on_ancillas")
@pytest.mark.parametrize("reset", [True, False])
def test_temporary_ands(reset):
    def middle(circuit):
        for _ in range(20):
            circuit.ccx(0, 1, 3)
            circuit.ccx(3, 2, 4)
            uncompute_and(circuit, 3, 2, 4, 3, reset=reset)
            uncompute_and(circuit, 0, 1, 3, 3, reset=reset)

    assert_drawn_from(sample_counts(interferometer(middle)), {0: 0.5, 8: 0.5})


@pytest.mark.usefixtures("no_pairing_on_ancillas")
def test_lookup_undone_by_parities_of_several_results():
    table = [2, 3, 1, 3]

    def middle(circuit):
        for address, entry in enumerate(table):
            for bit in (0, 1):
                if entry >> bit & 1:
                    circuit.mcx([0, 1], 3 + bit, ctrl_state=address)
        circuit.h([3, 4])
        circuit.measure([3, 4], [3, 4])
        circuit.reset([3, 4])
        low, high = circuit.clbits[3:]
        parities = {1: expr.lift(low), 2: expr.lift(high), 3: expr.bit_xor(low, high)}
        for address, entry in enumerate(table):
            with circuit.if_test(parities[entry]):
                if not address & 2:
                    circuit.x(1)
                circuit.cz(1, 0) if address & 1 else circuit.cz(0, 1, ctrl_state=0)
                if not address & 2:
                    circuit.x(1)

    counts = sample_counts(interferometer(middle))
    assert_drawn_from(counts, {0: 0.25, 8: 0.25, 16: 0.25, 24: 0.25})


@pytest.mark.parametrize("controls", [(0, 1), (0, 2)], ids=["right", "wrong"])
def test_inside_a_reused_instruction(controls):
    body = QuantumCircuit(3, 1)
    uncompute_and(body, 0, 1, 2, 0)
    instruction = Instruction("uncompute", 3, 1, [])
    instruction.definition = body

    def middle(circuit, inline):
        for target in (3, 4):
            circuit.ccx(0, 1, target)
            if inline:
                uncompute_and(circuit, *controls, target, target)
            else:
                circuit.append(instruction, [*controls, target], [target])

    expected = exact_distribution(interferometer(lambda circuit: middle(circuit, True)))
    counts = sample_counts(interferometer(lambda circuit: middle(circuit, False)))
    assert_drawn_from(counts, expected)
    assert all(outcome % 8 == 0 for outcome in counts) == (controls == (0, 1))


def test_a_result_read_later_is_the_one_reported():
    def middle(circuit):
        circuit.ccx(0, 1, 3)
        uncompute_and(circuit, 0, 1, 3, 3)
        with circuit.if_test((3, 1)):
            circuit.x(4)
        circuit.measure(4, 4)

    assert_drawn_from(sample_counts(interferometer(middle)), {0: 0.5, 24: 0.5})


@pytest.mark.parametrize("seed", range(60))
def test_one_changed_instruction_gives_exactly_what_it_should(seed):
    rng = random.Random(seed)

    def middle(circuit):
        circuit.ccx(0, 1, 3)
        circuit.ccx(3, 2, 4)
        uncompute_and(circuit, 3, 2, 4, rng.choice([3, 4]), reset=rng.random() < 0.5)
        uncompute_and(circuit, 0, 1, 3, 3, reset=rng.random() < 0.5)

    circuit = interferometer(middle)
    circuit.measure(rng.choice([3, 4]), 4)
    extra = circuit.copy_empty_like()
    with extra.if_test((rng.choice([3, 4]), rng.randrange(2))):
        getattr(extra, rng.choice("xz"))(rng.randrange(5))
    extra.cx(*rng.sample(range(5), 2))
    place = rng.randrange(5, len(circuit.data) - 7)
    if seed % 3 == 2:
        del circuit.data[place]
    else:
        circuit.data.insert(place, extra.data[seed % 3])
    assert_drawn_from(sample_counts(circuit), exact_distribution(circuit))
