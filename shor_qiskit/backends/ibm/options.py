"""The options of a run on IBM Quantum."""

from collections.abc import Callable
from typing import Annotated

from shor_qiskit.backends.runner import SharedOptions
from shor_qiskit.checks import check_seconds

#: The shots on a device, real or fake, unless the user gives a number.
NOISY_SHOTS = 1000


class IBMOptions(SharedOptions, total=False):
    #: The saved account, and the instance to charge.
    account: str | None
    instance: str | None
    #: Seconds to wait for a job, which stays queued afterwards.
    timeout: Annotated[float | None, check_seconds]
    #: Send a paid job without asking.
    yes: bool
    #: Send a job even if this experiment has one.
    again: bool
    #: Shown what a paid job would cost; returns whether to send it.
    confirm: Callable[[str], bool] | None
