"""The hump command."""
