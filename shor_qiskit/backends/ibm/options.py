"""The options of a run on IBM Quantum."""

from collections.abc import Callable
from typing import Annotated

from shor_qiskit.backends.runner import SharedOptions
from shor_qiskit.checks import check_seconds

#: The shots on a device, real or fake, unless the user gives a number.
NOISY_SHOTS = 1000


class IBMOptions(SharedOptions, total=False):
    """The options of a real device.

    Attributes:
        account (str | QiskitRuntimeService | None): The name of a saved IBM Quantum account, or a
            service that you opened. Default: None, the account in the environment or else the saved
            default.
        instance (str | None): The IBM Quantum instance to charge, by name or by CRN, IBM's
            identifier. Default: None, the account's own or else the cheapest that has the device.
        timeout (float | None): The most seconds to wait for an IBM Quantum job, which stays queued
            afterwards. Default: None, no limit.
        yes (bool): Send an IBM Quantum job without asking. Nothing is sent without this or
            `confirm`. Default: False.
        again (bool): Send a new job even if this experiment has one that is waiting or not yet
            fetched. Default: False.
        confirm (Callable[[str], bool] | None): A function that is given a summary of the job and
            its cost, and returns whether to send it. Default: None.
    """

    account: str | None
    instance: str | None
    timeout: Annotated[float | None, check_seconds]
    yes: bool
    again: bool
    confirm: Callable[[str], bool] | None
