"""Python imports this as it starts, so every process that a test launches is guarded."""

import network_guard

network_guard.install()
