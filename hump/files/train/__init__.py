"""A train's list."""
