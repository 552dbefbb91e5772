"""Integer mathematics with no Qiskit: decoding, factors from an order, evidence."""
