"""The `exact` method: the smallest nominal interval as large as possible, then the next, and so on."""

from collections.abc import Iterator, Sequence

import numpy as np

from hump.trains.chain import leximin
from hump.trains.links import Link
from hump.trains.open_modes import MIDDLE, OpenModes
from hump.work import Progress

# Each round's reach and its places to a side: the whole region, then ever nearer to the best so far.
_ROUNDS = [(0.5, 11), *((0.2 * 0.7**step, 7 if step < 6 else 5) for step in range(14))]
_DECIMALS = 3  # a gain of under a millisecond is rounding, and must not outweigh the intervals after it


def choose(cuts: Sequence[OpenModes], links: Sequence[Link], progress: Progress) -> list[np.ndarray]:
    """Each cut's place in its region."""
    best = [MIDDLE] * len(cuts)
    for done, (reach, count) in enumerate(_ROUNDS):
        grids = [cut.around(centre, reach, count) for cut, centre in zip(cuts, best, strict=True)]
        best = best_of(cuts, links, grids, progress.part(done / len(_ROUNDS), (done + 1) / len(_ROUNDS)))
    return best


def best_of(
    cuts: Sequence[OpenModes], links: Sequence[Link], grids: Sequence[np.ndarray], progress: Progress
) -> list[np.ndarray]:
    """The best choice of one place from each cut's grid."""
    ahead = {link.follower: link for link in links if link.is_neighbours}

    def intervals_s() -> Iterator[np.ndarray]:
        leader_s = cuts[0].nominal_s(grids[0])
        for place in range(1, len(cuts)):
            progress.step(place / len(cuts))
            follower_s = cuts[place].nominal_s(grids[place])
            if link := ahead.get(place):
                table_s = link.intervals_s(leader_s[..., None], follower_s[..., None, :])
                yield np.moveaxis(table_s, 0, -1).round(_DECIMALS)
            else:
                yield np.empty((leader_s.shape[-1], follower_s.shape[-1], 0))
            leader_s = follower_s

    return [grid[option] for grid, option in zip(grids, leximin(intervals_s()), strict=True)]
