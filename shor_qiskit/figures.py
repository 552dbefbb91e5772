"""The last step of every picture."""

import io
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from shor_qiskit.files import write_whole

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def finish_figure(figure: "Figure", target: Path | None = None) -> "Figure":
    """Let a notebook show the figure, and save it if there is a target."""
    # Jupyter draws a bare Figure only once pyplot has been used.
    figure._repr_png_ = partial(_render, figure, "png")  # type: ignore[attr-defined]
    if target is not None:
        write_whole(target, _render(figure, target.suffix[1:].lower()))
    return figure


def _render(figure: "Figure", kind: str) -> bytes:
    figure.savefig(stream := io.BytesIO(), format=kind, bbox_inches="tight")
    return stream.getvalue()
