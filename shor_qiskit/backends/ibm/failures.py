"""Keeps the client quiet, and turns whatever it raises into one line with the next step."""

import logging
import os
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from shor_qiskit.checks import printable
from shor_qiskit.errors import InputError, ServiceError, ShorError

PLATFORM = "https://quantum.cloud.ibm.com"

_CLIENT_LOGGERS = ("qiskit_ibm_runtime", "ibm-cloud-sdk-core", "urllib3")
_LONGEST_QUOTE = 300


class NoAccountError(InputError):
    """No account is saved, and none is in the environment."""


class UnknownJobError(InputError):
    """IBM has no job with this id."""


class TemporaryError(ServiceError):
    """A failure that may pass: no connection, a server error or too many requests."""


class RejectedError(ServiceError):
    """IBM answered, and turned the request down."""


@contextmanager
def client_calls(doing: str, secret: str | None = None) -> Iterator[None]:
    """Wrap calls to the client. `doing` completes "could not ...", and `secret` is never shown."""
    # Someone who has set the client's own log level wants to see its log.
    names = () if os.environ.get("QISKIT_IBM_RUNTIME_LOG_LEVEL") else _CLIENT_LOGGERS
    levels = {logger: logger.level for logger in map(logging.getLogger, names)}
    try:
        for logger in levels:
            logger.setLevel(logging.CRITICAL)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            warnings.simplefilter("ignore", RuntimeWarning)
            yield
    except (ShorError, MemoryError):
        raise
    except Exception as error:
        # Not chained: a traceback of the client's error could show the key.
        raise _explain(error, doing, secret) from None
    finally:
        for logger, level in levels.items():
            logger.setLevel(level)


def quote(text: object, secret: str | None = None) -> str:
    """Text from the service, on one short line and without credentials.

    >>> quote("bad header 'Bearer abc.def'\\nfor key s3cret.", "s3cret")
    "bad header 'Bearer ***' for key ***"
    """
    line = str(text)
    if secret and secret.strip():
        line = line.replace(secret.strip(), "***")
    line = re.sub(r"(?i)\b(apikey[ =]|bearer )[^\s'\"&]+", r"\1***", line)
    line = printable(" ".join(line.split())).rstrip(".")
    return line if len(line) <= _LONGEST_QUOTE else line[: _LONGEST_QUOTE - 3] + "..."


def _explain(error: Exception, doing: str, secret: str | None) -> ShorError:
    causes = list(_causes(error))
    replies = [*causes, *(getattr(cause, "response", None) for cause in causes)]
    codes = [getattr(reply, "status_code", None) for reply in replies]
    status = next((code for code in codes if isinstance(code, int) and code > 0), None)
    failed = f"could not {doing}"
    # Signing in with a wrong key gives 400.
    signing_in = type(error).__name__ == "InvalidAccountError"
    if status == 401 or (signing_in and status in (400, 403)):
        return RejectedError(
            f"{failed}: IBM Quantum did not accept the API key. Create one at {PLATFORM}, then "
            "save it with QiskitRuntimeService.save_account or set QISKIT_IBM_TOKEN"
        )
    if status == 429:
        return TemporaryError(
            f"{failed}: IBM Quantum is getting too many requests (HTTP 429; it takes 5 jobs a "
            "minute). Wait a minute and try again"
        )
    detail = quote(getattr(error, "message", error), secret)
    if status is not None and status < 500:
        return RejectedError(f"{failed}: IBM Quantum refused ({detail}). See {PLATFORM}")
    if status is not None or any(type(cause).__name__ == "RetryError" for cause in causes):
        return TemporaryError(f"{failed}: IBM Quantum keeps giving server errors. Try again later")
    if any(type(cause).__module__.startswith(("requests", "urllib3")) for cause in causes):
        return TemporaryError(
            f"{failed}: the connection to IBM Quantum failed. Check the network and try again"
        )
    return ServiceError(f"{failed}: IBM's client reported {type(error).__name__}: {detail}")


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    """The error and those behind it; the client hides the HTTP status with `from None`."""
    while error is not None:
        yield error
        error = error.__cause__ or error.__context__
