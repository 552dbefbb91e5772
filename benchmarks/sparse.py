"""Whole-process time and peak memory of `shor order N --base A --backend sparse`.

    python benchmarks/sparse.py                      # the two targets, and growth with the order
    python benchmarks/sparse.py 1537596787 --base 2  # any moduli

Options that this script does not know, such as `--max-memory`, go on to `shor order`.
The exit status is 1 if an order is wrong or a target is missed.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from typing import NamedTuple

# Seconds and bytes allowed for base 2.
TARGETS = {32399: (3.7, None), 16744463: (60, 4e9)}

# Of one size, so that the circuits are alike. Each order of 2 is twice an odd number.
GROWTH = (8816699, 10006301, 12006221, 8389357, 16008701)


class Run(NamedTuple):
    """What one process printed, and what it used."""

    result: dict
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def run_order(modulus: int, base: int, options: list[str]) -> Run:
    """Run the command in a process of its own."""
    command = [sys.executable, "-m", "shor_qiskit", "order", str(modulus), "--base", str(base)]
    command += ["--backend", "sparse", "--seed", "1", "--json", *options]
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    if not output:
        sys.exit(f"shor order {modulus} ended with status {os.waitstatus_to_exitcode(status)}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return Run(json.loads(output), seconds, usage.ru_utime + usage.ru_stime, peak)


def print_growth(runs: list[Run]) -> None:
    """The added cost for each unit of order, which stays level if growth is linear."""
    first, *others = runs
    print(f"\nAdded cost for each unit of order, from {first.result['order']:,}:")
    for run in others:
        added = run.result["order"] - first.result["order"]
        microseconds = 1e6 * (run.seconds - first.seconds) / added
        size = (run.peak_bytes - first.peak_bytes) / added
        print(f"  to {run.result['order']:>11,}: {microseconds:.2f} µs, {size:.0f} bytes")


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("moduli", type=int, nargs="*", metavar="N")
    parser.add_argument("--base", type=int, default=2)
    args, options = parser.parse_known_args()

    run_order(899, 2, [])  # Fills Numba's cache.
    print("| N | Base | Order | Qubits | Shots | Seconds | CPU seconds | Peak GB | Target |")
    print("|---|---|---|---|---|---|---|---|---|")
    runs = {}
    for modulus in args.moduli or [*TARGETS, *GROWTH]:
        runs[modulus] = run = run_order(modulus, args.base, options)
        cells = [modulus, args.base, *map(run.result.get, ("order", "qubits", "shots"))]
        cells += [f"{x:.2f}" for x in (run.seconds, run.cpu_seconds, run.peak_bytes / 1e9)]
        print(
            "|", " | ".join(map(str, [*cells, verdict(modulus, args.base, run)])), "|", flush=True
        )

    # Imported last, since a child's peak memory starts from this process's.
    from sympy import n_order

    wrong = [n for n, run in runs.items() if run.result["order"] != n_order(args.base, n)]
    if wrong:
        print("The order is wrong or missing for", *wrong)
    elif not args.moduli and args.base == 2:
        print_growth([runs[modulus] for modulus in GROWTH])
    missed = any(verdict(n, args.base, run) == "missed" for n, run in runs.items())
    return int(bool(wrong) or missed)


def verdict(modulus: int, base: int, run: Run) -> str:
    """Whether a run met its target, if it has one."""
    if base != 2 or modulus not in TARGETS:
        return ""
    seconds, size = TARGETS[modulus]
    met = run.seconds <= seconds and (size is None or run.peak_bytes <= size)
    return "met" if met else "missed"


if __name__ == "__main__":
    sys.exit(main())
