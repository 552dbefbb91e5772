"""Read measured counts from a file in any form that people hold them in."""

import logging
import os
import re
from collections import Counter
from collections.abc import Mapping

from shor_qiskit.checks import MAX_PHASE_BITS, brief, check_choice, check_integer, option, printable
from shor_qiskit.classical.bits import marginal
from shor_qiskit.counts.documents import find_runs
from shor_qiskit.counts.literals import find_documents
from shor_qiskit.counts.model import Counts, Register, Run, check_total_bits
from shor_qiskit.counts.outcomes import KEY_FORMATS, split_registers
from shor_qiskit.counts.shots import settle_shots
from shor_qiskit.counts.source import read_text
from shor_qiskit.counts.tables import read_table
from shor_qiskit.errors import InputError, LimitError

logger = logging.getLogger(__name__)

_BIT_RANGE = re.compile(r"([0-9]{1,9}):([0-9]{1,9})")


def read_counts(
    path: str | os.PathLike[str],
    *,
    register: str | int | None = None,
    reverse_bits: bool = False,
    phase_bits: int | None = None,
    shots: int | None = None,
    run: int | str | None = None,
    keys: str | None = None,
    expect: Mapping[str, int] | None = None,
    problem: str = "order",
) -> Counts:
    """Return the counts in a file as a `dict` from bit string, most significant first, to count.

    The form is told from the content: JSON, a printed dictionary, CSV, or a download from IBM
    Quantum, zipped or not. Whatever is assumed is logged as a warning and kept in `.notes`.

    Args:
        path: The file, or "-" for standard input.
        register: The register that holds the phase: a name, a position (0 is declared first and
            printed rightmost) or a range of bits such as "4:12". By default `outcome`, the only
            register, or the only one of `phase_bits` bits.
        reverse_bits: The file puts bit 0 leftmost, as Braket and Cirq do.
        phase_bits: The width of outcomes that have lost it. Wider outcomes are cut to their
            lowest `phase_bits` bits.
        shots: The number of shots behind a file of probabilities.
        run: Which of several sets of counts to read, from 1, or "all" to add them up.
        keys: "binary", "decimal" or "hex", where outcomes such as "10" could be more than one.
        expect: A `modulus` and a `base`. They choose among runs that state theirs, and a file
            that states others gets a note.
        problem: Our own files that are of another problem than this are refused.

    Raises:
        InputError: The file is unreadable, damaged or ambiguous. The message names the cause.
    """
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise InputError(f"path must name a file, or be - for standard input; got {brief(path)}")
    if phase_bits is not None:
        phase_bits = check_integer("phase_bits", phase_bits, 1, MAX_PHASE_BITS)
    if shots is not None:
        shots = check_integer("shots", shots, 1)
    if run not in (None, "all"):
        run = check_integer("run", run, 1)
    if keys is not None:
        check_choice("keys", keys, KEY_FORMATS)

    try:
        text = read_text(path)
        documents = find_documents(text)
        found = find_runs(documents, problem) if documents else [read_table(text)]
        notes: list[str] = []
        parts = []
        size = 0
        for chosen in _choose_runs(found, run, expect or {}, notes):
            notes += chosen.notes
            weights, width = _read_run(chosen, register, reverse_bits, phase_bits, keys, notes)
            check_total_bits(size := size + len(weights), width)
            parts.append(settle_shots(weights, chosen, shots, notes))
        counts = _add_up(parts, tuple(dict.fromkeys(notes)))
    except InputError as error:
        name = "standard input" if path == "-" else printable(os.fspath(path))
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{name}: {error}") from error.__cause__
    for note in counts.notes:
        logger.warning("%s", note)
    return counts


def _choose_runs(
    runs: list[Run], run: int | str | None, expect: Mapping[str, int], notes: list[str]
) -> list[Run]:
    def conflicts(candidate: Run) -> list[str]:
        return [
            f"the file states {name} {brief(candidate.stated[name])}, not {brief(value)}"
            for name, value in expect.items()
            if candidate.stated.get(name, value) != value
        ]

    if isinstance(run, int):
        chosen = [runs[check_integer("run", run, 1, len(runs)) - 1]]
    else:
        chosen = [candidate for candidate in runs if not conflicts(candidate)] or runs
    if len(chosen) > 1 and run is None:
        raise InputError(
            f"it holds {len(runs)} sets of counts; choose one with {option('run', 1)} to "
            f"{option('run', len(runs))}, "
            f"or add up runs of one circuit with {option('run', 'all')}"
        )
    if len({(each.stated.get("modulus"), each.stated.get("base")) for each in chosen}) > 1:
        raise InputError("its runs differ in modulus or base, so they cannot be added up")
    notes += conflicts(chosen[0])
    return chosen


def _read_run(
    run: Run,
    register: str | int | None,
    reverse_bits: bool,
    phase_bits: int | None,
    keys: str | None,
    notes: list[str],
) -> tuple[dict[str, float], int]:
    width = phase_bits or run.stated.get("phase_bits")
    if width is not None:
        check_integer("phase_bits", width, 1, MAX_PHASE_BITS)
    registers = [each for each in split_registers(run, width, keys, notes) if each.width]
    bit_range = _BIT_RANGE.fullmatch(register) if isinstance(register, str) else None
    chosen = _choose_register(registers, None if bit_range else register, width, notes)

    start, stop = map(int, bit_range.groups()) if bit_range else (0, phase_bits or chosen.width)
    if not start < stop <= chosen.width:
        asked = (
            f"{option('register', register)}"
            if bit_range
            else f"{option('phase_bits', phase_bits)}"
        )
        raise InputError(f"{asked} does not fit outcomes of {chosen.width} bits")
    width = stop - start
    tally = chosen.tally()
    if width < chosen.width:
        lowest = chosen.width - stop if reverse_bits else start
        tally = marginal(tally.keys(), tally.values(), range(lowest, lowest + width))
        if not bit_range:
            notes.append(
                f"only the {'left' if reverse_bits else 'right'}most {width} of {chosen.width} "
                f"bits were read; for the other end use "
                + option("register", f"{chosen.width - width}:{chosen.width}")
            )
    check_total_bits(len(tally), width)
    spec, step = f"0{width}b", -1 if reverse_bits else 1
    return {format(value, spec)[::step]: weight for value, weight in tally.items()}, width


def _choose_register(
    registers: list[Register], register: str | int | None, width: int | None, notes: list[str]
) -> Register:
    if not registers:
        raise InputError("it holds no measured bits")
    wanted = "outcome" if register is None else str(register)
    named = [each for each in registers if each.name == wanted]
    named += [each for index, each in enumerate(registers) if str(index) == wanted]
    if named:
        return named[0]
    if register is None and len(registers) == 1:
        return registers[0]
    fitting = [each for each in registers if each.width == width]
    if register is None and len(fitting) == 1:
        notes.append(f"of {len(registers)} registers, the one with {width} bits was read")
        return fitting[0]
    listing = ", ".join(
        f"{brief(each.name or index)} (width {each.width})"
        for index, each in enumerate(registers[:8])
    )
    problem = "several registers" if register is None else f"no register {brief(register)}"
    hint = "" if registers[0].name else "; 0 is the rightmost"
    raise InputError(
        f"it has {problem}; choose the phase with {option('register')} from {listing}{hint}"
    )


def _add_up(parts: list[Counts], notes: tuple[str, ...]) -> Counts:
    if len(parts) == 1:
        return Counts(parts[0], parts[0].shots, notes)
    if len({len(next(iter(part))) for part in parts}) > 1:
        raise InputError("its runs differ in width, so they cannot be added up")
    if any(part.shots is None for part in parts):
        raise InputError(
            f"probabilities cannot be added up without {option('shots')}, the shots of each run"
        )
    total: Counter[str] = Counter()
    for part in parts:
        total.update(part)
    return Counts(total, sum(part.shots or 0 for part in parts), notes)
