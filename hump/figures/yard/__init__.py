"""Figures of a yard and of a route through it."""
