"""Two-qubit gates with 2n phase bits and exact arithmetic, beside the peers that install by pip.

    python benchmarks/gates.py [--peers PYTHON] [--neighbours]

PYTHON is an interpreter that has the peers; see `peers.py`. They take about half an hour.
"""

import argparse
import json
import subprocess
from pathlib import Path

from shor_qiskit import compile_order_finding

CASES = ((15, 2), (21, 2), (35, 2), (91, 4), (143, 2))
NEIGHBOURS = ((15, 7), (21, 5), (22, 7), (33, 5), (39, 7), (85, 3), (91, 5), (93, 2), (145, 7))
OURS = (("auto", "all-to-all"), ("montgomery", "all-to-all"), ("auto", "fake_fez"))
PEERS = ("qrisp", "mqt-bench")


def peer_cell(python, peer, modulus, base):
    command = [python, Path(__file__).with_name("peers.py"), peer, str(modulus), str(base)]
    finished = subprocess.run(command, capture_output=True, text=True, check=False)
    if finished.returncode:
        return "failed"
    figures = json.loads(finished.stdout.splitlines()[-1])
    return "{all-to-all:,}; {fake_fez:,}; {build_seconds:.1f} s".format_map(figures)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peers", metavar="PYTHON", help="an interpreter that has the peers")
    parser.add_argument("--neighbours", action="store_true", help="other N and bases instead")
    args = parser.parse_args()
    peers = PEERS if args.peers else ()
    heads = [f"`{method}`, {backend}" for method, backend in OURS]
    heads += [f"{peer}: all-to-all; fake_fez; build" for peer in peers]
    print("| N, a |", " | ".join(heads), "|\n" + "|---" * (len(heads) + 1) + "|")
    for modulus, base in NEIGHBOURS if args.neighbours else CASES:
        results = (compile_order_finding(modulus, base, method=m, backend=b) for m, b in OURS)
        cells = [f"{result.report.two_qubit_gates:,}" for result in results]
        cells += [peer_cell(args.peers, peer, modulus, base) for peer in peers]
        print(f"| {modulus}, {base} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
