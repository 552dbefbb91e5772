"""Telling the user about a long run, and saying nothing about a short one."""

import time

INTERVAL_SECONDS = 5.0


class Metronome:
    """Says when the next progress message is due."""

    def __init__(self) -> None:
        self._last = time.monotonic()

    def due(self) -> bool:
        """True once in each interval, but not at the start."""
        now = time.monotonic()
        if now - self._last < INTERVAL_SECONDS:
            return False
        self._last = now
        return True
