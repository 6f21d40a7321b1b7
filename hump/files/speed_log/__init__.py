"""A log of measured speeds, read from a table."""
