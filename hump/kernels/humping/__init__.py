"""Whole trains in one clock.

Each moving body has a *path*: where it will be and when, if nothing disturbs it. The clock jumps from one
event to the next, and an event that disturbs a body gives it a new path. `events` has the main loop.
"""
