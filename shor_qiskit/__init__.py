"""Shor's algorithm and its period-finding family for Qiskit.

The public names are listed in `__init__.pyi` and imported on first use, so that `shor --help`
does not wait for Qiskit.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
