"""Time `shor analyze` on a million shots, as a whole process: python benchmarks/analyze.py

One shot in twenty lies on a peak of the order of 2, and the rest are random bits. With 48 phase
bits nearly every shot is a different outcome, which is the hardest case.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from qiskit.primitives import BitArray, DataBin, PrimitiveResult, SamplerPubResult
from qiskit_ibm_runtime import RuntimeEncoder
from sympy import n_order

SHOTS = 1_000_000


def made_up_shots(order: int, phase_bits: int) -> BitArray:
    rng = np.random.default_rng(1)
    indices = rng.integers(order, size=SHOTS // 20).tolist()
    peaks = [((index << phase_bits) + order // 2) // order for index in indices]
    noise = rng.integers(1 << phase_bits, size=SHOTS - len(peaks)).tolist()
    return BitArray.from_samples(peaks + noise, phase_bits)


def forms(shots: BitArray) -> dict[str, str]:
    download = PrimitiveResult([SamplerPubResult(DataBin(outcome=shots))])
    counts = shots.get_counts()
    return {
        "IBM download": json.dumps(download, cls=RuntimeEncoder),
        "JSON counts": json.dumps(counts),
        "CSV counts": "".join(f"{key},{count}\n" for key, count in counts.items()),
    }


def measure(path: Path, modulus: int) -> tuple[dict, float, float]:
    command = [sys.executable, "-m", "shor_qiskit", "analyze", str(path), "--json"]
    command += ["--modulus", str(modulus), "--base", "2"]
    started, before = time.perf_counter(), os.times()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    seconds, after = time.perf_counter() - started, os.times()
    cpu = sum(after[2:4]) - sum(before[2:4])
    return json.loads(output), seconds, cpu


def main() -> None:
    print("| N | Phase bits | Form | Outcomes | Verdict | Seconds | CPU seconds |")
    print("|---|---|---|---|---|---|---|")
    for modulus in (91, 16744463):
        order, phase_bits = int(n_order(2, modulus)), 2 * modulus.bit_length()
        for form, text in forms(made_up_shots(order, phase_bits)).items():
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "counts")
                path.write_text(text)
                result, seconds, cpu = measure(path, modulus)
            if (result["order"], result["shots"]) != (order, SHOTS):
                sys.exit(f"{form} gave order {result['order']} from {result['shots']} shots")
            print(
                f"| {modulus} | {phase_bits} | {form} | {len(result['counts']):,} "
                f"| {result['evidence']['verdict']} | {seconds:.1f} | {cpu:.1f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
