"""Signing in, and finding devices and jobs. Nothing here spends QPU time."""

import json
import logging
from contextlib import AbstractContextManager
from dataclasses import dataclass
from typing import Any

from qiskit.providers.exceptions import QiskitBackendNotFoundError
from qiskit_ibm_runtime import IBMBackend, QiskitRuntimeService, RuntimeJobV2
from qiskit_ibm_runtime.accounts import AccountNotFoundError, InvalidAccountError
from qiskit_ibm_runtime.exceptions import IBMInputValueError, RuntimeJobNotFound

from shor_qiskit.backends.ibm.failures import (
    PLATFORM,
    NoAccountError,
    UnknownJobError,
    client_calls,
)
from shor_qiskit.checks import brief, option, printable
from shor_qiskit.errors import InputError, ServiceError
from shor_qiskit.qiskit_private import instance_of

logger = logging.getLogger(__name__)

LEAST_BUSY = "least-busy"
_ACCOUNT_FILE = "~/.qiskit/qiskit-ibm.json"


@dataclass(frozen=True)
class Connection:
    """A signed-in client, and the name of the saved account that it came from, if any."""

    service: QiskitRuntimeService
    account: str | None = None

    @property
    def secret(self) -> str | None:
        """The API key, so that it can be kept out of messages."""
        return self.service.active_account().get("token")

    def calls(self, doing: str) -> AbstractContextManager[None]:
        """`client_calls` for this account."""
        return client_calls(doing, self.secret)

    def instances(self) -> list[str]:
        """The CRN of the chosen instance, or those of all the account's if none was chosen."""
        chosen = self.service.active_account().get("instance")
        return [chosen] if chosen else [entry["crn"] for entry in self.service.instances()]

    def describe_instance(self, crn: str) -> str:
        """An instance's name, and whether it costs money."""
        entry = next((entry for entry in self.service.instances() if entry["crn"] == crn), None)
        if entry is None:
            return printable(crn)
        price = {"free": "free", "trial": "a trial", "unknown": "MAY BE PAID"}
        terms = f"{entry['plan']} plan, {price.get(entry['pricing_type'], 'PAID')}"
        return printable(f"{entry['name']} ({terms})")

    def usage(self, crn: str) -> dict[str, Any]:
        """An instance's quota, and how much of it is spent."""
        with self.calls("read the instance's quota"):
            if self.service.active_instance() != crn:
                # The client answers for the instance that it last used.
                self.service.jobs(limit=1, instance=crn)
            return self.service.usage()

    def device(self, name: str, *, dynamic: bool = False) -> IBMBackend:
        """A device by name, or the least busy; `dynamic` asks that one for feed-forward."""
        with self.calls(f"look up {brief(name)}"):
            try:
                least_busy = name == LEAST_BUSY
                device = self._least_busy(dynamic) if least_busy else self.service.backend(name)
            except QiskitBackendNotFoundError:
                offered = ", ".join(sorted(device.name for device in self._devices()))
                raise InputError(
                    f"your IBM Quantum instance has no device {brief(name)}; choose "
                    f"{printable(offered)} or {LEAST_BUSY}, or name another with "
                    f"{option('instance')}"
                ) from None
            _ = device.target  # Downloaded on first use, which can fail too.
        return device

    def job(self, job_id: str) -> RuntimeJobV2:
        """A job by its id."""
        with self.calls(f"look up job {job_id}"):
            try:
                return self.service.job(job_id)
            except RuntimeJobNotFound:
                raise UnknownJobError(
                    f"IBM Quantum has no job {job_id} for this account. Check the id with "
                    f"`shor jobs`, or say where it was sent with {option('account')} and "
                    f"{option('instance')}"
                ) from None

    def tagged(self, tag: str, crn: str, **filters: Any) -> list[RuntimeJobV2]:
        """An instance's jobs with this tag, newest first."""
        with self.calls("list the jobs"):
            jobs = self.service.jobs(job_tags=[tag], instance=crn, **{"limit": None, **filters})
        # Some of these get cancelled, so the service's filter is not taken on trust.
        return [job for job in jobs if tag in (job.tags or ())]

    def _devices(self) -> list[IBMBackend]:
        devices = self.service.backends()
        if not devices:
            # The client swallows a failure to list devices; the next request shows its cause.
            self.service.usage()
            raise ServiceError(
                f"your IBM Quantum instance offers no devices; check it at {PLATFORM}/instances, "
                f"or name another with {option('instance')}"
            )
        return devices

    def _least_busy(self, dynamic: bool) -> IBMBackend:
        # The client's own `least_busy` would leave a free instance for a paid one's shorter
        # queue. It lists the preferred instance's devices first.
        devices = self._devices()
        statuses = [(d.status(), d) for d in devices if instance_of(d) == instance_of(devices[0])]
        for status, device in sorted(statuses, key=lambda pair: pair[0].pending_jobs):
            working = status.operational and status.status_msg == "active"
            if working and (not dynamic or "if_else" in device.target):
                return device
        raise ServiceError(
            f"no device{' with feed-forward' * dynamic} is taking jobs now; try again later, or "
            "name a device to wait in its queue"
        )


def connect(account: Any = None, instance: str | None = None) -> Connection:
    """Sign in with a saved account, or else the environment's or the default one.

    `account` may also be a `QiskitRuntimeService`, which is used as it is.
    """
    if isinstance(account, QiskitRuntimeService):
        return Connection(account)
    for name, value in (("account", account), ("instance", instance)):
        if value is not None and not (isinstance(value, str) and value):
            raise InputError(f"{name} must be a name, got {brief(value)}")
    logger.info("Signing in to IBM Quantum")
    with client_calls("sign in"):
        try:
            return Connection(QiskitRuntimeService(name=account, instance=instance), account)
        except AccountNotFoundError:
            raise _no_account(account) from None
        except IBMInputValueError:
            which = brief(instance) if instance else "that matches the account's settings"
            raise InputError(
                f"this IBM Quantum account has no instance {which}; give {option('instance')} a "
                "name or "
                f"CRN from {PLATFORM}/instances"
            ) from None
        except (InvalidAccountError, json.JSONDecodeError) as error:
            if error.__cause__ is not None:
                raise  # A request failed.
            raise InputError(
                f"the IBM Quantum account in {_ACCOUNT_FILE} or the environment is damaged or out "
                "of date; remove it and save it again with QiskitRuntimeService.save_account"
            ) from None


def _no_account(account: str | None) -> InputError:
    if account is None:
        return NoAccountError(
            f"no IBM Quantum account was found. Get an API key at {PLATFORM}, then set "
            "QISKIT_IBM_TOKEN or call QiskitRuntimeService.save_account(token=...). "
            f"{option('backend', 'fake_kingston')} needs no account"
        )
    saved = ", ".join(map(brief, QiskitRuntimeService.saved_accounts())) or "none"
    return InputError(
        f"no IBM Quantum account named {brief(account)} is saved (saved: {saved}); "
        "add it with QiskitRuntimeService.save_account(name=..., token=...)"
    )
