"""The errors that users are meant to see, each with its exit status."""


class ShorError(Exception):
    """Base of every error that this package raises on purpose."""

    exit_status = 2


class InputError(ShorError, ValueError):
    """A value breaks a rule. The message names both."""


class LimitError(InputError):
    """The work is past a limit of size, time or memory. The message says what would work."""


class ServiceError(ShorError):
    """IBM Quantum or a simulator failed. The message gives the next step."""

    exit_status = 3
