"""The options that commands share."""

import argparse
import logging
import re
from contextlib import suppress
from typing import TYPE_CHECKING

from shor_qiskit.checks import MAX_MODULUS_BITS, brief
from shor_qiskit.cli.output import ask

if TYPE_CHECKING:
    from shor_qiskit.backends.runner import Options

METHODS_HELP = "auto (default), fourier, montgomery, ripple, tabulated, windowed or windowed-coset"


def integer(text: str) -> int:
    """A whole number, in decimal or with 0x in hexadecimal."""
    if len(text) > MAX_MODULUS_BITS // 2:
        raise argparse.ArgumentTypeError(
            f"must have at most {MAX_MODULUS_BITS} bits, got {len(text)} characters"
        )
    try:
        return int(text, 16 if text.strip().lower().startswith("0x") else 10)
    except ValueError:
        raise argparse.ArgumentTypeError(f"must be an integer, got {brief(text)}") from None


def memory_size(text: str) -> int:
    """Bytes, from a size such as 512M or 4GB.

    >>> memory_size("1.5G")
    1610612736
    """
    match = re.fullmatch(r"(\d{1,18}(?:\.\d+)?) *([KMGT]?)(?:i?B)?", text.strip(), re.IGNORECASE)
    if match is None:
        raise argparse.ArgumentTypeError(f"must be a size such as 512M or 4G, got {brief(text)}")
    return int(float(match[1]) * 1024 ** " KMGT".index(match[2].upper() or " "))


def add_json(parser: argparse.ArgumentParser) -> None:
    """`--json`."""
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_plot(parser: argparse.ArgumentParser, what: str = "the counts") -> None:
    """`--plot`."""
    parser.add_argument("--plot", metavar="FILE", help=f"draw {what} into a .png, .svg or .pdf")


def add_phase_bits(parser: argparse.ArgumentParser) -> None:
    """`--phase-bits`."""
    parser.add_argument(
        "--phase-bits", type=integer, metavar="M", help="bits of the phase (default: 2n)"
    )


def add_cutoff(parser: argparse.ArgumentParser) -> None:
    """`--cutoff`."""
    parser.add_argument(
        "--cutoff",
        type=integer,
        metavar="D",
        help="approximate the final QFT: leave out rotations below pi/2^D",
    )


def add_algorithm(parser: argparse.ArgumentParser) -> None:
    """`--algorithm`."""
    parser.add_argument(
        "--algorithm",
        default="shor",
        help="shor (default), or ekera-hastad for two primes of about the same size",
    )


def add_timeout(parser: argparse.ArgumentParser) -> None:
    """`--timeout`."""
    parser.add_argument(
        "--timeout", type=float, metavar="SECONDS", help="stop waiting for a job; it stays queued"
    )


def add_design_options(parser: argparse.ArgumentParser) -> None:
    """`--method`, `--layout`, `--cutoff` and `--phase-bits`."""
    parser.add_argument("--method", default="auto", help=METHODS_HELP)
    parser.add_argument("--layout", default="auto", help="auto (default), full or recycled")
    add_phase_bits(parser)
    add_cutoff(parser)


def add_account_options(parser: argparse.ArgumentParser) -> None:
    """`--account` and `--instance`."""
    parser.add_argument("--account", metavar="NAME", help="a saved IBM Quantum account")
    parser.add_argument("--instance", metavar="NAME", help="an IBM Quantum instance, or its CRN")


def add_run_options(parser: argparse.ArgumentParser) -> None:
    """Everything that `run_options` reads, and `--phase-bits` and `--json`."""
    parser.add_argument(
        "--backend",
        default="auto",
        help="auto (default), aer, sparse, fake_<device>, ibm_<device> or least-busy",
    )
    add_design_options(parser)
    parser.add_argument(
        "--shots", type=integer, help="exactly this many (default: as few as needed; 1000 if noisy)"
    )
    parser.add_argument("--seed", type=integer, help="repeat a simulated run exactly")
    parser.add_argument(
        "--max-memory", type=memory_size, metavar="SIZE", help="a simulator's cap, such as 4G"
    )
    parser.add_argument(
        "--no-idle-noise",
        dest="idle_noise",
        action="store_false",
        help="on a fake device, let waiting qubits keep their state",
    )
    add_account_options(parser)
    add_timeout(parser)
    parser.add_argument("--yes", action="store_true", help="send a paid job without asking")
    add_json(parser)


def accept_unused_options(parser: argparse.ArgumentParser) -> None:
    """Let a script pass the shared options to every command, even one with no use for them."""
    for flag in (
        "--backend",
        "--method",
        "--layout",
        "--phase-bits",
        "--shots",
        "--seed",
        "--plot",
    ):
        with suppress(argparse.ArgumentError):
            parser.add_argument(flag, dest=f"unused {flag}", help=argparse.SUPPRESS)
    with suppress(argparse.ArgumentError):
        parser.add_argument("--yes", action="store_true", help=argparse.SUPPRESS)


def warn_of_unused_options(args: argparse.Namespace) -> None:
    """Say which of those were given. A command with no use for a seed repeats exactly anyway."""
    for name, value in vars(args).items():
        if name.startswith("unused ") and value is not None and name != "unused --seed":
            logging.getLogger(__name__).warning("%s has no effect on this command", name.split()[1])


def run_options(args: argparse.Namespace) -> "Options":
    """The keyword options of an algorithm, from the flags of `add_run_options`."""
    return {
        "backend": args.backend,
        "method": args.method,
        "layout": args.layout,
        "cutoff": args.cutoff,
        "shots": args.shots,
        "seed": args.seed,
        "max_memory": args.max_memory,
        "idle_noise": args.idle_noise,
        "account": args.account,
        "instance": args.instance,
        "timeout": args.timeout,
        "yes": args.yes,
        "confirm": ask,
    }
