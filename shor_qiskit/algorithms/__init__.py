"""One module for each algorithm, and the table of problems."""
