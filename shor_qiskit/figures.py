"""The last step of every plot."""

import io
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from shor_qiskit.checks import brief
from shor_qiskit.errors import InputError

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def finish_figure(figure: "Figure", target: Path | None) -> "Figure":
    """Let a notebook show the figure, and save it if there is a target."""
    # Jupyter draws a bare Figure only once pyplot has been used.
    figure._repr_png_ = partial(_png, figure)  # type: ignore[attr-defined]
    if target is not None:
        try:
            figure.savefig(target)
        except OSError as error:
            raise InputError(f"cannot write {brief(str(target))}: {error.strerror}") from error
    return figure


def _png(figure: "Figure") -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format="png")
    return stream.getvalue()
