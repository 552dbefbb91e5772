"""The environment variables that tests run under."""

import os
import site
from pathlib import Path

STARTUP = Path(__file__).parent / "startup"

_PRIVATE_PREFIXES = (
    "QISKIT_IBM_",
    "QISKIT_SETTINGS",
    "SHOR_QISKIT_",
    "IAM_",
    "IBM_",
    "GLOBAL_SEARCH_",
    "GLOBAL_CATALOG_",
    "RESOURCE_CONTROLLER_",
    "VCAP_SERVICES",
)


def is_private(name):
    """Whether a variable could lead to the developer's account, settings or proxy."""
    return name.upper().startswith(_PRIVATE_PREFIXES) or name.upper().endswith("_PROXY")


def home_variables(home):
    """The variables that make `home` the user's home, on any system."""
    home = Path(home)
    return {
        "HOME": str(home),
        "USERPROFILE": str(home),
        "XDG_CACHE_HOME": str(home / ".cache"),
        "XDG_CONFIG_HOME": str(home / ".config"),
        "XDG_DATA_HOME": str(home / ".local" / "share"),
        "XDG_STATE_HOME": str(home / ".local" / "state"),
        "WIN_PD_OVERRIDE_LOCAL_APPDATA": str(home / "AppData" / "Local"),
    }


def isolate(home, caches):
    """Move this process, and those it starts, into an empty home behind the network guard."""
    for name in list(filter(is_private, os.environ)):
        del os.environ[name]
    # Kept outside the home, or every test would lose `pip --user` packages and list the fonts
    # again. Numba's cache lies beside the source, and needs nothing.
    os.environ.setdefault("PYTHONUSERBASE", site.getuserbase())
    os.environ["MPLCONFIGDIR"] = str(caches / "matplotlib")
    # A search takes seconds, and its entries are keyed by its source, so all tests share them.
    os.environ["SHOR_QISKIT_CACHE"] = str(caches / "searches")
    os.environ.update(home_variables(home))
    paths = [str(STARTUP), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    os.environ["PYTHONPATH"] = os.pathsep.join(dict.fromkeys(filter(None, paths)))
