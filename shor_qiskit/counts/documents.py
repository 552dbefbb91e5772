"""Where counts sit in nested dictionaries and lists, and what is said around them."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from shor_qiskit.checks import MAX_PHASE_BITS, brief, check_integer
from shor_qiskit.counts import frames, names
from shor_qiskit.counts.arrays import find_registers, untag
from shor_qiskit.counts.cells import Column
from shor_qiskit.counts.columns import read_columns
from shor_qiskit.counts.literals import too_deep
from shor_qiskit.counts.model import MAX_DEPTH, Candidate
from shor_qiskit.errors import InputError

_BRAKET_KEY = re.compile(r"braketSchemaHeader|measured_?[qQ]ubits|task_?[mM]etadata")


@dataclass(frozen=True)
class Context:
    """What the enclosing objects say about the counts inside them."""

    #: The bits of an outcome, if the user gave them.
    width: int | None
    #: The nearest key, or at the top the words before the value.
    name: str = ""
    sdk: str | None = None
    #: Whether the value is all that the file holds, so that even bare numbers must be meant.
    alone: bool = False
    stated: dict[str, int] = field(default_factory=dict)
    origin: Mapping[str, Any] | None = None
    layout: list[tuple[str | None, int]] = field(default_factory=list)
    compressed: bool = True
    depth: int = 0


def search(node: Any, context: Context) -> Iterator[Candidate]:
    """Everything in a value that may be counts."""
    if context.depth > MAX_DEPTH:
        raise too_deep()
    if isinstance(node := untag(node), dict):
        node = frames.unpack(node)
    if not isinstance(node, dict | list):
        return
    # Words before a value describe it, but only a key is the name of a column.
    name = context.name if context.depth else ""
    if found := _read(frames.columns_of(node, name), context, is_dict=isinstance(node, dict)):
        yield from found
    elif isinstance(node, list):
        inner = replace(context, depth=context.depth + 1, alone=False)
        for item in node:
            if isinstance(item, dict | list):
                yield from search(item, inner)
    else:
        yield from _search_object(node, _learn(node, context))


def _read(columns: list[Column], context: Context, *, is_dict: bool = False) -> list[Candidate]:
    if not columns:
        return []
    width = context.width or context.stated.get("phase_bits")
    found = read_columns(columns, width and min(max(width, 1), MAX_PHASE_BITS), context.name)
    is_mapping = len(columns) == 2 and not columns[0].name and not columns[0].is_index
    for each in found:
        # A dictionary by integer that stands in the text is there to be read.
        each.evident |= is_dict and is_mapping and not context.depth
        each.stated, each.origin = context.stated | each.stated, context.origin
        each.layout = each.layout or context.layout
        each.sdk = context.sdk if context.sdk and not _is_ours(each, columns) else each.sdk
    return [each for each in found if each.evident or context.alone or is_mapping or each.sdk]


def _is_ours(candidate: Candidate, columns: list[Column]) -> bool:
    """Whether its bits were put in order by their names."""
    return candidate.sdk is None and any(column.name.startswith("outcome") for column in columns)


def _search_object(node: dict[Any, Any], context: Context) -> Iterator[Candidate]:
    if registers := find_registers(node, compressed=context.compressed):
        # Its shots are all there, whatever was asked for.
        stated = {name: value for name, value in context.stated.items() if name != "shots"}
        yield Candidate(registers=registers, stated=stated, origin=context.origin)
        return
    if context.origin is not None and "counts" in node:
        node = {"counts": node["counts"]}
    children = {
        key: frames.unpack(child) if isinstance(child, dict) else child
        for key, child in node.items()
        if isinstance(child, dict | list) and not names.UNRELATED.search(str(key))
    }
    # A dictionary of nothing but lists is a table, whatever their names.
    alone = context.alone and all(isinstance(child, list) for child in node.values())
    for keys, columns in frames.parallel_lists(children):
        found = _read(columns, replace(context, alone=alone))
        yield from found
        children = {key: child for key, child in children.items() if not found or key not in keys}
    for key, child in children.items():
        is_all = context.alone and (len(node) == 1 or key == "data")
        found = list(
            search(child, replace(context, name=str(key), alone=is_all, depth=context.depth + 1))
        )
        # Sampler V1 lists each run's shots apart from its counts.
        if isinstance(per_run := node.get("metadata"), list) and len(per_run) == len(found):
            for each, metadata in zip(found, per_run, strict=True):
                each.stated |= _stated(metadata)
        yield from found


def _stated(node: Any) -> dict[str, int]:
    return names.stated_values(node.items()) if isinstance(node, dict) else {}


def _learn(node: dict[Any, Any], context: Context) -> Context:
    version = str(node.get("schema_version", ""))
    if major := re.match(r"v(\d{1,9})\.", version):
        if int(major[1]) > 2:
            raise InputError(
                f"its schema version {brief(version)} is newer than v2, the last one known here; "
                "upgrade shor-qiskit, or save the result's get_counts() as JSON"
            )
        context = replace(context, compressed=major[1] == "2")
    is_braket = any(_BRAKET_KEY.fullmatch(str(key)) for key in node)
    origin = _origin(node)
    around = _stated(origin and origin.get("inputs")) | _stated(node.get("metadata"))
    return replace(
        context,
        sdk="Braket" if is_braket else "Cirq" if "cirq_type" in node else context.sdk,
        stated=context.stated | around | _stated(node) | _stated({"shots": node.get("shots_kept")}),
        origin=origin or context.origin,
        layout=_layout(node.get("header")) or context.layout,
    )


def _origin(node: dict[Any, Any]) -> Mapping[str, Any] | None:
    """Our own result, or the metadata of our own circuit wherever Qiskit and IBM keep that."""
    if {"evidence", "counts", "base"} <= node.keys():
        return node
    for path in (["metadata"], ["metadata", "circuit_metadata"], ["header", "metadata"]):
        inner: Any = node
        for key in path:
            inner = inner.get(key) if isinstance(inner, dict) else None
        if isinstance(inner, dict) and "shor_qiskit" in inner:
            # A job record has what was measured beside it.
            raw = "tag" in node and node.get("counts") and (node.get("copies") or [node["counts"]])
            return inner | {"raw_counts": raw} if raw else inner
    return None


def _layout(header: Any) -> list[tuple[str | None, int]]:
    if not isinstance(header, dict):
        return []
    sizes = header.get("creg_sizes")
    if not sizes and "memory_slots" in header:
        sizes = [[None, header["memory_slots"]]]
    if not isinstance(sizes, list) or not all(isinstance(s, list) and len(s) == 2 for s in sizes):
        return []
    return [
        (name and str(name), check_integer("a register's width", width, 0, MAX_PHASE_BITS))
        for name, width in sizes
    ]


def why_no_counts(value: Any) -> str:
    """What to tell someone whose file holds this value and no counts."""
    keys = set(value) if isinstance(value, dict) else set()
    if "id" in keys and keys & {"program", "status", "state", "params"}:
        return "it describes a job but holds no result; give job-<id>-result.json or the whole zip"
    if {"tag", "job_id", "metadata"} <= keys:
        return "it is the record of a job whose counts are not here yet; see `shor fetch`"
    if keys and (value.get("runs") == [] or value.get("counts") == {}) and "factors" in keys:
        return "it holds no counts, because that was settled without running a circuit"
    return 'it holds no counts; expected bit strings with counts, such as {"010": 5} or 010,5'
