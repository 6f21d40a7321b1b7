"""The checks as a linear programme, which holds near one profile."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from hump.design.optimiser.measure import EARTHWORK_S, KEPT_IN_HAND, Measure, Point, safe_room
from hump.design.power import powers_m

_SHORTEST_ROW_M = 30  # a shorter row steps no further than this one would, in ‰
_NEARBY_M, _NEARER = 0.2, 0.03  # in a conflict, no step of this reach gains so many m or m/s on what fails
_BRAKING_STEPS = 4  # braking may change by so many times the step of a row's fall


class Step(NamedTuple):
    gradients: np.ndarray
    promised_s: float  # the gain in merit, if all were linear


class Programme:
    """Its unknowns, in order: the changes of the gradients and of each route's braking; how far each row
    then is from the given profile; the margin; and how far each cause is past its limit.
    """

    def __init__(self, measure: Measure, point: Point) -> None:
        self.freedom, self.point, slopes = measure.freedom, point, measure.slopes(point)
        self.causes, tracks, rows = list(point.least), list(point.taken_m), len(point.gradients)
        blocks = []
        for (track, cause), room in point.rooms.items():
            by_braking = np.zeros((len(room), len(tracks), 2))
            if (track, cause) in slopes.by_braking:
                by_braking[:, tracks.index(track)] = slopes.by_braking[track, cause]
            blocks.append(np.hstack([slopes.by_gradient[track, cause], by_braking.reshape(len(room), -1)]))
        self._slopes, self._rooms = np.vstack(blocks), np.concatenate(list(point.rooms.values()))
        self._cause_of = np.array([cause for (_, cause), room in point.rooms.items() for _ in room])
        most_m = np.ravel([powers_m(measure.yard.route(track))[None][:2] for track in tracks])
        self._braking_m = np.array([np.zeros(len(most_m)), most_m]) - np.ravel(list(point.taken_m.values()))
        self._rows = rows

    def _bounds(self, reach_m: float, without: frozenset[str] = frozenset()) -> np.ndarray:
        """[change, low or high], where no row's fall changes by more than `reach_m`."""
        reach = np.full(self._slopes.shape[1], _BRAKING_STEPS * reach_m)
        reach[: self._rows] = 1000 * reach_m / np.maximum(self.freedom.lengths_m, _SHORTEST_ROW_M)
        allowed = np.hstack([self.freedom.ranges(without) - self.point.gradients, self._braking_m])
        return allowed.clip(-reach, reach).T

    def best_step(self, reach_m: float) -> Step:
        """Its gain is over the same programme with only the braking free, which keeps as much in hand."""
        bounds = self._bounds(reach_m)
        step, merit_s = self._solved(bounds)
        bounds[: self._rows] = 0
        return Step(self.point.gradients + step, merit_s - self._solved(bounds)[1])

    def _solved(self, bounds: np.ndarray) -> tuple[np.ndarray, float]:
        freedom, rows, changes = self.freedom, self._rows, self._slopes.shape[1]
        limits = [cause for cause in self.causes if cause != "margin"]
        is_margin, past = self._cause_of == "margin", self._cause_of[:, None] == limits
        checks = np.hstack([-self._slopes, np.zeros((len(past), rows)), is_margin[:, None], -1.0 * past])
        own, rest = np.eye(rows, changes), np.zeros((rows, 1 + len(limits)))
        distances = [np.hstack([sense * own, -np.eye(rows), rest]) for sense in (1, -1)]
        off = self.point.gradients - freedom.given
        moving_s = EARTHWORK_S * freedom.lengths_m / 1000
        solved = linprog(
            np.r_[np.zeros(changes), moving_s, -1, np.full(len(limits), self.point.penalty_s)],
            np.vstack([checks, *distances]),
            np.r_[self._rooms - KEPT_IN_HAND * ~is_margin, -off, off],
            bounds=[
                *bounds,
                *[(0, None)] * rows,
                (None, None),
                *[(0, None)] * len(limits),
            ],
        )
        if not solved.success:
            return np.zeros(rows), np.nan
        step, _, moved, (margin_s,), over = np.split(solved.x, np.cumsum([rows, changes - rows, rows, 1]))
        penalised = np.maximum(over - [KEPT_IN_HAND - safe_room(cause) for cause in limits], 0)
        return step, margin_s - moving_s @ moved - self.point.penalty_s * penalised.sum()

    def conflict(self) -> list[str]:
        """The causes that keep a failing profile from coming any nearer to a pass.

        Each in turn is dropped, if the rest still do that without it.
        """
        causes = [*self.causes, *(bound.cause for bound in self.freedom.bounds)]
        causes = [cause for cause in dict.fromkeys(causes) if cause != "margin"]
        dropped = frozenset(["margin"])
        if self._can_improve(dropped):  # the search stalled, so all that are at their limits are suspect
            return [cause for cause in self.causes if cause in causes and self.point.least[cause] < _NEARER]
        for cause in sorted(causes, key=self.point.broken.__contains__):
            if not self._can_improve(dropped | {cause}):
                dropped |= {cause}
        return [cause for cause in causes if cause not in dropped]

    def _can_improve(self, without: frozenset[str]) -> bool:
        kept, least = ~np.isin(self._cause_of, list(without)), self.point.least
        rooms = self._rooms + [max(-least[cause] - _NEARER, 0) for cause in self._cause_of]
        nothing, bounds = np.zeros(self._slopes.shape[1]), self._bounds(_NEARBY_M, without)
        return linprog(nothing, -self._slopes[kept], rooms[kept], bounds=bounds).success
