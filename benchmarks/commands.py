"""Whole-process times of the main commands, and the time to build and lower circuits.

    python benchmarks/commands.py

Each is the median of three runs, after one that fills Numba's cache and ours. A first compile has
an empty cache of searches. The exit status is 1 if a target is missed.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

from qiskit import transpile

from shor_qiskit import order_finding_circuit

# Arguments of `shor`, and the seconds allowed.
COMMANDS = (
    ("--help", None),
    ("factor 91 --base 4 --backend aer", 10),
    ("factor 91 --base 4 --backend aer --method ripple --seed 1", None),
    ("factor 143 --backend aer", 10),
    ("factor 1007 --backend aer", 60),
    ("compile 91 --base 4 --backend fake_fez", 3),
    ("order 15 --base 7 --backend fake_kingston", 30),
)
FIRST = ("compile 91 --base 4 --backend fake_fez", 15)
# Modulus, base, method, and the seconds allowed.
BUILDS = (
    (91, 4, "montgomery", 0.5),
    (91, 4, "ripple", None),
    (59989, 3, "montgomery", 3),
    (59989, 3, "ripple", None),
)


def shor(arguments, **variables):
    command = [sys.executable, "-m", "shor_qiskit", *arguments.split()]
    subprocess.run(command, capture_output=True, check=True, env=os.environ | variables)


def first_time(arguments):
    with tempfile.TemporaryDirectory() as empty:
        shor(arguments, SHOR_QISKIT_CACHE=empty)


def build_and_lower(modulus, base, method):
    circuit = order_finding_circuit(modulus, base, method=method, layout="full")
    transpile(circuit, basis_gates=["cz", "sx", "rz", "x"], optimization_level=0)


def measure(name, allowed, work, *arguments):
    seconds = []
    for _ in range(4):
        started = time.perf_counter()
        work(*arguments)
        seconds.append(time.perf_counter() - started)
    median = statistics.median(seconds[1:])
    print(f"| {name} | {median:.2f} | {allowed or ''} |", flush=True)
    return allowed is None or median <= allowed


def main():
    print("| What | Seconds | Target |\n|---|---|---|")
    met = [measure(f"`shor {line}`", allowed, shor, line) for line, allowed in COMMANDS]
    met.append(measure(f"`shor {FIRST[0]}`, the first time", FIRST[1], first_time, FIRST[0]))
    for *case, allowed in BUILDS:
        name = "Build and write out ({}, {}), `{}`".format(*case)
        met.append(measure(name, allowed, build_and_lower, *case))
    return int(not all(met))


if __name__ == "__main__":
    sys.exit(main())
