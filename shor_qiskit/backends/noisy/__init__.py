"""Simulation under noise: that of a fake device, or a model of the user's own."""
