"""A station's files."""
