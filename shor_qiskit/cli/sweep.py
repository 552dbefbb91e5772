"""`shor sweep`."""

import argparse
import re
from itertools import chain

from shor_qiskit.checks import brief, printable
from shor_qiskit.cli.options import (
    METHODS_HELP,
    add_cutoff,
    add_json,
    add_phase_bits,
    integer,
    memory_size,
)
from shor_qiskit.cli.output import show
from shor_qiskit.errors import InputError

EXAMPLES = [
    "shor sweep 15-99:2 --base 2 -o orders.csv",
    "shor sweep 15 21 --base all --backend aer,fake_fez --shots 500 --seed 1 -o noise.jsonl",
    "shor sweep 15,21,35 --method fourier,ripple --compile-only -o costs.csv",
]

_RANGE = re.compile(r"(\w+)(?:-|\.\.)(\w+)(?::(\w+))?")


def integer_ranges(text: str) -> list[range]:
    """The integers of a list such as 15,21 or 15-99:2, whose ranges include both ends.

    >>> [list(numbers) for numbers in integer_ranges("7,15-21:3")]
    [[7], [15, 18, 21]]
    """
    ranges = []
    for item in _names([text]):
        match = _RANGE.fullmatch(item)
        first, last, step = map(integer, match.groups("1") if match else (item, item, "1"))
        if last < first or step < 1:
            raise argparse.ArgumentTypeError(f"a range must count upwards, got {brief(item)}")
        ranges.append(range(first, last + 1, step))
    return ranges


def _bases(text: str) -> list[range] | str:
    return text if text == "all" else integer_ranges(text)


def _names(lists: list[str]) -> list[str]:
    return ",".join(lists).replace(",", " ").split()


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the command's options."""
    add = parser.add_argument
    add(
        "moduli",
        nargs="+",
        type=integer_ranges,
        metavar="N",
        help="numbers and ranges, such as 15,21 or 15-99 or, in steps of two, 15-99:2",
    )
    for flag, kind, text in (
        ("--base", _bases, "numbers and ranges, or all (default: 2)"),
        ("--method", str, METHODS_HELP),
        ("--backend", str, "auto (default), aer, sparse or fake_<device>; to compile, all-to-all"),
    ):
        add(flag, f"{flag}s", type=kind, nargs="+", action="extend", metavar="LIST", help=text)
    add(
        "-o",
        "--output",
        default="sweep.csv",
        metavar="FILE",
        help="a .csv or .jsonl table, resumed if it exists (default: sweep.csv)",
    )
    add("--compile-only", action="store_true", help="record gate counts, and run nothing")
    add("--repeats", type=integer, default=1, help="rows for each combination")
    add("--layout", default="auto", help="auto (default), full or recycled")
    add_phase_bits(parser)
    add_cutoff(parser)
    add("--shots", type=integer, help="exactly this many for each point")
    add("--seed", type=integer, help="repeat the sweep exactly")
    add("--no-idle-noise", dest="idle_noise", action="store_false", help="as for `shor order`")
    add("--max-memory", type=memory_size, metavar="SIZE", help="each point's cap, such as 4G")
    add("--workers", type=integer, help="local processes (default: one a core)")
    add("--scheduler", metavar="ADDRESS", help="run on a Dask cluster, such as tcp://HOST:8786")
    add_json(parser)


def run(args: argparse.Namespace) -> int:
    """Run the sweep; the status is 1 if no point has an answer."""
    from shor_qiskit.algorithms.sweep import sweep

    bases = args.base or [[range(2, 3)]]
    if "all" in bases and len(bases) > 1:
        raise InputError("--base takes either all or numbers, not both")
    try:
        result = sweep(
            chain(*chain(*args.moduli)),
            bases="all" if "all" in bases else chain(*chain(*bases)),
            methods=_names(args.method) if args.method else "auto",
            backends=_names(args.backend) if args.backend else None,
            repeats=args.repeats,
            compile_only=args.compile_only,
            layout=args.layout,
            phase_bits=args.phase_bits,
            cutoff=args.cutoff,
            shots=args.shots,
            seed=args.seed,
            idle_noise=args.idle_noise,
            max_memory=args.max_memory,
            output=args.output,
            scheduler=args.scheduler,
            workers=args.workers,
        )
    except KeyboardInterrupt:
        raise KeyboardInterrupt(f"The same command resumes {printable(args.output)}") from None
    show(result, args.json)
    return 0 if "ok" in result.statuses else 1
