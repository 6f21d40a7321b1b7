"""Draw replicas, roll a series, and sum it up."""
