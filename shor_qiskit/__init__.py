"""Shor's algorithm and its period-finding family for Qiskit."""
