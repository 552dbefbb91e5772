"""The order of 2 modulo 21 with 5 phase bits under the noise of fake_boston.

python benchmarks/noise.py
"""

from itertools import product

from shor_qiskit import compile_order_finding, find_order

SETTINGS = {"phase_bits": 5, "seed": 1}
SHOTS = 8000


def row(layout, gates, noise, evidence):
    shares = f"{evidence.peak_share:.1%} | {evidence.noise_share:.1%}"
    print(f"| {layout} | {gates} | {noise} | {shares} | `{evidence.verdict}` |", flush=True)


def main():
    print("| Layout | Two-qubit gates | Noise | On the peaks | Chance alone | Verdict |")
    print("|---|---|---|---|---|---|")
    for layout, idle in product(("recycled", "full"), (True, False)):
        options = {"backend": "fake_boston", "layout": layout}
        gates = compile_order_finding(21, 2, phase_bits=5, **options).report.two_qubit_gates
        result = find_order(21, 2, shots=SHOTS, idle_noise=idle, **options, **SETTINGS)
        row(f"`{layout}`", gates, "All" if idle else "No idle relaxation", result.evidence)
    row("", "", "None", find_order(21, 2, shots=SHOTS, **SETTINGS).evidence)


if __name__ == "__main__":
    main()
