"""A yard's files."""
