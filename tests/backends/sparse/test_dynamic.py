"""Measurement, reset and feed-forward against exact distributions and against Aer."""

import random

import numpy as np
import pytest
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit.classical import expr, types
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Statevector
from qiskit_aer import AerSimulator
from scipy.stats import chi2_contingency

from shor_qiskit.backends.sparse.sampler import SparseSampler
from shor_qiskit.errors import InputError
from tests.backends.sparse.truth import assert_drawn_from, exact_distribution, sample_counts


def random_dynamic_circuit(seed):
    rng = random.Random(seed)
    circuit = QuantumCircuit(4, 4)

    def add_gates():
        for _ in range(rng.randint(1, 4)):
            a, b, c = rng.sample(range(4), 3)
            angle = rng.uniform(-3, 3)
            name, *arguments = rng.choice(
                [
                    *[(name, a) for name in ("h", "h", "x", "y", "z", "t", "sx")],
                    *[(name, angle, a) for name in ("ry", "rz")],
                    *[(name, a, b) for name in ("cx", "cz", "swap")],
                    *[(name, a, b, c) for name in ("ccx", "cswap")],
                    ("cp", angle, a, b),
                ]
            )
            getattr(circuit, name)(*arguments)

    circuit.h(rng.sample(range(4), 2))
    for _ in range(4):
        add_gates()
        if rng.random() < 0.7:
            circuit.measure(rng.randrange(4), rng.randrange(4))
        else:
            circuit.reset(rng.randrange(4))
        target = rng.choice([*circuit.clbits, *circuit.cregs])
        with circuit.if_test((target, rng.randrange(2))) as otherwise:
            add_gates()
        if rng.random() < 0.5:
            with otherwise:
                add_gates()
                circuit.reset(rng.randrange(4))
    for qubit in rng.sample(range(4), rng.randint(0, 3)):
        circuit.measure(qubit, rng.randrange(4))
    return circuit


@pytest.mark.parametrize("seed", range(25))
def test_dynamic_circuits_match_the_exact_distribution(seed):
    circuit = random_dynamic_circuit(seed)
    assert_drawn_from(sample_counts(circuit, 20_000), exact_distribution(circuit))


@pytest.mark.parametrize("seed", range(5))
def test_static_circuits_match_statevector(seed):
    circuit = random_circuit(5, 6, seed=seed)
    distribution = dict(enumerate(Statevector(circuit).probabilities()))
    circuit.measure_all()
    assert_drawn_from(sample_counts(circuit), distribution)


@pytest.mark.parametrize("seed", range(100, 110))
def test_agreement_with_aer(seed):
    if seed % 3:
        circuit = random_dynamic_circuit(seed)
    else:
        circuit = random_circuit(4, 6, measure=True, seed=seed)
        circuit = transpile(circuit, basis_gates=["u", "cx"], optimization_level=0)
    aer = AerSimulator(seed_simulator=seed, max_parallel_threads=1)
    theirs = aer.run(circuit, shots=2000).result().get_counts().int_outcomes()
    ours = sample_counts(circuit, 2000)
    table = [[ours.get(key, 0), theirs.get(key, 0)] for key in {*ours, *theirs}]
    assert chi2_contingency(table).pvalue > 1e-4


CONDITIONS = [
    (lambda r: expr.lift(r[1]), lambda v: v & 2),
    (lambda r: expr.logic_not(r), lambda v: v == 0),
    (lambda r: expr.logic_and(r[0], expr.logic_or(r[1], r[2])), lambda v: v in (3, 5, 7)),
    (lambda r: expr.bit_xor(r[0], expr.index(r, 2)), lambda v: (v ^ v >> 2) & 1),
    (lambda r: expr.greater(expr.bit_not(r), 4), lambda v: v < 3),
    (lambda r: expr.not_equal(expr.bit_and(r, 5), 1), lambda v: v & 5 != 1),
    (lambda r: expr.less_equal(expr.shift_left(r, 1), 2), lambda v: v % 4 < 2),
    (lambda r: expr.index(expr.shift_right(r, 1), 0), lambda v: v & 2),
    (lambda r: expr.less(expr.add(r, 3), 2), lambda v: v in (5, 6)),
    (lambda r: expr.equal(expr.div(r, 3), 1), lambda v: v // 3 == 1),
    (lambda r: expr.equal(expr.cast(r, types.Uint(2)), 2), lambda v: v % 4 == 2),
    (lambda r: (r, 6), lambda v: v == 6),
]


@pytest.mark.parametrize(("build", "truth"), CONDITIONS)
def test_conditions(build, truth):
    flag, register = ClassicalRegister(1), ClassicalRegister(3)
    circuit = QuantumCircuit(QuantumRegister(4), flag, register)
    circuit.h(range(3))
    circuit.measure(range(3), register)
    with circuit.if_test(build(register)):
        circuit.x(3)
    circuit.measure(3, flag)
    assert set(sample_counts(circuit, 200)) == {2 * v + bool(truth(v)) for v in range(8)}


def test_nested_tests_with_measurements_inside():
    circuit = QuantumCircuit(3, 3)
    circuit.h(2)
    circuit.measure(2, 2)
    with circuit.if_test((2, 1)):
        circuit.h(1)
        circuit.measure(1, 0)
        with circuit.if_test((0, 0)):
            circuit.x(0)
            circuit.measure(0, 1)
    assert_drawn_from(sample_counts(circuit), {0b000: 0.5, 0b101: 0.25, 0b110: 0.25})


def test_measuring_a_large_state_keeps_the_right_half():
    circuit = QuantumCircuit(40, 3)
    circuit.h(range(19))
    circuit.cx(range(1, 19), range(20, 38))
    circuit.p(1.0, 0)
    circuit.cz(0, 5)
    circuit.h(0)
    circuit.measure(0, 0)
    circuit.measure([5, 24], [1, 2])
    likely = np.cos(0.5) ** 2 / 2
    expected = {0b000: likely, 0b001: 0.5 - likely, 0b110: 0.5 - likely, 0b111: likely}
    assert_drawn_from(sample_counts(circuit), expected)


def test_other_control_flow_is_refused():
    loop = QuantumCircuit(1, 1)
    with loop.while_loop((0, 0)):
        loop.x(0)
    with pytest.raises(InputError, match="while_loop"):
        SparseSampler().run([loop])
    variable = QuantumCircuit(1, 1)
    with variable.if_test(variable.add_input("given", types.Bool())):
        variable.x(0)
    with pytest.raises(InputError, match="conditions on classical bits"):
        SparseSampler().run([variable])
