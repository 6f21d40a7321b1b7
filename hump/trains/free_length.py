"""What each cut is likely to find on its track, and whether a mode leaves position 3 the power for it.

A cut's region is for its track's aim point. Earlier cuts shorten the track, and a V3 chosen for that is of
use only if position 3 can brake the cut down to it. A long cut may even reach the one before while it is
still being braked, and then only a slower entry helps.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hump.kernels.thresholds import TOO_FAST
from hump.model import Hump
from hump.model.train import TrainCut
from hump.modes.limits import COUPLING_M_S, STEP_M_S, tally
from hump.rolling.series import Event
from hump.trains.links import last_on_the_same_track
from hump.trains.memory import remembered
from hump.trains.open_modes import MIDDLE, OpenModes, Overruns

_HARD_M_S = COUPLING_M_S["coupling_1_39"]
_CREEP_M_S = 1.0  # a low guess at how fast a cut rolls on from position 3
_QUANTILES = np.linspace(0, 1, 201)


class Obstacle(NamedTuple):
    """Where a cut's leading axle may be when it meets wagons, and their speed."""

    at_m: float
    speed_m_s: float = 0.0


class _Passage(NamedTuple):
    """Of position 3, in the middle of a cut's region."""

    midway_s: float
    exit_s: float
    window_share: float  # of the free length


def obstacles(
    hump: Hump, cuts: Sequence[TrainCut], open_modes: Mapping[int, OpenModes], occupation: Mapping[int, float]
) -> dict[int, tuple[Obstacle, ...]]:
    """By place, those short of the aim point. Each cut leaves its mean window, and nothing closes it."""
    tracks = [cuts[at].track for at in open_modes]
    passages = {at: _passage(own) for at, own in open_modes.items() if tracks.count(cuts[at].track) > 1}
    leaders = last_on_the_same_track(hump, cuts, {at: own.kept.geometry for at, own in open_modes.items()})
    aim_points_m, found = dict(occupation), {}
    for at, own in open_modes.items():
        track, series = cuts[at].track, own.kept
        likely = [Obstacle(aim_points_m.get(track, series.route.aim_point_m))]
        if at in leaders:
            leader, headway_s = leaders[at]
            crept_m = _CREEP_M_S * (headway_s + passages[at].midway_s - passages[leader].exit_s)
            at_m = series.route.retarders[2].to_m + max(crept_m, 0)
            if at_m < min(series.exit_m[2], likely[0].at_m):
                likely.append(Obstacle(at_m, _CREEP_M_S))
        # A cut that could not stand clear waits for a trim, so it always has that much room.
        likely[0] = Obstacle(max(likely[0].at_m, series.exit_m[2]))
        found[at] = tuple(one for one in likely if one.at_m < series.route.aim_point_m)
        if at in passages:
            window_m = passages[at].window_share * (likely[0].at_m - series.exit_m[2])
            aim_points_m[track] = likely[0].at_m - window_m - series.geometry.length_m
    return found


@remembered()
def _passage(cut: OpenModes) -> _Passage:
    series, commands_m_s = cut.series, cut.commands(MIDDLE[None])
    replicas, windows_m, _ = tally(series, commands_m_s).window_sums[0]
    at_m = [(series.entry_m[2] + series.exit_m[2]) / 2, series.exit_m[2]]
    midway_s, exit_s = series.nominal.roll(commands_m_s, at_m).time_s[0, :, 0].tolist()
    return _Passage(midway_s, exit_s, windows_m / replicas / (series.route.aim_point_m - series.exit_m[2]))


@remembered()
def facing(cut: OpenModes, likely: tuple[Obstacle, ...]) -> OpenModes:
    """With the commands from which its replicas would hit an obstacle hard, in spite of the control."""
    series, region = cut.series, cut.region
    if not (likely and region and cut.fixed is None and series.route.upper_positions):
        return cut
    nodes = np.searchsorted(series.course.node_m, [one.at_m + 1e-6 for one in likely]) - 1
    events = [
        Event(TOO_FAST, node, (_HARD_M_S + one.speed_m_s) ** 2 / 2)
        for node, one in zip(nodes, likely, strict=True)
    ]
    v3_m_s = [cut.commands(MIDDLE[None])[0, 2] if one.speed_m_s else STEP_M_S for one in likely]
    ranks = (_QUANTILES * (series.replicas - 1)).astype(int)

    def thresholds_m_s(v1_m_s: np.ndarray) -> np.ndarray:
        commands = np.stack(np.broadcast_arrays(v1_m_s[:, None], v1_m_s[:, None], v3_m_s), axis=-1)
        highest = series.safe_commands(commands, region.along - 1, events)[:, :, 1].min(axis=1)
        return np.sort(highest)[:, ranks]

    columns = np.unique(np.linspace(region.v1[0], region.v1[-1], 4))
    found = series.in_batches(columns, thresholds_m_s, 2 * len(events))
    return replace(cut, overruns=Overruns(columns, found, region.along))
