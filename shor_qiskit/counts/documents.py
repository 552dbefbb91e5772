"""Where the counts sit in a JSON document."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from shor_qiskit.checks import MAX_PHASE_BITS, brief, check_integer
from shor_qiskit.counts.arrays import find_registers, untag
from shor_qiskit.counts.literals import Document, too_deep
from shor_qiskit.counts.model import MAX_DEPTH, Run, is_integer
from shor_qiskit.counts.numbers import COUNT_NAME, OUTCOME_NAME, parse_numbers
from shor_qiskit.counts.outcomes import looks_like_outcome
from shor_qiskit.errors import InputError

# In order of preference, without case or punctuation. Names with "top" mark a truncated list.
_COUNTS_KEYS = (
    "counts",
    "rawcounts",
    "measurementcounts",
    "quasidists",
    "quasidist",
    "measurementprobabilities",
    "probabilities",
    "memory",
)
_TRUNCATED_KEY = re.compile(r"countstop\d*|top\d*(?:measurements|counts)")
# The order is left out on purpose: it must come from the counts.
_STATED_KEYS = {
    "shots": "shots",
    "numshots": "shots",
    "totalshots": "shots",
    "phasebits": "phase_bits",
    "modulus": "modulus",
    "base": "base",
}


@dataclass(frozen=True)
class _Context:
    """What the enclosing objects say about the counts inside them."""

    any_key: bool
    #: The problem that the counts are wanted for.
    problem: str
    stated: dict[str, int] = field(default_factory=dict)
    layout: list[tuple[str | None, int]] = field(default_factory=list)
    compressed: bool = True
    key: str | None = None
    depth: int = 0


def find_runs(documents: list[Document], problem: str) -> list[Run]:
    """Return every set of counts; keys with unknown names count only if no known one is there."""
    values = [document.value for document in documents]
    if len(values) > 1 and _is_record(values[0]):
        documents = [Document(values)]
    for any_key in (False, True):
        runs = [
            replace(run, integer_keys=document.integer_keys)
            for document in documents
            for run in _search(document.value, _Context(any_key, problem))
        ]
        if runs:
            return runs
    raise InputError(_why_no_counts(values[0]))


def _search(node: Any, context: _Context) -> Iterator[Run]:
    if context.depth > MAX_DEPTH:
        raise too_deep()
    node = untag(node)
    if not isinstance(node, dict | list):
        return
    context = replace(context, depth=context.depth + 1)
    if (context.key is None or context.any_key) and (entries := _entries(node)):
        notes = [f"the counts were taken from {brief(context.key)}"] if context.key else []
        yield Run(entries, context.layout, stated=context.stated, notes=notes)
    elif isinstance(node, list):
        for item in node:
            yield from _search(item, context)
    else:
        yield from _search_object(node, _learn(node, context))


def _search_object(node: dict[str, Any], context: _Context) -> Iterator[Run]:
    if registers := find_registers(node, compressed=context.compressed):
        yield Run(registers=registers)
        return
    keys = {_plain(key): key for key in node}
    truncated = [name for name in keys if _TRUNCATED_KEY.fullmatch(name)]
    for name in (*_COUNTS_KEYS, *truncated):
        if name in keys and (runs := list(_search(node[keys[name]], replace(context, key=None)))):
            per_run = node.get("metadata")
            if not isinstance(per_run, list) or len(per_run) != len(runs):
                per_run = [None] * len(runs)
            for run, metadata in zip(runs, per_run, strict=True):
                stated = run.stated | _stated(metadata)
                yield replace(run, stated=stated, truncated=name in truncated)
            return
    searched = {*_COUNTS_KEYS, *truncated, "metadata", "passthroughdata"}
    for key, child in node.items():
        if isinstance(child, dict | list) and _plain(key) not in searched:
            yield from _search(child, replace(context, key=key))


def _plain(key: str) -> str:
    return key.lower().replace("_", "").replace("-", "").replace(" ", "")


def _stated(node: Any) -> dict[str, int]:
    if not isinstance(node, dict):
        return {}
    stated = {}
    for key, value in node.items():
        if name := _STATED_KEYS.get(_plain(key)):
            if isinstance(value, str) and re.fullmatch(r"[0-9]{1,4000}", value.strip()):
                value = int(value)
            if is_integer(value) or (isinstance(value, float) and value.is_integer()):
                stated[name] = int(value)
    return stated


def _learn(node: dict[str, Any], context: _Context) -> _Context:
    metadata: Any = node.get("metadata")
    # Only our own circuits and results are known to name their problem.
    ours = isinstance(metadata, dict) and "shor_qiskit" in metadata
    problem = metadata.get("problem") if ours else "evidence" in node and node.get("algorithm")
    problem = "dlog" if {"exponent", "target", "counts"} <= node.keys() else problem
    if problem and problem != context.problem:
        wanted = "order finding" if context.problem == "order" else context.problem
        raise InputError(f"its counts are of the problem {brief(problem)}, not of {wanted}")
    version = str(node.get("schema_version", ""))
    if major := re.match(r"v(\d{1,9})\.", version):
        if int(major[1]) > 2:
            raise InputError(
                f"its schema version {brief(version)} is newer than v2, the last one known here; "
                "upgrade shor-qiskit, or save the result's get_counts() as JSON"
            )
        context = replace(context, compressed=major[1] == "2")
    return replace(
        context,
        stated=context.stated | _stated(node.get("metadata")) | _stated(node),
        layout=_layout(node.get("header")) or context.layout,
    )


def _layout(header: Any) -> list[tuple[str | None, int]]:
    if not isinstance(header, dict):
        return []
    sizes = header.get("creg_sizes")
    if not sizes and "memory_slots" in header:
        sizes = [[None, header["memory_slots"]]]
    if not isinstance(sizes, list) or not all(_is_pair(size) for size in sizes):
        return []
    return [
        (name and str(name), check_integer("a register's width", width, 0, MAX_PHASE_BITS))
        for name, width in sizes
    ]


def _is_pair(item: Any) -> bool:
    return isinstance(item, list) and len(item) == 2


def _is_record(item: Any) -> bool:
    return _record_keys(item) is not None


def _record_keys(item: Any) -> tuple[str, str] | None:
    """Find the two fields of a record such as `{"bitstring": "010", "count": 5}`."""
    if not isinstance(item, dict):
        return None
    scalars = [key for key, value in item.items() if not isinstance(value, dict | list)]
    outcome = next((key for key in scalars if OUTCOME_NAME.search(key)), None)
    count = next((key for key in scalars if key != outcome and COUNT_NAME.search(key)), None)
    if outcome and count and looks_like_outcome(str(item[outcome])):
        return outcome, count
    return None


def _entries(node: dict[str, Any] | list[Any]) -> list[tuple[str, float]]:
    """Read a mapping, or a list of shots, pairs or records; anything else gives no entries."""
    if not node:
        return []
    if isinstance(node, dict):
        pairs = list(node.items())
    elif all(isinstance(item, str) for item in node):
        pairs = list(Counter(node).items())
    elif all(_is_pair(item) and isinstance(item[0], str) for item in node):
        pairs = node
    elif (keys := _record_keys(node[0])) and all(isinstance(item, dict) for item in node):
        pairs = [(str(item.get(keys[0])), item.get(keys[1])) for item in node]
    else:
        return []
    # One stray key must lead to a message about that key, so a few of them decide.
    if not any(
        looks_like_outcome(key) and not isinstance(value, dict | list) for key, value in pairs[:20]
    ):
        return []
    outcomes = [key for key, _ in pairs]
    values = parse_numbers([value for _, value in pairs], lambda i: f"outcome {brief(outcomes[i])}")
    return list(zip(outcomes, values, strict=True))


def _why_no_counts(value: Any) -> str:
    keys = set(value) if isinstance(value, dict) else set()
    if "id" in keys and keys & {"program", "status", "state", "params"}:
        return "it describes a job but holds no result; give job-<id>-result.json or the whole zip"
    if isinstance(value, dict) and value.get("runs") == []:
        return "it holds no counts, because that number was factored without running a circuit"
    return 'it holds no counts; expected bit strings with counts, such as {"010": 5, "110": 3}'
