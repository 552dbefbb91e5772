"""`python -m shor_qiskit` is the `shor` command."""

from shor_qiskit.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
