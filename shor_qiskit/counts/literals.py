"""JSON documents and printed Python dictionaries, found in text without evaluating it."""

import json
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

from shor_qiskit.checks import brief
from shor_qiskit.counts.model import MAX_DEPTH, MAX_RUNS
from shor_qiskit.errors import InputError, LimitError

_STRING = r"""(?:"(?:[^"\\\n]++|\\.)*+"|'(?:[^'\\\n]++|\\.)*+')"""
_BRACE = re.compile(rf"{_STRING}|[{{}}]")
_NUMPY_SCALAR = re.compile(r"\b(?:np|numpy)\.\w{1,12}\(([^()]*+)\)")
_TOKEN = re.compile(
    rf"(?P<string>{_STRING})|(?P<key>\b\w++)(?=\s*+:)"
    r"|(?P<skipped>,(?=\s*+[\]})])|(?:\#|//).*+)|\b(?:True|False|None)\b|[()]"
)
_AS_JSON = {"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}
_TYPOGRAPHY = str.maketrans("‘’“”\xa0", "''\"\" ")
_COUNT_ENTRY = re.compile(r"""[{,]\s*+["']?\d[\w ]*+["']?\s*+:""")


class Document(NamedTuple):
    """A parsed value, and whether its keys were Python integers."""

    value: Any
    integer_keys: bool = False


def too_deep() -> LimitError:
    """The error for data nested past the limit."""
    return LimitError(f"it is nested more than {MAX_DEPTH} levels deep; save the counts alone")


def find_documents(text: str) -> list[Document]:
    """Parse the text as JSON or a Python literal, or else each `{...}` in it.

    >>> find_documents("Run 1 [ok]: {0: 3, 10: 5}")
    [Document(value={'0': 3, '10': 5}, integer_keys=True)]
    """
    if text.lstrip().startswith(("{", "[")):
        try:
            return [_parse(text)]
        except json.JSONDecodeError:
            pass
    text = text.translate(_TYPOGRAPHY)
    documents = []
    for index, (start, end) in enumerate(_blocks(text)):
        if index == MAX_RUNS:
            raise LimitError(f"it holds more than {MAX_RUNS:,} dictionaries; split the file")
        try:
            documents.append(_parse(text[start:end]))
        except json.JSONDecodeError as error:
            # A log may hold other things in braces, but damaged counts must not be passed over.
            if _COUNT_ENTRY.search(text, start, end):
                line = text.count("\n", 0, start) + error.lineno
                near = error.doc[max(0, error.pos - 15) : error.pos + 15]
                raise InputError(
                    f"line {line} is neither JSON nor a Python dictionary near {brief(near)}"
                ) from error
    return documents


def _blocks(text: str) -> Iterator[tuple[int, int]]:
    end = 0
    while (start := text.find("{", end)) >= 0:
        depth = 0
        for token in _BRACE.finditer(text, start):
            depth += {"{": 1, "}": -1}.get(token[0], 0)
            if depth > MAX_DEPTH:
                raise too_deep()
            if depth == 0:
                end = token.end()
                break
        else:
            line = text.count("\n", 0, start) + 1
            raise InputError(f"the brace on line {line} is never closed; the file is cut short")
        yield start, end


def _parse(text: str) -> Document:
    try:
        return Document(_load_json(text))
    except json.JSONDecodeError:
        pass
    bare_keys = []

    def as_json(token: re.Match[str]) -> str:
        if token["string"]:
            return token[0] if token[0][0] == '"' else json.dumps(token[0][1:-1])
        if token["key"]:
            bare_keys.append(token[0])
            return f'"{token[0]}"'
        return "" if token["skipped"] else _AS_JSON[token[0]]

    value = _load_json(_TOKEN.sub(as_json, _NUMPY_SCALAR.sub(r"\1", text)))
    digits = [key for key in bare_keys if key.isdigit()]
    # Python prints no leading zeros, so keys that have them were typed as bits.
    return Document(value, bool(digits) and all(key == "0" or key[0] != "0" for key in digits))


def _load_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise too_deep() from None
    except (json.JSONDecodeError, InputError):
        raise
    except ValueError as error:
        raise LimitError("it holds a number with thousands of digits") from error


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {brief(key)} appears twice in one dictionary; keep one")
    return mapping
