"""Resistance laws and exit errors, fitted to a log of measured speeds. docs/calibration.md has the method."""
