"""Axes that hold while a slider moves a little, so that it is the data that are seen to move."""

from collections.abc import Sequence

import numpy as np


def round_steps(parts: Sequence[np.ndarray], least_step: float) -> np.ndarray:
    """A few round steps over the finite values, none of which is below zero."""
    values = np.concatenate(parts)
    values = values[np.isfinite(values)]
    low, high = (float(values.min()), float(values.max())) if len(values) else (0.0, 1.0)
    rough = max((high - low) / 7, least_step)
    step = min(size for size in 10 ** np.floor(np.log10(rough)) * np.array([1, 2, 5, 10]) if size >= rough)
    first, last = max(np.floor(low / step - 0.1), 0), np.ceil(high / step + 0.1)
    return (np.arange(first, last + 1) * step).round(6)


def round_limits(parts: Sequence[np.ndarray], least_step: float) -> tuple[float, float]:
    steps = round_steps(parts, least_step)
    return steps[0], steps[-1]
