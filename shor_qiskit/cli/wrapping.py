"""Long lines broken between words, for a terminal that would break them anywhere."""

import os
import re
import textwrap
from typing import TextIO

_LABEL = re.compile(r" *(?:[A-Z][\w -]{0,10}: +)?")
# A break would spoil what is meant to be copied, and the columns of a table.
_KEPT_WHOLE = re.compile(r"(?:^ *|: +)shor [a-z]+ |\S {2,}\S.*\S {2,}\S")
_QUOTED = re.compile(r"`[^`]*`")
_NO_BREAK = "\0"
_NARROWEST = 40


def for_terminal(text: str, stream: TextIO) -> str:
    """The text fitted to the stream's width; as it is for a file or a pipe."""
    try:
        width = os.get_terminal_size(stream.fileno()).columns
    except (AttributeError, OSError, ValueError):
        return text
    return wrap(text, width) if width >= _NARROWEST else text


def wrap(text: str, width: int) -> str:
    """Wrap each line, going on under the start of its text.

    >>> print(wrap("  Order:  6, the denominator", 20))
      Order:  6, the
              denominator
    """
    return "\n".join(_wrap_line(line, width) for line in text.split("\n"))


def _wrap_line(line: str, width: int) -> str:
    if len(line) <= width or _KEPT_WHOLE.search(line):
        return line
    label = _LABEL.match(line)
    wrapped = textwrap.fill(
        _QUOTED.sub(lambda span: span[0].replace(" ", _NO_BREAK), line),
        width,
        subsequent_indent=" " * (label.end() if label else 0),
        break_long_words=False,
        break_on_hyphens=False,
    )
    return wrapped.replace(_NO_BREAK, " ")
