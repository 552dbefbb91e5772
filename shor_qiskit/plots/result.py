"""The picture that suits a result, by the table of problems."""

import logging
import os

from shor_qiskit.algorithms.table import PROBLEMS
from shor_qiskit.pipeline.result import Result
from shor_qiskit.plots.order import plot_outcomes


def plot_result(result: Result | None, path: str | os.PathLike[str]) -> None:
    """Draw a run's counts into `path`."""
    if result is None or not result.counts:
        logging.getLogger(__name__).warning("there are no counts, so there is nothing to plot")
        return
    # Counts whose problem plain arithmetic settles have no peaks to draw.
    entry = None if result.classical else PROBLEMS.get(result.problem)
    (entry.load("plots", entry.plot) if entry and entry.plot else plot_outcomes)(result, path)
