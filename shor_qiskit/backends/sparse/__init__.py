"""An exact simulator that stores only non-zero amplitudes."""
