"""Speed and memory, as ratios to a baseline."""
