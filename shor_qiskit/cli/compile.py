"""`shor compile`: build, transpile, report."""

import argparse

from shor_qiskit.cli.options import (
    add_account_options,
    add_design_options,
    add_json,
    add_plot,
    integer,
)
from shor_qiskit.cli.output import show
from shor_qiskit.cli.problem import add_problem_arguments, problem_options
from shor_qiskit.errors import InputError

EXAMPLES = (
    "shor compile 91 --base 4 --backend fake_fez",
    "shor compile 21 --base 2 --compare",
    "shor compile 21 --base 2 -o circuit.qasm",
    "shor compile 21 --base 2 --backend fake_boston -o blocks.png --view blocks --plot chip.png",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_problem_arguments(parser)
    parser.add_argument(
        "--backend",
        default="all-to-all",
        help="all-to-all (default), fake_<device>, ibm_<device> or least-busy; nothing is sent",
    )
    add_design_options(parser)
    parser.add_argument("--seed", type=integer, help="for the router (default: 0)")
    parser.add_argument("--compare", action="store_true", help="put all methods side by side")
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="write a .qpy, .qasm, .png, .svg, .pdf or .txt"
    )
    parser.add_argument(
        "--view",
        help="what -o writes: gates, blocks or chip (default: gates; blocks for a long drawing)",
    )
    add_plot(parser, "the qubits used on the chip, or with no device the blocks,")
    add_account_options(parser)
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    from shor_qiskit.algorithms.compiling import compare_methods, compile_order_finding
    from shor_qiskit.compiler.export import check_export, export_circuit

    names = ("backend", "layout", "cutoff", "seed", "account", "instance")
    options = {name: getattr(args, name) for name in names} | problem_options(args)
    if args.view and not args.output:
        raise InputError("--view says what -o writes, so it needs -o FILE")
    if args.compare:
        if args.output or args.plot or args.method != "auto":
            raise InputError("--compare builds every method, so it takes no --method, -o or --plot")
        show(compare_methods(args.modulus, args.base, **options), args.json)
        return 0
    if args.output:
        check_export(args.output, args.view)
    compiled = compile_order_finding(args.modulus, args.base, method=args.method, **options)
    show(compiled, args.json)
    if args.output:
        export_circuit(compiled, args.output, view=args.view)
    if args.plot:
        export_circuit(compiled, args.plot, view="chip" if compiled.device else "blocks")
    return 0
