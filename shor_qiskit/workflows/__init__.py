"""What works for any problem: compiling, analysing files, jobs and sweeps."""
