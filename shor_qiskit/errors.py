"""The errors that users are meant to see, each with its exit status."""


class ShorError(Exception):
    """The base of every error that this package raises on purpose.

    Attributes:
        exit_status (int): What the command `shor` exits with: 2, or 3 for a `ServiceError`.
    """

    exit_status = 2


class InputError(ShorError, ValueError):
    """A value breaks a rule. The message names both. It is also a `ValueError`."""


class LimitError(InputError):
    """The work is past a limit of size, time or memory. The message says what would work."""


class ServiceError(ShorError):
    """IBM Quantum or a simulator failed. The message gives the next step."""

    exit_status = 3
