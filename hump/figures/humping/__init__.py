"""Figures of a simulation of humping."""
