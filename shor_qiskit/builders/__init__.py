"""Whole circuits, all on one Fourier-sampling core."""
