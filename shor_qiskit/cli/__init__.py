"""The `shor` command: parsing and printing only."""
