"""Checks of the run options, made before any work."""

from collections.abc import Mapping
from typing import Any, cast

from shor_qiskit.backends.table import Options, find_backend
from shor_qiskit.builders.problem import Design


def checked_options(given: Mapping[str, Any]) -> Options:
    """Check the options, even for an answer that turns out to need no circuit."""
    options = {"backend": "auto", **given}
    for name, value in options.items():
        if name not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"unknown option {name!r}; the shared options are {known}")
        for check in getattr(Options.__annotations__[name], "__metadata__", ()):
            options[name] = None if value is None else check(name, value)
    requested_design(options)
    if options["backend"] != "auto":
        find_backend(options["backend"])
    return cast(Options, options)


def requested_design(options: Mapping[str, Any]) -> Design:
    """The method, layout, cutoff and effort that were asked for."""
    names = "method", "layout", "cutoff", "effort"
    return Design(**{name: options[name] for name in names if name in options})
