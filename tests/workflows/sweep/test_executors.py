import os
import subprocess
import sys
import time

import psutil
import pytest

from shor_qiskit.errors import InputError
from shor_qiskit.workflows.sweep.executors import (
    KilledWorker,
    LocalProcesses,
    dask_executor,
    usable_cores,
)


def test_a_dead_worker_fails_only_its_own_task():
    with LocalProcesses(1) as executor:
        tasks = [(print, "stray output"), (os._exit, 7), (abs, -3)]
        printed, died, after = (executor.submit(*task) for task in tasks)
        assert (printed.result(), after.result()) == (None, 3)
        with pytest.raises(KilledWorker, match="status 7"):
            died.result()


def test_workers_share_out_the_cores(monkeypatch):
    monkeypatch.delenv("NUMBA_NUM_THREADS", raising=False)
    with LocalProcesses(usable_cores()) as executor:
        assert executor.submit(os.getenv, "NUMBA_NUM_THREADS").result() == "1"


def test_leaving_stops_busy_workers():
    with LocalProcesses(1) as executor:
        worker = executor.submit(os.getpid).result()
        executor.submit(time.sleep, 600)
    assert not psutil.pid_exists(worker)


def test_workers_end_with_a_killed_parent():
    script = (
        "import os, time; from shor_qiskit.workflows.sweep.executors import LocalProcesses\n"
        "pool = LocalProcesses(1); pool.submit(os.getpid).result()\n"
        "pool.submit(time.sleep, 120); time.sleep(0.1); os._exit(9)"
    )
    # The worker inherits standard error, so this returns only once it has gone too.
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=60).returncode
        == 9
    )


def test_dask_is_optional(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"shor-qiskit\[dask\]"), dask_executor("127.0.0.1:1"):
        pass
