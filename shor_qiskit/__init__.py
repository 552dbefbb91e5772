"""Shor's algorithm and its period-finding family for Qiskit.

Start with `help(factor)` or `help(find_order)`. `help(Options)` lists the keyword options that
the algorithms share, and `help(Result)` what their results have in common.
"""

import lazy_loader

# The names in `__init__.pyi` are imported on first use, so `shor --help` does not wait for Qiskit.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
