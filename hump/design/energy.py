"""Where a rolling wagon's energy goes, and the least height that carries it to the design point.

Energy is in metres of height: v²/2g′, or the work of a force in N/kN over a distance, divided by 1000.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from hump.design.yard import UNBRAKED, Yard
from hump.model import Cut, Route
from hump.physics import forces
from hump.rolling.series import Series

CAUSES = ("basic", "air", "bends", "snow")
_SCALES = (0.01, 100.0)  # of the profile, between which the least height is looked for


class Energy(NamedTuple):
    """One wagon's roll. Each height is the total from the crest to where its leading axle is `at_m`.

    Past a stop the sums run on at zero speed, so `left_m` turns negative by what the wagon lacks.
    """

    at_m: np.ndarray
    speed_m_s: np.ndarray
    fall_m: np.ndarray  # of the wagon's middle: the mean over its axles
    pushed_m: np.ndarray  # the engine's work until the wagon detaches, or reaches the first retarder
    basic_m: np.ndarray
    air_m: np.ndarray
    each_bend_m: np.ndarray  # [element, point]: switches first, then curves
    snow_m: np.ndarray
    braked_m: np.ndarray
    stop_m: float  # infinite if it gets to the last point
    mass_t: float
    resistance_n_kn: float
    gravity_m_s2: float

    @property
    def start_m(self) -> float:
        """The energy of the humping speed."""
        return float(self.speed_m_s[0] ** 2 / (2 * self.gravity_m_s2))

    @property
    def bends_m(self) -> np.ndarray:
        return self.each_bend_m.sum(axis=0)

    @property
    def lost_m(self) -> np.ndarray:
        return self.basic_m + self.air_m + self.bends_m + self.snow_m

    @property
    def left_m(self) -> np.ndarray:
        return self.start_m + self.fall_m + self.pushed_m - self.lost_m - self.braked_m

    @property
    def totals_m(self) -> dict[str, float]:
        """By cause, at the last point."""
        return {cause: float(getattr(self, f"{cause}_m")[-1]) for cause in CAUSES}

    def at(self, heights_m: np.ndarray, point_m: float) -> float:
        return float(np.interp(point_m, self.at_m, heights_m))


def energy_of(series: Series, to_m: float, commands_m_s: ArrayLike = UNBRAKED) -> Energy:
    """Of a series' first replica, a single wagon: the kernel's speeds, and the work of each force at them."""
    route, weather, course, drawn = series.route, series.weather, series.course, series.draws()
    at_m = np.append(course.node_m[course.node_m < to_m - 1e-6], to_m)
    rolled, steps, step_m = series.roll(commands_m_s, at_m), slice(len(at_m) - 1), np.diff(at_m)
    speed_m_s = rolled.speed_m_s[0, :, 0].astype(float)
    squared = (speed_m_s[1:] ** 2 + speed_m_s[:-1] ** 2) / 2
    mass_t, resistance_n_kn = float(drawn.mass_t[0, 0]), float(drawn.resistance_n_kn[0, 0])

    def work_m(force_n_kn: np.ndarray) -> np.ndarray:
        done_m = np.zeros((*force_n_kn.shape[:-1], len(at_m)))
        done_m[..., 1:] = np.cumsum(force_n_kn * step_m, axis=-1) / 1000
        return done_m

    areas_m2, wind_m_s = forces.air_areas_m2(route.assumptions, series.consist), forces.wind_m_s(weather)
    loads = np.array(
        [forces.air_load_m4_s2(speed, wind_m_s, areas_m2) for speed in np.sqrt(squared).tolist()]
    )
    axles_m = at_m[:, None] - series.geometry.axles_behind_m
    level_m = forces.height_m(route, axles_m).mean(axis=1)
    in_snow_m = np.maximum(axles_m - route.snow_from_m, 0).mean(axis=1)
    stop_m = float(rolled.stop_m[0, 0])
    energy = Energy(
        at_m=at_m,
        speed_m_s=speed_m_s,
        fall_m=level_m[0] - level_m,
        pushed_m=np.zeros(len(at_m)),
        basic_m=resistance_n_kn * at_m / 1000,
        air_m=work_m(forces.air_n_kn(1, weather.temperature_c, mass_t) * loads),
        each_bend_m=work_m(course.bend[steps, 0].T * drawn.bend[0, :, :1] * squared),
        snow_m=weather.snow_n_kn * in_snow_m / 1000,
        braked_m=work_m((rolled.share[0, :, 0] * drawn.braking[:, 0]) @ course.brake[:, steps, 0]),
        stop_m=stop_m if stop_m < to_m else np.inf,
        mass_t=mass_t,
        resistance_n_kn=resistance_n_kn,
        gravity_m_s2=forces.reduced_gravity_m_s2(mass_t, len(series.geometry.axles_behind_m)),
    )
    held = np.logical_and.accumulate(np.isclose(speed_m_s, speed_m_s[0], rtol=1e-6, atol=0))
    last_held = np.flatnonzero(held & (at_m <= route.first_braking_m))[-1]
    return energy._replace(pushed_m=(energy.lost_m - energy.fall_m)[np.minimum(range(len(at_m)), last_held)])


def to_design_point(yard: Yard, track: int, cut: Cut | None = None) -> Energy:
    """Unbraked in adverse weather: the very bad runner, unless another wagon is given."""
    return energy_of(yard.series(track, cut or yard.very_bad).nominal, yard.design_point_m(track))


def height_m(yard: Yard, track: int) -> float:
    """Of the crest above the design point."""
    return -float(forces.height_m(yard.route(track), np.array(yard.design_point_m(track))))


def required_height_m(yard: Yard, track: int, own: Energy) -> float:
    """The height at which the very bad runner just arrives, when all gradients are scaled alike.

    NaN where no scale will do, as on a route that does not fall. `own` is the roll on the hump as it is.
    """
    own_m = height_m(yard, track)
    spare_m = {1.0: _spare_m(own)}

    def spare_at(scale: float) -> float:
        if scale not in spare_m:
            spare_m[scale] = _spare_m(at_scale(yard, track, scale))
        return round(spare_m[scale], 3)  # under half a millimetre is none, which ends the search

    if own_m <= 0:
        return np.nan
    # A higher hump also loses more, so 1.5 times the energy to spare nearly always brackets the answer.
    near, far = 1.0, float(np.clip(1 - 1.5 * spare_m[1] / own_m, 0.5, 2))
    while spare_at(near) * spare_at(far) > 0:
        near, far = far, far * (0.7 if spare_m[1] > 0 else 2)
        if not _SCALES[0] < far < _SCALES[1]:
            return np.nan
    return own_m * brentq(spare_at, near, far, xtol=5e-4)


def at_scale(yard: Yard, track: int, scale: float) -> Energy:
    """The very bad runner on a hump so many times as high."""
    return to_design_point(yard.changed(lambda route: _scaled(route, scale)), track)


def _spare_m(energy: Energy) -> float:
    """What is left at the end, unless the wagon runs out on the way."""
    left_m = energy.left_m
    return float(left_m[-1] if left_m.min() > 0 else left_m.min())


def _scaled(route: Route, scale: float) -> Route:
    """Vertical curves keep their lengths."""
    rows = [
        row.model_copy(
            update={
                "gradient_permille": row.gradient_permille * scale,
                "radius_m": (row.radius_m or 0) / scale,
            }
        )
        for row in route.profile
    ]
    return replace(route, profile=tuple(rows))
