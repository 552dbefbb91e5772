"""IBM Quantum: checks before sending, one job a request, and records to recover it from."""
