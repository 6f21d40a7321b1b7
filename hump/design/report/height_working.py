"""The working of the losses and of the hump's height."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from hump.design.checked import CheckedHump
from hump.design.energy import Energy, at_scale
from hump.design.gradients import spans_m
from hump.design.report.lines import Line, line, summed, written
from hump.model import Route, Weather, geometry, tables
from hump.model.cut import Consist
from hump.physics import forces
from hump.text import Text


def start_lines(energy: Energy, route: Route) -> Iterator[Line]:
    rotating = tables.ROTATING_MASS_T_PER_AXLE, tables.AXLES_PER_WAGON, energy.mass_t
    numbers = written("_ / (1 + _ × _ / _)", tables.GRAVITY_M_S2, *rotating)
    yield line("gravity", numbers, energy.gravity_m_s2, "m_s2")
    numbers = written("_² / (2 × _)", route.humping_speed_m_s, energy.gravity_m_s2)
    yield line("start", numbers, energy.start_m, "m")


def height_lines(checked: CheckedHump, track: int) -> Iterator[Line]:
    route, own, given = checked.hump.route(track), checked.routes[track], checked.settings
    energy, consist = own.energy, checked.yard.very_bad.consist
    end_m, totals_m = float(energy.at_m[-1]), energy.totals_m
    yield line("design_point", written("_ + _", route.retarders[2].to_m, given.design_point_m), end_m, "m")
    yield from start_lines(energy, route)
    yield line("basic", written("_ × _ / 1000", energy.resistance_n_kn, end_m), totals_m["basic"], "m")
    air = list(_air_lines(energy, route, given.adverse, consist))
    yield from air
    yield line("air_sum", summed([one.result for one in air]), totals_m["air"], "m")
    bends = list(_bend_lines(energy, route, consist))
    yield from bends
    yield line("bends_sum", summed([one.result for one in bends]), totals_m["bends"], "m")
    in_snow_m = np.maximum(end_m - route.snow_from_m - _axles_behind_m(route, consist), 0).mean()
    yield line("snow", written("_ × _ / 1000", given.snow_n_kn, in_snow_m), totals_m["snow"], "m")
    yield line("lost", summed(list(totals_m.values())), energy.lost_m[-1], "m")
    yield _height_line(route, end_m, own.height_m)
    yield line(
        "fall", written("_ + _", own.height_m, energy.fall_m[-1] - own.height_m), energy.fall_m[-1], "m"
    )
    terms = energy.start_m, energy.pushed_m[-1], energy.fall_m[-1], energy.lost_m[-1]
    yield line("left", written("_ + _ + _ − _", *terms), energy.left_m[-1], "m")
    if energy.left_m.min() >= 0:
        numbers = written("√(2 × _ × _)", energy.gravity_m_s2, energy.left_m[-1])
        yield line("arrival", numbers, energy.speed_m_s[-1], "m_s")
    if math.isfinite(least_m := own.required_height_m):
        low = at_scale(checked.yard, track, least_m / own.height_m)
        terms = low.lost_m[-1], low.start_m, low.pushed_m[-1], low.fall_m[-1] - least_m
        yield line("required", written("_ − _ − _ − _ + _", *terms, low.left_m[-1]), least_m, "m")
    mean = checked.mean_runner(track)
    numbers = written("_ × (_ + _ + _) + _ − _", given.estimate_factor, *mean.totals_m.values(), mean.start_m)
    yield line("textbook", numbers, checked.textbook_height_m(track), "m", resistance=mean.resistance_n_kn)


def _axles_behind_m(route: Route, consist: Consist) -> np.ndarray:
    return np.array(geometry(consist, route.assumptions).axles_behind_m)


def _air_lines(energy: Energy, route: Route, weather: Weather, consist: Consist) -> Iterator[Line]:
    """From one position to the next, each stretch at the root of its mean squared air speed."""
    along_m_s, across_m_s = forces.wind_m_s(weather)
    relative_m_s = np.sqrt((energy.speed_m_s[1:] ** 2 + energy.speed_m_s[:-1] ** 2) / 2) + along_m_s
    squared = np.copysign(relative_m_s**2 + across_m_s**2, relative_m_s)
    squared_m3_s2 = np.append(0, np.cumsum(squared * np.diff(energy.at_m)))
    ends_m = sorted({0.0, *(one.from_m for one in route.positions.values()), float(energy.at_m[-1])})
    for start_m, end_m in pairwise(ends_m):
        lost_m, own = (
            energy.at(sums, end_m) - energy.at(sums, start_m) for sums in (energy.air_m, squared_m3_s2)
        )
        per_area_m = forces.air_n_kn(own, weather.temperature_c, energy.mass_t) / 1000
        area_m2 = lost_m / per_area_m if own else forces.air_areas_m2(route.assumptions, consist)[0]
        length_m, pattern = end_m - start_m, "_ × _ × _² / ((_ + _) × _) × _ / 1000"
        terms = area_m2, math.sqrt(abs(own) / length_m), tables.ZERO_CELSIUS_K, weather.temperature_c
        numbers = written("−" * (own < 0) + pattern, tables.AIR_COEFFICIENT, *terms, energy.mass_t, length_m)
        yield line("air", numbers, lost_m, "m", start=start_m, end=end_m)


def _bend_lines(energy: Energy, route: Route, consist: Consist) -> Iterator[Line]:
    """In rolling order. Of an element at the design point only the part passed counts."""
    given, axles_m = route.assumptions, energy.at_m[-1] - _axles_behind_m(route, consist)
    names = [route.switch_name(number) for number in range(1, len(route.switches) + 1)]
    names += [Text("design_line.curve", at=curve.from_m) for curve in route.curves]
    bends = (*route.switches, *route.curves)
    for place in np.argsort([bend.from_m for bend in bends], kind="stable"):
        bend, lost_m = bends[place], energy.each_bend_m[place, -1]
        passed = float(np.clip((axles_m - bend.from_m) / bend.length_m, 0, 1).mean())
        if per_squared_m := forces.bend_n_kn(given, bend) * bend.length_m * passed / 1000:
            terms = (
                given.switch_resistance,
                place < len(route.switches),
                given.curve_resistance,
                bend.angle_deg,
            )
            numbers = written("(_ × _ + _ × _) × _² / 1000", *terms, math.sqrt(lost_m / per_squared_m))
            numbers = written("_ × _", numbers, passed) if passed < 1 else numbers
            yield line("bend", numbers, lost_m, "m", element=names[place])


def _height_line(route: Route, end_m: float, height_m: float) -> Line:
    lengths_m = {row: min(to_m, end_m) - max(from_m, 0) for row, (from_m, to_m) in spans_m(route).items()}
    pieces = [(row.gradient_permille, length_m) for row, length_m in lengths_m.items() if length_m > 0]
    numbers = written("(_) / 1000", summed([written("_ × _", *piece) for piece in pieces]))
    rounding_m = height_m - sum(gradient * length_m for gradient, length_m in pieces) / 1000
    if abs(rounding_m) < 5e-4:
        return line("height", numbers, height_m, "m")
    return line("height_rounded", written("_ + _", numbers, rounding_m), height_m, "m")
