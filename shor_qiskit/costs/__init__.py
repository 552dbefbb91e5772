"""Estimates and verification, without lowering a circuit."""
