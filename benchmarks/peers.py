"""Build another package's order-finding circuit, and count its two-qubit gates as we count ours.

    python benchmarks/peers.py PEER N A

It imports nothing of ours, so it can run in an environment of its own, made with
`pip install mqt.bench qrisp pytket-qiskit qiskit-ibm-runtime`. `gates.py` calls it and prints the
table.
"""

import json
import sys
import time
from importlib import import_module

from qiskit import transpile
from qiskit_ibm_runtime.fake_provider import FakeFez


def mqt_bench(modulus, base):
    from mqt.bench.benchmarks.shor import create_circuit_from_num_and_coprime

    return create_circuit_from_num_and_coprime(modulus, base)


def qrisp(modulus, base):
    import qrisp as q

    work = q.QuantumModulus(modulus)
    work[:] = 1
    # Qrisp's own order finding takes 2n + 1 phase bits, and measures before it returns.
    exponent = q.QuantumFloat(2 * work.size + 1)
    q.h(exponent)
    for bit in range(exponent.size):
        with q.control(exponent[bit]):
            work *= pow(base, 1 << bit, modulus)
    q.QFT(exponent, inv=True)
    return work.qs.compile().to_qiskit()


def qrisp_pytket(modulus, base):
    from pytket.extensions.qiskit import qiskit_to_tk, tk_to_qiskit
    from pytket.passes import FullPeepholeOptimise

    plain = transpile(qrisp(modulus, base), basis_gates=["cx", "u"], optimization_level=0)
    circuit = qiskit_to_tk(plain)
    FullPeepholeOptimise().apply(circuit)
    # The wires may end in another order, which costs nothing before a measurement.
    return tk_to_qiskit(circuit, perm_warning=False)


PEERS = {
    "mqt-bench": (mqt_bench, "mqt.bench.benchmarks.shor"),
    "qrisp": (qrisp, "qrisp"),
    "qrisp+pytket": (qrisp_pytket, "qrisp"),
}


def main():
    peer, modulus, base = sys.argv[1], int(sys.argv[2]), int(sys.argv[3])
    build, module = PEERS[peer]
    import_module(module)
    started = time.perf_counter()
    circuit = build(modulus, base)
    figures = {"build_seconds": time.perf_counter() - started}
    targets = {
        "all-to-all": {"basis_gates": ["cz", "sx", "rz", "x"]},
        "fake_fez": {"backend": FakeFez()},
    }
    for name, target in targets.items():
        compiled = transpile(circuit, optimization_level=2, seed_transpiler=1, **target)
        figures[name] = compiled.count_ops()["cz"]
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
