"""Checks of the run options, made before any work."""

from shor_qiskit.backends.registry import find_runner, runner_path
from shor_qiskit.backends.runner import Options, RunOptions, Workload
from shor_qiskit.builders.problem import Design
from shor_qiskit.errors import InputError


def checked_options(options: Options) -> RunOptions:
    """Check the options, even for an answer that turns out to need no circuit."""
    if unknown := options.keys() - Options.__annotations__.keys():
        known = ", ".join(Options.__annotations__)
        raise TypeError(f"unknown option {min(unknown)!r}; the shared options are {known}")
    checked = RunOptions(**options)
    Design(checked.method, checked.layout, checked.cutoff)
    runner_path(checked.backend)
    return checked


def refuse_paid(options: RunOptions, missing: str) -> None:
    """Stop work of several circuits before the first, if each would be a paid job."""
    if find_runner(options, Workload(None, 1)).paid:
        raise InputError(f"without {missing}, this takes several paid jobs; give it, to send one")
