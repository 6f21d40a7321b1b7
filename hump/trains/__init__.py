"""Intervals between cuts, the group of three, and plans for whole trains."""
