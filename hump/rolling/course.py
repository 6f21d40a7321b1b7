"""A route, a cut and the weather, laid out in steps as the kernels' arrays."""

from collections.abc import Sequence

import numpy as np

from hump.kernels.layout import Air, Course, f32
from hump.model import Consist, Route, Weather, geometry, tables
from hump.model.elements import Element
from hump.physics import forces

_LONGEST_STEP_M = 25.0
_LONGEST_STEP_IN_WIND_M = 12.5
_LONGEST_STEP_IN_VERTICAL_CURVE_M = 1.5
_EXACT_UP_TO_AXLES = 8  # longer cuts have too many breakpoints, and are averaged over cells
_CELL_M = 1.5
_CELL_BEFORE_BRAKING_M = 0.25  # finer, because the cut detaches there, and slowly


def lay_course(route: Route, consist: Consist, weather: Weather, also_m: Sequence[float] = ()) -> Course:
    """Steps end at every entry and exit, and at the points `also_m`."""
    shape = geometry(consist, route.assumptions)
    behind_m, axles = np.array(shape.axles_behind_m), np.array(shape.wagon_axles)
    entry_m, exit_m = _positions_m(route, shape.wheelbase_m)
    longest_m = _LONGEST_STEP_IN_WIND_M if weather.wind_m_s else _LONGEST_STEP_M
    node_m = _nodes(
        route, behind_m, np.concatenate([[0, route.aim_point_m], entry_m, exit_m, also_m]), longest_m
    )
    axle_m, first_axles = node_m[:, None] - behind_m, np.cumsum(axles) - axles
    spans_m = np.outer(np.diff(node_m), axles)

    def per_wagon(work: np.ndarray) -> np.ndarray:
        """Mean force on a wagon over each step, from the work done on each axle by each node."""
        by_wagon = np.add.reduceat(work, first_axles, axis=1)
        return (by_wagon[1:] - by_wagon[:-1]) / spans_m

    def inside(element: Element) -> np.ndarray:
        return per_wagon(np.minimum(np.maximum(axle_m, element.from_m), element.to_m))

    bends = (*route.switches, *route.curves)
    bend, brake = np.empty((*spans_m.shape, len(bends)), f32), np.zeros((3, *spans_m.shape), f32)
    for place, element in enumerate(bends):
        bend[..., place] = inside(element) * forces.bend_n_kn(route.assumptions, element)
    for number, retarder in route.positions.items():
        brake[number - 1] = inside(retarder) * forces.braking_n_kn(retarder)
    snow = weather.snow_n_kn * np.maximum(axle_m - route.snow_from_m, 0)
    return Course(
        node_m=node_m,
        slope=per_wagon(-1000 * forces.height_m(route, axle_m) - snow).astype(f32),
        bend=bend,
        brake=brake,
        entry=tuple(np.searchsorted(node_m, entry_m - 1e-7).tolist()),
        exit=tuple(np.searchsorted(node_m, exit_m - 1e-7).tolist()),
        start_energy=f32(route.humping_speed_m_s**2 / 2),
        gravity=f32(tables.GRAVITY_M_S2 / 1000),
        rotating_mass_t=f32(tables.ROTATING_MASS_T_PER_AXLE * len(behind_m)),
        air_factor=f32(forces.air_n_kn(1, weather.temperature_c, 1)),
        air=air_of(forces.air_areas_m2(route.assumptions, consist), forces.wind_m_s(weather)),
    )


def in_other_air(course: Course, areas_m2: np.ndarray, weather: Weather) -> Course:
    """The course at another wind and temperature. Its steps suit a wind only if it was laid in one."""
    air_factor = f32(forces.air_n_kn(1, weather.temperature_c, 1))
    return course._replace(air_factor=air_factor, air=air_of(areas_m2, forces.wind_m_s(weather)))


def _positions_m(route: Route, wheelbase_m: float) -> tuple[np.ndarray, np.ndarray]:
    """Entries and exits of three positions, for the kernel always has three.

    An absent one has no power, and no length either, unless it must tie positions 1 and 3 for a long cut.
    """
    first, second, third = (one and (one.from_m, one.to_m + wheelbase_m) for one in route.retarders)
    first = first or (route.first_braking_m,) * 2
    second = second or (min(first[1], route.retarders[2].from_m), first[1])
    entry_m, exit_m = np.array([first, second, third]).T
    return entry_m, exit_m


def _nodes(route: Route, behind_m: np.ndarray, needed_m: np.ndarray, longest_m: float) -> np.ndarray:
    """Where the leading axle is whenever an axle meets a new force. Coefficients are constant between."""
    edges_m = [route.snow_from_m, route.profile[0].from_m, *np.ravel(route.vertical_curves_m)]
    elements = (*route.switches, *route.curves, *route.positions.values())
    edges_m += [m for element in elements for m in (element.from_m, element.to_m)]
    breaks_m = np.unique(np.round(np.add.outer(edges_m, behind_m), 6))
    breaks_m = breaks_m[(breaks_m > 0) & (breaks_m < route.aim_point_m)]
    if len(behind_m) > _EXACT_UP_TO_AXLES:
        cell_m = np.where(breaks_m < route.first_braking_m, _CELL_BEFORE_BRAKING_M, _CELL_M)
        opens_cell = np.diff(breaks_m // cell_m, prepend=-1) != 0
        breaks_m = breaks_m[opens_cell | (np.diff(breaks_m, append=np.inf) > cell_m)]
    breaks_m = breaks_m[np.abs(breaks_m[:, None] - needed_m).min(axis=1) > 1e-3]
    node_m = np.sort(np.concatenate([breaks_m, needed_m]))
    node_m = node_m[np.diff(node_m, prepend=-1) > 1e-7]
    counted = np.append(
        0, np.cumsum(np.ceil(np.diff(node_m) / _longest_m(route, node_m, behind_m, longest_m)))
    )
    return np.interp(np.arange(counted[-1] + 1), counted, node_m)


def _longest_m(route: Route, node_m: np.ndarray, behind_m: np.ndarray, longest_m: float) -> np.ndarray:
    """For each gap between nodes. While an axle is in a vertical curve, the force changes all the time."""
    axle_m = (node_m[1:] + node_m[:-1])[:, None] / 2 - behind_m
    bending = np.zeros(len(axle_m), bool)
    for start_m, end_m in route.vertical_curves_m:
        if end_m > start_m:
            bending |= ((start_m < axle_m) & (axle_m < end_m)).any(axis=1)
    return np.where(bending, _LONGEST_STEP_IN_VERTICAL_CURVE_M, longest_m)


def air_of(areas_m2: np.ndarray, wind_m_s: tuple[float, float]) -> Air:
    # The line through the load at a slow and at a fast speed. Any near one does: the kernel adds the rest.
    slow_m_s, fast_m_s = 1.0, 6.0
    slow, fast = (forces.air_load_m4_s2(speed_m_s, wind_m_s, areas_m2) for speed_m_s in (slow_m_s, fast_m_s))
    rate, angles_rad = 2 * (fast - slow) / (fast_m_s**2 - slow_m_s**2), np.radians(tables.AIR_ANGLES_DEG)
    bends_m2 = np.diff(np.diff(areas_m2) / np.diff(angles_rad), prepend=0)
    widest_rad = np.arctan2(wind_m_s[1], wind_m_s[0]) if wind_m_s[1] else 0  # for a cut at rest
    passed = np.flatnonzero(angles_rad[:-1] < widest_rad)
    return Air(
        along_m_s=f32(wind_m_s[0]),
        across_m_s=f32(wind_m_s[1]),
        base_m2=f32(areas_m2[0] - bends_m2[passed] @ angles_rad[passed]),
        knots_rad=angles_rad[passed].astype(f32),
        bends_m2=bends_m2[passed].astype(f32),
        offset=f32(slow - rate * slow_m_s**2 / 2),
        rate=f32(rate),
    )
