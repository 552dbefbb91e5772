"""What every algorithm shares: options, the choice of design, running, and results."""
