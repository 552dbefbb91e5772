"""Two-qubit gates with 2n phase bits and exact arithmetic, beside the peers that install by pip.

Each cell is all-to-all / on fake_fez.

    python benchmarks/gates.py [--peers PYTHON] [--neighbours] [--effort E] [--cases N,A ...]

PYTHON is an interpreter that has the peers; see `peers.py`. Each gets ten minutes a case.
"""

import argparse
import json
import subprocess
from pathlib import Path

from shor_qiskit import compile_order_finding

CASES = ((15, 2), (21, 2), (35, 2), (91, 4), (143, 2))
NEIGHBOURS = ((15, 7), (21, 5), (22, 7), (33, 5), (39, 7), (85, 3), (91, 5), (93, 2), (145, 7))
OURS = {"`auto`": {}, "Up to sign": {"up_to_sign": True}, "Layout `full`": {"layout": "full"}}
TARGETS = ("all-to-all", "fake_fez")
PEERS = ("qrisp+pytket", "qrisp", "mqt-bench")
PEER_SECONDS = 600


def own_cell(modulus, base, targets=TARGETS, **options):
    results = (compile_order_finding(modulus, base, backend=each, **options) for each in targets)
    return " / ".join(f"{result.report.two_qubit_gates:,}" for result in results)


def peer_cell(python, peer, modulus, base):
    command = [python, Path(__file__).with_name("peers.py"), peer, str(modulus), str(base)]
    try:
        finished = subprocess.run(command, capture_output=True, timeout=PEER_SECONDS, check=True)
    except subprocess.TimeoutExpired:
        return "unfinished"
    except subprocess.CalledProcessError:
        return "failed"
    figures = json.loads(finished.stdout.splitlines()[-1])
    return "{all-to-all:,} / {fake_fez:,}".format_map(figures)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--peers", metavar="PYTHON", help="an interpreter that has the peers")
    parser.add_argument("--neighbours", action="store_true", help="other N and bases instead")
    parser.add_argument("--effort", default="default", help="low, default or high")
    parser.add_argument("--cases", nargs="+", metavar="N,A", help="these instead")
    args = parser.parse_args()
    cases = [tuple(map(int, case.split(","))) for case in args.cases or ()]
    ours = dict(list(OURS.items())[: 2 if args.neighbours or cases else None])
    peers = PEERS if args.peers else ()
    heads = [*ours, "`montgomery`, all-to-all", *peers]
    print("| N, a |", " | ".join(heads), "|\n" + "|---" * (len(heads) + 1) + "|")
    for modulus, base in cases or (NEIGHBOURS if args.neighbours else CASES):
        cells = [own_cell(modulus, base, effort=args.effort, **each) for each in ours.values()]
        cells += [own_cell(modulus, base, TARGETS[:1], method="montgomery")]
        cells += [peer_cell(args.peers, peer, modulus, base) for peer in peers]
        print(f"| {modulus}, {base} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
