"""A hump, a cut and the weather, laid out as the kernels' arrays."""

import numpy as np

from hump.kernels.layout import Air, Course, f32
from hump.model import Consist, Hump, Weather, geometry, tables

_LONGEST_STEP_M = 25.0
_LONGEST_STEP_IN_WIND_M = 12.5
_EXACT_UP_TO_AXLES = 8  # longer cuts have too many breakpoints, and are averaged over cells
_CELL_M = 1.5
_CELL_BEFORE_BRAKING_M = 0.25  # finer, because the cut detaches there, and slowly


def lay_course(hump: Hump, consist: Consist, weather: Weather) -> Course:
    behind_m = np.array(geometry(consist, hump.assumptions).axles_behind_m)
    entry_m = np.array([retarder.from_m for retarder in hump.retarders])
    exit_m = np.array([retarder.to_m for retarder in hump.retarders]) + behind_m[-1]
    longest_m = _LONGEST_STEP_IN_WIND_M if weather.wind_m_s else _LONGEST_STEP_M
    node_m = _nodes(hump, behind_m, np.concatenate([[0, hump.aim_point_m], entry_m, exit_m]), longest_m)
    axle_m = node_m[:, None] - behind_m

    def per_wagon(work: np.ndarray) -> np.ndarray:
        """Mean force on a wagon over each step, from the work done on each axle by each node."""
        force = np.diff(work, axis=0) / np.diff(node_m)[:, None]
        axles = tables.AXLES_PER_WAGON
        return force.reshape(len(force), -1, axles) @ np.full(axles, 1 / axles)

    def inside(start_m: float, end_m: float) -> np.ndarray:
        return per_wagon(np.minimum(np.maximum(axle_m, start_m), end_m))

    snow = weather.snow_n_kn * np.maximum(axle_m - hump.snow_from_m, 0)
    given = hump.assumptions
    bends = [(switch, given.switch_resistance) for switch in hump.switches] + [(c, 0.0) for c in hump.curves]
    bend = [
        inside(part.from_m, part.to_m) * ((base + given.curve_resistance * part.angle_deg) / part.length_m)
        for part, base in bends
    ]
    brake = [
        inside(part.from_m, part.to_m) * (1000 * part.power_m / part.length_m) for part in hump.retarders
    ]
    return Course(
        node_m=node_m,
        slope=per_wagon(-1000 * height_m(hump, axle_m) - snow).astype(f32),
        bend=np.stack(bend, axis=-1).astype(f32),
        brake=np.array(brake, f32),
        entry=tuple(np.searchsorted(node_m, entry_m - 1e-7).tolist()),
        exit=tuple(np.searchsorted(node_m, exit_m - 1e-7).tolist()),
        start_energy=f32(hump.humping_speed_m_s**2 / 2),
        gravity=f32(tables.GRAVITY_M_S2 / 1000),
        rotating_mass_t=f32(tables.ROTATING_MASS_T_PER_AXLE * len(behind_m)),
        air_factor=f32(tables.AIR_COEFFICIENT / (tables.ZERO_CELSIUS_K + weather.temperature_c)),
        air=_air(hump, consist, weather),
    )


def height_m(hump: Hump, at_m: np.ndarray) -> np.ndarray:
    """The rail's height above the crest."""
    knots_m = np.array([-1e4, *(slope.from_m for slope in hump.profile[1:]), 1e4])
    falls_m = np.diff(knots_m) * [slope.gradient_permille / 1000 for slope in hump.profile]
    heights_m = np.concatenate([[0], -np.cumsum(falls_m)])
    return np.interp(at_m, knots_m, heights_m) - np.interp(0, knots_m, heights_m)


def _nodes(hump: Hump, behind_m: np.ndarray, needed_m: np.ndarray, longest_m: float) -> np.ndarray:
    """Where the leading axle is whenever an axle meets a new force. Coefficients are constant between."""
    edges_m = [hump.snow_from_m, *(slope.from_m for slope in hump.profile)]
    edges_m += [
        m for part in (*hump.switches, *hump.curves, *hump.retarders) for m in (part.from_m, part.to_m)
    ]
    breaks_m = np.unique(np.round(np.add.outer(edges_m, behind_m), 6))
    breaks_m = breaks_m[(breaks_m > 0) & (breaks_m < hump.aim_point_m)]
    if len(behind_m) > _EXACT_UP_TO_AXLES:
        cell_m = np.where(breaks_m < hump.retarders[0].from_m, _CELL_BEFORE_BRAKING_M, _CELL_M)
        opens_cell = np.diff(breaks_m // cell_m, prepend=-1) != 0
        breaks_m = breaks_m[opens_cell | (np.diff(breaks_m, append=np.inf) > cell_m)]
    breaks_m = breaks_m[np.abs(breaks_m[:, None] - needed_m).min(axis=1) > 1e-3]
    node_m = np.sort(np.concatenate([breaks_m, needed_m]))
    node_m = node_m[np.diff(node_m, prepend=-1) > 1e-7]
    counted = np.concatenate([[0], np.cumsum(np.ceil(np.diff(node_m) / longest_m))])
    return np.interp(np.arange(counted[-1] + 1), counted, node_m)


def _air(hump: Hump, consist: Consist, weather: Weather) -> Air:
    cx = [tables.SHAPES[consist[0].type].cx_leading]
    cx += [hump.assumptions.build(wagon.type).cx_following for wagon in consist[1:]]
    area_m2 = np.array([tables.SHAPES[wagon.type].area_m2 for wagon in consist]) @ np.array(cx)
    knots_rad, from_rad = np.radians(tables.AIR_ANGLES_DEG), np.radians(weather.wind_angle_deg)
    along_m_s = round(weather.wind_m_s * np.cos(from_rad), 9)
    across_m_s = round(abs(weather.wind_m_s * np.sin(from_rad)), 9)
    # The line through the load at a slow and at a fast speed. Any near one does: the kernel adds the rest.
    speed_m_s = np.array([1.0, 6.0])
    head_m_s = speed_m_s + along_m_s
    angle_rad = np.arctan2(across_m_s, np.abs(head_m_s))
    load = np.interp(angle_rad, knots_rad, area_m2) * (head_m_s**2 + across_m_s**2) * np.sign(head_m_s)
    rate = 2 * (load[1] - load[0]) / (speed_m_s[1] ** 2 - speed_m_s[0] ** 2)
    return Air(
        along_m_s=f32(along_m_s),
        across_m_s=f32(across_m_s),
        area_m2=f32(area_m2[0]),
        knots_rad=tuple(knots_rad[:-1].astype(f32)),
        bends_m2=tuple(np.diff(np.diff(area_m2) / np.diff(knots_rad), prepend=0).astype(f32)),
        offset=f32(load[0] - rate * speed_m_s[0] ** 2 / 2),
        rate=f32(rate),
    )
