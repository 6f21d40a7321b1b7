"""Limits, S-curves and the polygon of admissible modes."""
