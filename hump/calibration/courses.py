"""The courses of a log's cuts, and rolling from one reading to another on them."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hump.kernels.lanes import LANES
from hump.kernels.layout import Course, Draws, f32
from hump.kernels.legs import roll_legs
from hump.model import Hump, geometry
from hump.model.speed_log import LoggedCut, Reading
from hump.physics.forces import air_areas_m2
from hump.rolling.course import in_other_air, lay_course

_KEPT_BYTES = 50e6
_DETACHES_PERMILLE = 6.0  # on this mean gradient even a very bad runner rolls by itself


class CutCourse(NamedTuple):
    course: Course
    areas_m2: np.ndarray  # that the air meets
    braking_m: dict[int, tuple[float, float]]  # each position's entry and exit
    detached_m: float

    def rolling(self, cut: LoggedCut) -> list[Reading]:
        """The readings from where the cut is surely pushed no more."""
        return [reading for reading in cut.readings if reading.at_m > self.detached_m]

    def alike(self, cut: LoggedCut, count: int, resistance_n_kn: float, bend_factor: float) -> Draws:
        """At least `count` like replicas of the cut, for the caller to vary."""
        _, wagons, bends = self.course.bend.shape
        width = -(-count // LANES) * LANES
        return Draws(
            mass_t=np.full((wagons, width), cut.wagon.mass_t, f32),
            resistance_n_kn=np.full((wagons, width), resistance_n_kn, f32),
            bend=np.full((wagons, bends, width), bend_factor, f32),
            braking=np.ones((3, width), f32),
            air=np.ones(width, f32),
            exit_error_m_s=np.zeros((3, width), f32),
        )

    def roll(
        self,
        cut: LoggedCut,
        draws: Draws,
        legs_m: Sequence[tuple[float, float]],
        energy: np.ndarray,
        shares: np.ndarray,
    ) -> np.ndarray:
        """From the energy [leg, replica] at the start of each leg, that at its end."""
        nodes = np.searchsorted(self.course.node_m, np.array(legs_m) - 1e-6)
        course = in_other_air(self.course, self.areas_m2, cut.weather)
        return roll_legs(course, draws, shares.astype(f32), nodes, energy.astype(f32)).astype(float)


class Courses:
    """Laid without any factor that the hump has from an earlier fit, since the replicas carry the factor."""

    def __init__(self, hump: Hump, points_m: Sequence[float]) -> None:
        self.hump, self._points_m = hump, points_m
        self._laid: dict[tuple[object, ...], CutCourse] = {}
        self._laid_bytes = 0

    def key(self, cut: LoggedCut) -> tuple[object, ...]:
        """Cuts with one key share a course, whatever their mass and their air."""
        # In format 1 all routes are alike.
        track, wagon, weather = cut.track if self.hump.format > 1 else 1, cut.wagon, cut.weather
        return (
            track,
            wagon.type,
            wagon.axles,
            wagon.length_m or 0,
            cut.wagons,
            weather.wind_m_s > 0,
            weather.snow_n_kn,
        )

    def of(self, cut: LoggedCut) -> CutCourse:
        if (key := self.key(cut)) not in self._laid:
            if self._laid_bytes > _KEPT_BYTES:
                self._laid, self._laid_bytes = {}, 0
            self._laid[key] = self._lay(cut)
            self._laid_bytes += self._laid[key].course.bend.nbytes + self._laid[key].course.brake.nbytes
        return self._laid[key]

    def last_point_m(self, cut: LoggedCut, from_m: float) -> float:
        """The last of the log's points that the cut could reach from there without being braked."""
        ahead_m = [entry_m for entry_m, exit_m in self.of(cut).braking_m.values() if exit_m > from_m]
        return max([from_m, *(at_m for at_m in self._points_m if at_m <= min(ahead_m, default=np.inf))])

    def _lay(self, cut: LoggedCut) -> CutCourse:
        route, consist, assumptions = self.hump.route(cut.track), cut.consist, self.hump.assumptions
        wheelbase_m = geometry(consist, assumptions).wheelbase_m
        braking_m = {number: (one.from_m, one.to_m + wheelbase_m) for number, one in route.positions.items()}
        end_m = max([braking_m[3][1], *self._points_m]) + 1  # the standing wagons were wherever they were
        route = replace(route, aim_point_m=end_m, assumptions=assumptions)
        course = lay_course(route, consist, cut.weather, self._points_m)
        slope = course.slope.mean(axis=1)
        detached_m = course.node_m[np.argmax(slope >= min(_DETACHES_PERMILLE, slope.max()))]
        return CutCourse(course, air_areas_m2(assumptions, consist), braking_m, float(detached_m))
