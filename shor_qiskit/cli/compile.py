"""`shor compile`: build, transpile, report."""

import argparse

from shor_qiskit.cli.curve import in_group, or_curve
from shor_qiskit.cli.options import ACCOUNT, DESIGN, JSON, PROBLEM, call, flag, number, plot, switch
from shor_qiskit.cli.output import show
from shor_qiskit.errors import InputError

EXAMPLES = (
    "shor compile 91 --base 4 --backend fake_fez",
    "shor compile 21 --base 2 --compare",
    "shor compile 21 --base 2 -o circuit.qasm",
    "shor compile 21 --base 2 --backend fake_boston -o blocks.png --view blocks --plot chip.png",
)
ARGUMENTS = or_curve(
    *PROBLEM,
    flag(
        "--backend",
        default="all-to-all",
        help="all-to-all (default), fake_<device>, ibm_<device> or least-busy; nothing is sent",
    ),
    *DESIGN,
    number("--seed", None, "for the router (default: 0)"),
    switch("--compare", "put all methods side by side"),
    flag("-o", "--output", metavar="FILE", help="write a .qpy, .qasm, .png, .svg, .pdf or .txt"),
    flag(
        "--view",
        help="what -o writes: gates, blocks or chip (default: gates; blocks for a long drawing)",
    ),
    plot("the qubits used on the chip, or with no device the blocks,"),
    *ACCOUNT,
    JSON,
)


def run(args: argparse.Namespace) -> int:
    from shor_qiskit.plots.circuits import check_export, export_circuit
    from shor_qiskit.workflows.compile import compare_methods, compile_order_finding

    if args.view and not args.output:
        raise InputError("--view says what -o writes, so it needs -o FILE")
    if args.compare:
        if args.output or args.plot or args.method != "auto":
            raise InputError("--compare builds every method, so it takes no --method, -o or --plot")
        show(call(compare_methods, in_group(args)), args.json)
        return 0
    if args.output:
        check_export(args.output, args.view)
    compiled = call(compile_order_finding, in_group(args))
    show(compiled, args.json)
    if args.output:
        export_circuit(compiled, args.output, view=args.view)
    if args.plot:
        export_circuit(compiled, args.plot, view="chip" if compiled.device else "blocks")
    return 0
