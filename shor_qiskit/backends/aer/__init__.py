"""Dense simulation: Aer without noise, and an exact sampler for its noise models."""
