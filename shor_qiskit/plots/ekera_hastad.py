"""How near the shots of an Ekerå–Håstad run came to what its logarithm predicts."""

import os
from collections import Counter

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from shor_qiskit.algorithms.ekera_hastad import EkeraHastadResult
from shor_qiskit.classical.ekera_hastad import ShortLogarithmDecoder
from shor_qiskit.errors import InputError
from shor_qiskit.plots.colours import MEASURED, NOISE
from shor_qiskit.plots.figures import finish_figure

_WIDEST_OFFSET = 16


def plot_ekera_hastad(
    result: EkeraHastadResult, path: str | os.PathLike[str] | None = None
) -> Figure:
    """Draw how far each shot's k is from the best k for its j; with no logarithm, k itself.

    Args:
        result: One of the `runs` of `factor` with the algorithm "ekera-hastad".
        path: A .png, .svg or .pdf file to save it in. None saves nothing.

    Returns:
        The Matplotlib figure.
    """
    if not hasattr(result, "logarithm"):
        raise InputError(
            "this plot needs one of the runs of factor with the algorithm ekera-hastad; "
            f"got {type(result).__name__}"
        )
    decoder = ShortLogarithmDecoder(result.modulus)
    size = 1 << decoder.bits
    shots: Counter[int] = Counter()  # or weights
    for outcome, count in result.counts.items():
        j, k = decoder.split(int(outcome, 2))
        if j or k:
            offset = k - decoder.best_k(result.logarithm or 0, j)
            shots[(offset + size // 2) % size - size // 2] += count
    reach = min(_WIDEST_OFFSET, size // 2)
    offsets = range(-reach, reach)

    figure = Figure(figsize=(9, 4.5), dpi=120, layout="constrained")
    figure.suptitle(f"{result.headline()}\nEvidence: {result.evidence.verdict}")
    axes = figure.add_subplot()
    shares = [shots[offset] / (shots.total() or 1) for offset in offsets]
    axes.bar(offsets, shares, color=MEASURED, label="measured")
    axes.axhline(1 / size, color=NOISE, linestyle="--", label="noise floor (random bits)")
    axes.set_xlabel("k minus the k that best fits j" if result.found else f"k modulo {size}")
    axes.set_ylabel("Share of non-zero shots")
    axes.xaxis.set_major_locator(MaxNLocator(16, integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(1))
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside lower center", ncols=2)
    return finish_figure(figure, path)
