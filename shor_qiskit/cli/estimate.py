"""`shor estimate`: the cost of a circuit of any size."""

import argparse

from shor_qiskit.cli.curve import CURVE_ORDER, in_group, or_curve
from shor_qiskit.cli.options import (
    ALGORITHM,
    CUTOFF,
    JSON,
    PHASE_BITS,
    call,
    flag,
    number,
    plot,
    switch,
)
from shor_qiskit.cli.output import show

EXAMPLES = (
    "shor estimate 91 --base 4",
    "shor estimate --bits 2048 --plot growth.png",
    "shor estimate --bits 2048 --algorithm ekera-hastad --method windowed-coset",
    "shor estimate --curve P-256",
)
ARGUMENTS = or_curve(
    number("modulus", "N", "the modulus", nargs="?"),
    number("--base", "A", "with N, for exact counts"),
    number("--target", "Q", "with a base, for exact counts"),
    CURVE_ORDER,
    number("--bits", "n", "instead of N: its size"),
    flag("--method", help="any but tabulated, which does not scale (default: all)"),
    ALGORITHM,
    PHASE_BITS,
    CUTOFF,
    switch("--exact", "count every multiplier even where that takes minutes"),
    plot("how the costs grow with n"),
    JSON,
)


def run(args: argparse.Namespace) -> int:
    from shor_qiskit.costs.estimate import estimate

    show(result := call(estimate, in_group(args, required=False)), args.json)
    if args.plot is not None:
        from shor_qiskit.plots.growth import plot_growth

        plot_growth(result, args.plot)
    return 0
