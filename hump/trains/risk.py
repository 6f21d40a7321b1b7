"""The `risk` method: the fewest expected non-separations and catch-ups, and then the shortest windows."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hump.rolling.separation import route_elements
from hump.trains import catch_ups
from hump.trains.choices import Choices
from hump.trains.links import Link
from hump.trains.memory import remembered
from hump.trains.open_modes import MIDDLE, OpenModes
from hump.trains.tails import fit_tails, non_separation
from hump.work import Progress, in_threads

# Each round's reach and its places to a side: the whole region, then nearer to the best so far.
_ROUNDS = ((0.5, 6), (0.1, 3), (0.05, 3), (0.025, 3))
_MARGIN = 0.005  # of the region, about 0.02 m/s: a mode stays inside it when it is rounded for use
# Many modes give the very same window, and rounding must not choose among them. So a slower V1 or V2 costs a
# little: far more than rounding does, and far less than a window's own error.
_SLOWER_COSTS_M = np.array([0.61, 0.37])
# A hard impact that no V3 could prevent, as a window: one replica in twenty weighs as much as a usual window.
_OVERRUN_COSTS_M = 2000.0


class Table(NamedTuple):
    """Some of a cut's modes."""

    places: np.ndarray
    tails: np.ndarray
    window_m: np.ndarray  # with the other costs that count after the risk


def choose(cuts: Sequence[OpenModes], links: Sequence[Link], progress: Progress) -> list[np.ndarray]:
    """Each cut's place in its region."""
    required_s = [
        np.array([element.required_s for element in route_elements(cut.kept.route)] + [0] * catch_ups.POINTS)
        for cut in cuts
    ]
    touching = {
        at for link in links if link.elements[-1] == len(required_s[link.leader]) - 1 for at in link[:2]
    }
    cuts = [_with_points(cut) if at in touching else cut for at, cut in enumerate(cuts)]
    best = [MIDDLE] * len(cuts)
    kept: list[list[Table]] = [[] for _ in cuts]
    for done, (reach, count) in enumerate(_ROUNDS):
        grids = [(cut, centre, reach, count) for cut, centre in zip(cuts, best, strict=True)]
        tables = []
        for table, old in zip(in_threads(lambda grid: tabulate(*grid), grids), kept, strict=True):
            tables.append(Table(*map(np.concatenate, zip(table, *old, strict=True))))
            progress.step((done + len(tables) / len(cuts)) / len(_ROUNDS))
        risks = [
            (
                link,
                non_separation(
                    link, required_s[link.follower], tables[link.leader].tails, tables[link.follower].tails
                ),
            )
            for link in links
        ]
        safest, chosen = Choices([table.window_m for table in tables], risks).best()
        best = [table.places[option] for table, option in zip(tables, chosen, strict=True)]
        # The safest modes stay in play, since the tolerance is counted from them.
        kept = [[Table(*(part[[at]] for part in table))] for table, at in zip(tables, safest, strict=True)]
    return best


@remembered()
def _with_points(cut: OpenModes) -> OpenModes:
    return replace(
        cut, marks_m=np.hstack([cut.marks_m, catch_ups.marks_m(cut.kept.route, cut.kept.geometry)])
    )


@remembered(len(_ROUNDS))
def tabulate(cut: OpenModes, centre: np.ndarray, reach: float, count: int) -> Table:
    series, shape, places = cut.series, cut.marks_m.shape, cut.around(centre, reach, count, _MARGIN)

    def rolled(commands: np.ndarray) -> np.ndarray:
        rolls = series.roll(commands, cut.marks_m)
        tails = fit_tails(rolls.time_s.reshape(len(commands), *shape, series.replicas))
        window_m = np.maximum(series.route.aim_point_m - rolls.stop_m, 0).mean(axis=-1, dtype=float)
        if cut.overruns:
            window_m += _OVERRUN_COSTS_M * cut.overruns.shares(commands)
        return np.column_stack([window_m, tails.reshape(len(commands), 4 * cut.marks_m.size)])

    # V3 is not rounded here: one step of it moves a window by 0.2 m, which would decide between equal modes.
    rows = series.in_batches(cut.commands(places, whole_steps=False), rolled, 4 * max(cut.marks_m.size, 1))
    return Table(
        places, rows[:, 1:].reshape(len(places), *shape, 4), rows[:, 0] + (1 - places) @ _SLOWER_COSTS_M
    )
