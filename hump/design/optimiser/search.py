"""The largest design margin, by linear programmes within a region of trust.

The margin is the smallest of many intervals, so the best profile sits on a corner, where a smooth method
stalls and a linear one arrives in a few steps. Only the routes that bind take part, until no other is worse.
"""

import math
from itertools import count
from typing import NamedTuple

import numpy as np

from hump.design.optimiser.freedom import Freedom
from hump.design.optimiser.linear import Programme
from hump.design.optimiser.measure import PENALTIES_S, SHAPE, Measure, Point, safe_room
from hump.design.yard import Yard
from hump.text import Text
from hump.work import Progress

_FIRST_REACH_M, _LONGEST_REACH_M, _SHORTEST_REACH_M = 0.3, 1.0, 0.002
_LEAST_GAIN_S = 0.002
_MOST_STEPS = 40
_USUAL_STEPS = 15  # only for the progress shown
_DIGITS = 2  # of a new gradient in ‰


class Found(NamedTuple):
    gradients: np.ndarray
    conflict: list[str]  # empty where they pass


class Search:
    def __init__(self, yard: Yard, freedom: Freedom, progress: Progress) -> None:
        self._measure, self._freedom, self._progress = Measure(yard, freedom, progress), freedom, progress
        self._tracks, self._steps = yard.tracks, count()

    def best(self) -> Found:
        """From the given profile and from a steep one: on a level crest no small change helps."""
        freedom, binding = self._freedom, list[int]()
        found = [
            self._from(np.clip(start, *freedom.ranges()), binding) for start in (freedom.given, freedom.steep)
        ]
        best = max(found, key=lambda point: (not point.broken, point.merit_s))
        if best.broken:
            self._measure.penalty_s = PENALTIES_S[1]
            best = self._from(best.gradients, binding)
        conflict = Programme(self._measure, _on(best, binding)).conflict() if best.broken else []
        return Found(best.gradients, conflict)

    def _from(self, gradients: np.ndarray, binding: list[int]) -> Point:
        """Adds to the `binding` routes whichever turn out to matter."""
        whole = self._measure.point(gradients, self._tracks)
        binding += [] if binding else _worse_than(whole, binding)
        while True:
            whole = self._measure.point(self._climb(_on(whole, binding)).gradients, self._tracks)
            if not (more := _worse_than(whole, binding)):
                return whole
            binding += more

    def _climb(self, point: Point) -> Point:
        reach_m = _FIRST_REACH_M
        for _ in range(_MOST_STEPS):
            self._progress.step(-math.expm1(-next(self._steps) / _USUAL_STEPS), _stage(point))
            programme, gain_s = Programme(self._measure, point), 0.0
            while gain_s <= 0:
                gradients, promised_s = programme.best_step(reach_m)
                if not (promised_s >= _LEAST_GAIN_S and reach_m >= _SHORTEST_REACH_M):
                    return point
                tried = self._measure.point(self._rounded(gradients), point.taken_m)
                gain_s = tried.merit_s - point.merit_s
                widening = 2 if gain_s > 0.7 * promised_s else 1 if gain_s > 0.25 * promised_s else 0.35
                reach_m = min(reach_m * widening, _LONGEST_REACH_M)
            point = tried
        return point

    def _rounded(self, gradients: np.ndarray) -> np.ndarray:
        """A row that has hardly moved keeps its own digits."""
        given = self._freedom.given
        rounded = np.where(np.abs(gradients - given) < 0.5 * 10**-_DIGITS, given, gradients.round(_DIGITS))
        return np.clip(rounded, *self._freedom.ranges()) + 0.0


def _stage(point: Point) -> Text:
    if point.broken:
        return Text("optimise.seeking_a_pass")
    return Text("optimise.searching", margin=point.least["margin"])


def _on(point: Point, tracks: list[int]) -> Point:
    return point._replace(
        taken_m={track: point.taken_m[track] for track in tracks},
        rooms={key: room for key, room in point.rooms.items() if key[0] in (SHAPE, *tracks)},
    )


def _worse_than(whole: Point, binding: list[int]) -> list[int]:
    """For each cause the worst route, if it does worse than those that were searched on, and that matters."""
    known, worst = _on(whole, binding).least, {}
    for (track, cause), room in whole.rooms.items():
        least = room.min(initial=np.inf)
        if cause == "margin":
            is_worse = least < known.get(cause, np.inf) - _LEAST_GAIN_S
        else:
            is_worse = least < min(known.get(cause, np.inf), safe_room(cause))
        if is_worse and track != SHAPE and least <= whole.least[cause]:
            worst[cause] = track
    return list(dict.fromkeys(worst.values()))
