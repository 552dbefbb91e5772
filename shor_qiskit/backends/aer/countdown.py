"""Tell the user how far a noisy run has got, and how long the rest should take."""

import logging
import math
from time import monotonic

from shor_qiskit.backends.sparse.progress import Metronome

logger = logging.getLogger(__name__)


class Countdown:
    """The shots of one run, over all the copies of its circuit."""

    def __init__(self, shots: int) -> None:
        self.shots = shots
        self._done = 0
        self._started = monotonic()
        self._metronome = Metronome()

    def add(self, shots: int) -> None:
        """Count finished shots, and log the progress if that is due."""
        self._done += shots
        if self._metronome.due():
            logger.info("Simulated %s", f"{self._done:,} of {self.shots:,} shots{self._left()}")

    def _left(self) -> str:
        if not 0 < self._done < self.shots:
            return ""
        seconds = (monotonic() - self._started) * (self.shots - self._done) / self._done
        if seconds < 90:
            return f"; about {5 * math.ceil(seconds / 5)} s left"
        return f"; about {round(seconds / 60)} minutes left"
