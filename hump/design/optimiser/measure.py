"""What a profile has to spare on each check, as numbers that change smoothly with its gradients."""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import numpy as np

from hump.design.checks import power_checks
from hump.design.energy import to_design_point
from hump.design.margin import WIDEST_S, ThreeWagons
from hump.design.optimiser.freedom import Freedom
from hump.design.power import brakings
from hump.design.yard import Yard
from hump.work import Progress

SHAPE = 0  # stands for a track in the keys of what belongs to the profile as a whole
KEPT_IN_HAND = 0.002  # m or m/s inside every limit, so that rounding the gradients breaks none
PENALTIES_S = (100.0, 10_000.0)  # for each m or m/s past a limit; the second where the first is not enough
EARTHWORK_S = 0.003  # for each metre that a row's fall changes: of equal margins, the least change wins
_NUDGE_M, _LARGEST_NUDGE_PERMILLE = 0.01, 0.3  # well above the noise of single precision

Rooms = dict[tuple[int, str], np.ndarray]  # by track and cause; those of "margin" are in s


class Point(NamedTuple):
    """A profile on some of the routes, each with the good runner in its best mode."""

    gradients: np.ndarray
    taken_m: dict[int, np.ndarray]
    rooms: Rooms
    moved_m: float
    penalty_s: float

    @property
    def least(self) -> dict[str, float]:
        """By cause, over the routes."""
        least: dict[str, float] = {}
        for (_, cause), room in self.rooms.items():
            least[cause] = float(room.min(initial=least.get(cause, WIDEST_S)))
        return least

    @property
    def broken(self) -> list[str]:
        return [cause for cause, room in self.least.items() if cause != "margin" and room < 0]

    @property
    def merit_s(self) -> float:
        least = self.least
        margin_s = least.pop("margin")
        past = sum(max(safe_room(cause) - room, 0) for cause, room in least.items())
        return margin_s - self.penalty_s * past - EARTHWORK_S * self.moved_m


def safe_room(cause: str) -> float:
    """Where the penalty starts. The best mode may lie on the very edge of D_det."""
    return 0 if cause == "mode" else KEPT_IN_HAND / 2


class Slopes(NamedTuple):
    """How each of a point's rooms changes: [room, row] per ‰, and [room, position] per m of braking."""

    by_gradient: Rooms
    by_braking: Rooms


class Measure:
    def __init__(self, yard: Yard, freedom: Freedom, progress: Progress) -> None:
        self.yard, self.freedom, self._progress = yard, freedom, progress
        self._binding, self.penalty_s = freedom.search.binding, PENALTIES_S[0]

    def point(self, gradients: np.ndarray, tracks: Iterable[int]) -> Point:
        three = self._three_wagons(gradients, tracks)
        taken_m = {track: wagons.best().taken_m for track, wagons in three.items()}
        moved_m = np.abs(gradients - self.freedom.given) @ self.freedom.lengths_m / 1000
        return Point(
            gradients, taken_m, self._rooms(gradients, three, taken_m), float(moved_m), self.penalty_s
        )

    def slopes(self, point: Point) -> Slopes:
        """By forward differences, with each route's braking held as it is."""
        nudges = np.minimum(1000 * _NUDGE_M / self.freedom.lengths_m, _LARGEST_NUDGE_PERMILLE)
        nudged = [
            self._rooms(gradients, self._three_wagons(gradients, point.taken_m), point.taken_m)
            for gradients in point.gradients + np.diag(nudges)
        ]
        by_gradient = {
            key: _slope(room, np.column_stack([one[key] for one in nudged]), nudges)
            for key, room in point.rooms.items()
        }
        by_braking = {}
        for track, wagons in self._three_wagons(point.gradients, point.taken_m).items():
            for cause, rooms in _of_braking(
                wagons, point.taken_m[track][:, None] + _NUDGE_M * np.eye(2)
            ).items():
                by_braking[track, cause] = _slope(point.rooms[track, cause], rooms, np.full(2, _NUDGE_M))
        return Slopes(by_gradient, by_braking)

    def _three_wagons(self, gradients: np.ndarray, tracks: Iterable[int]) -> dict[int, ThreeWagons]:
        yard = self.yard.changed(partial(self.freedom.applied, gradients))
        return {track: ThreeWagons(yard, track) for track in tracks}

    def _rooms(
        self, gradients: np.ndarray, three: dict[int, ThreeWagons], taken_m: dict[int, np.ndarray]
    ) -> Rooms:
        rooms = {(SHAPE, cause): room for cause, room in self.freedom.rooms_m(gradients).items()}
        for track, wagons in three.items():
            self._progress.step(self._progress.share)
            own = {cause: list(room[:, 0]) for cause, room in _of_braking(wagons, taken_m[track]).items()}
            if "height" in self._binding:
                left_m = to_design_point(wagons.yard, track).left_m
                own["height"] = [left_m[-1], left_m.min()]
            for case in brakings(wagons.yard, track):
                for check in power_checks(wagons.route, track, case):
                    if check.name in self._binding:
                        is_stop = check.name.startswith("stop")
                        own.setdefault(check.name, []).append(case.spare_m if is_stop else check.spare)
            rooms |= {(track, cause): np.array(room, float) for cause, room in own.items()}
        return rooms


def _of_braking(wagons: ThreeWagons, taken_m: np.ndarray) -> dict[str, np.ndarray]:
    margins_s, room = wagons.tried(taken_m)
    return {"margin": margins_s.reshape(-1, room.shape[1]).clip(-WIDEST_S, WIDEST_S), "mode": room}


def _slope(room: np.ndarray, nudged: np.ndarray, nudges: np.ndarray) -> np.ndarray:
    """None where a wagon stops, since a margin then jumps."""
    known = (np.abs(nudged) < WIDEST_S) & (np.abs(room) < WIDEST_S)[:, None]
    return np.where(known, (nudged - room[:, None]) / nudges, 0)
