"""How long to wait for IBM Quantum, and how often to ask again."""

import ctypes
import logging
import math
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextvars import copy_context
from threading import Event, Thread
from typing import TypeVar

from shor_qiskit.backends.ibm.failures import TemporaryError

logger = logging.getLogger(__name__)

T = TypeVar("T")

FIRST_PAUSE, LONGEST_PAUSE = 0.5, 20.0
# Seconds for a reply. It gets the first even when the time is up, so that a timeout of 0 looks.
SHORTEST_WAIT, LONGEST_WAIT = 10.0, 60.0
#: The most for a request that carries a whole circuit or result.
LONGEST_TRANSFER = 300.0


class Patience:
    """A user's timeout, counted from now."""

    def __init__(self, timeout: float | None = None) -> None:
        self.timeout = math.inf if timeout is None else timeout
        self.deadline = time.monotonic() + self.timeout

    def for_reply(self, longest: float | None = None) -> float:
        """The seconds that one reply may take."""
        return min(longest or LONGEST_WAIT, max(SHORTEST_WAIT, self.deadline - time.monotonic()))

    def pause(self, earlier_pauses: int) -> bool:
        """Sleep, for longer each time; False if the time is up."""
        if (left := self.deadline - time.monotonic()) <= 0:
            return False
        time.sleep(min(left, LONGEST_PAUSE, FIRST_PAUSE * 2 ** min(earlier_pauses, 32)))
        return True

    def retry(self, read: Callable[[], T], attempts: int) -> T:
        """Repeat a request that sends no job, for as long as its failure may pass."""
        for earlier in range(attempts - 1):
            try:
                return read()
            except TemporaryError:
                logger.info("IBM Quantum is not answering; trying again")
                if not self.pause(earlier):
                    raise
        return read()


def within(seconds: float, work: Callable[[], T], clock_starts: Event | None = None) -> T:
    """Do the work, or raise `TimeoutError`. Work that is given up makes no further request.

    Some of the client's requests have no time limit and no way to give one, so it runs in a thread.
    """
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)
        if clock_starts is not None:
            clock_starts.set()

    worker = Thread(target=copy_context().run, args=(run,), daemon=True)
    try:
        worker.start()
        if clock_starts is not None:
            clock_starts.wait()
        return outcome.result(seconds)
    finally:
        if worker.ident is not None and not outcome.done():
            # Raised in the thread as soon as it wakes. The client catches every mere `Exception`.
            stop = ctypes.c_ulong(worker.ident), ctypes.py_object(SystemExit)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(*stop)
