"""Dynamic programming along a train: one option for each cut, where only neighbours affect each other."""

from collections.abc import Iterable, Sequence

import numpy as np


def cheapest(own: Sequence[np.ndarray], between: Sequence[np.ndarray]) -> list[int]:
    """The options of least total cost, from each cut's `own` [option] and each pair's [option, option]."""
    cost, came_from = own[0], []
    for pair, added in zip(between, own[1:], strict=True):
        through = pair + cost[:, None]
        came_from.append(through.argmin(axis=0))
        cost = through.min(axis=0) + added
    return _traced(came_from, int(cost.argmin()))


def leximin(between: Iterable[np.ndarray]) -> list[int]:
    """The options whose smallest value is largest, then the next smallest, and so on.

    Each pair gives values [leader's option, follower's option, value]. Adding the same values to two sets
    never changes which is better, so the best way to each option of a cut is all that need be kept.
    """
    kept, came_from = np.empty((1, 0)), []
    for pair in between:
        before = np.broadcast_to(kept[:, None], (*pair.shape[:2], kept.shape[1]))
        through = np.concatenate([before, pair], axis=-1)
        came_from.append(_best_first(np.sort(through, axis=-1)))
        kept = through[came_from[-1], np.arange(pair.shape[1])]
        kept = kept[:, (kept != kept[0]).any(axis=0)]  # what all ways share decides nothing
    return _traced(came_from, int(_best_first(np.sort(kept)[:, None])[0]))


def _best_first(ranked: np.ndarray) -> np.ndarray:
    """For each column of [row, column, rank], the first row that is greatest in dictionary order."""
    tied = np.ones(ranked.shape[:2], bool)
    for values in np.moveaxis(ranked, -1, 0):
        tied &= values == np.where(tied, values, -np.inf).max(axis=0)
    return tied.argmax(axis=0)


def _traced(came_from: Sequence[np.ndarray], last: int) -> list[int]:
    options = [last]
    for earlier in reversed(came_from):
        options.append(int(earlier[options[-1]]))
    return options[::-1]
