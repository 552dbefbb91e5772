"""The devices that an account can send to. Nothing here spends QPU time."""

from operator import methodcaller
from typing import Any

from shor_qiskit.backends.ibm.client import device_names
from shor_qiskit.backends.ibm.instances import candidates
from shor_qiskit.backends.ibm.service import connect
from shor_qiskit.display import plural


def account_devices(account: Any, instance: str | None) -> list[tuple[str, str]]:
    """Each device's name, with its queue and the first instance that has it."""
    connection, found = connect(account, instance), {}
    for each in candidates(connection):
        for name in connection.ask(f"list the devices of instance {each}", each.crn, device_names):
            if name in found:
                continue
            read = methodcaller("backend_status", name)
            status = connection.ask(f"read the status of {name}", each.crn, read)
            working = status["operational"] and status["status_msg"] == "active"
            queue = f"{plural(status['pending_jobs'], 'job')} waiting"
            found[name] = f"{queue if working else 'not taking jobs now'}, in {each}"
    return sorted(found.items())
