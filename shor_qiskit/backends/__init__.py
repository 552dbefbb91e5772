"""Where circuits run: Aer, noisy fakes, the sparse simulator and IBM Quantum."""
