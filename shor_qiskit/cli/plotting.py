"""`--plot`: the picture that suits a result."""

import logging
from typing import Any


def plot_run(result: Any, path: str | None) -> None:
    """Draw the counts of one run of order finding, of a logarithm or of Ekerå and Håstad's."""
    if path is None:
        return
    if result is None or not result.counts:
        logging.getLogger(__name__).warning("there are no counts, so there is nothing to plot")
        return
    from shor_qiskit.plots.counts import plot_counts
    from shor_qiskit.plots.ekera_hastad import plot_ekera_hastad
    from shor_qiskit.plots.logarithm import plot_logarithm

    if hasattr(result, "exponent"):
        plot_logarithm(result, path)
    elif hasattr(result, "logarithm"):
        plot_ekera_hastad(result, path)
    else:
        plot_counts(result, path)
