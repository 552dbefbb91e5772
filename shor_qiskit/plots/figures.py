"""The last step of every picture."""

import io
import os
from functools import partial

from matplotlib.figure import Figure

from shor_qiskit.files import check_output_path, write_whole


def finish_figure(figure: Figure, path: str | os.PathLike[str] | None = None) -> Figure:
    """Let a notebook show the figure, and save it if there is a path."""
    # Jupyter draws a bare Figure only once pyplot has been used.
    figure._repr_png_ = partial(_render, figure, "png")  # type: ignore[attr-defined]
    if path is not None:
        target = check_output_path(path)
        write_whole(target, _render(figure, target.suffix[1:].lower()))
    return figure


def _render(figure: Figure, kind: str) -> bytes:
    figure.savefig(stream := io.BytesIO(), format=kind, bbox_inches="tight")
    return stream.getvalue()
