"""Figures of one cut."""
