"""Whole trains humped under given commands: cuts that meet, and tracks that fill."""
