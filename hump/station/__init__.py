"""The technical station around the hump: a discrete-event model on SimPy."""
