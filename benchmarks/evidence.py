"""How often each rival is called `signal`, and how often a faint true signal is found.

python -m benchmarks.evidence [TRIALS]
"""

import os
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister
from sympy import n_order

from shor_qiskit import compile_circuit, recover_order
from shor_qiskit.backends.aer.noisy import FakeRunner
from shor_qiskit.facts import Facts
from tests.classical.evidence import rivals

CASES = ((21, 2, 5), (35, 2, 6))
SHOTS = 8000


def on_fake(name, circuit):
    routed = compile_circuit(circuit, name).circuit

    def run(rng, shots):
        runner = FakeRunner({"backend": name, "seed": int(rng.integers(2**31))})
        return runner.sample(routed, shots, Facts()).counts

    return run


def coin_flips(width):
    circuit = QuantumCircuit(QuantumRegister(1), ClassicalRegister(width, "outcome"))
    for bit in range(width):
        circuit.sx(0)
        circuit.measure(0, bit)
        circuit.reset(0)
    return on_fake("fake_brisbane", circuit)


def column(trials, case):
    modulus, base, width = case
    sources = rivals.broken_devices(width) | {
        "Coin flips on `fake_brisbane`": coin_flips(width),
        **rivals.parts_of_circuits(*case),
        "**10% ideal shots among uniform bits**": partial(
            rivals.faint_signal, int(n_order(base, modulus)), width
        ),
    }
    rng, signals = np.random.default_rng(1), {}
    for name, source in sources.items():
        runs = (
            recover_order(source(rng, SHOTS), modulus, base, phase_bits=width)
            for _ in range(trials)
        )
        signals[name] = sum(run.evidence.verdict == "signal" for run in runs)
    return signals


def main():
    trials = int(sys.argv[1]) if sys.argv[1:] else 1000
    os.environ["OMP_NUM_THREADS"] = "1"
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        columns = list(pool.map(partial(column, trials), CASES))
    print("| Counts |", *(f"({n}, {a}), {bits} bits |" for n, a, bits in CASES))
    print("|---" * (1 + len(CASES)) + "|")
    for name in columns[0]:
        print(f"| {name} |", *(f"{signals[name] / trials:.1%} |" for signals in columns))


if __name__ == "__main__":
    main()
