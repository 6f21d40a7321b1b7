"""The cuts as the kernel's records, and their random numbers."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import ndtri

from hump.humping.order import Order
from hump.kernels.humping.layout import AIR_STEP_M_S, AXLE, CUT
from hump.kernels.layout import Draws, f32
from hump.model import Consist, Route, Weather, geometry
from hump.model.cut import Geometry, mass_range_t, mean_mass_t
from hump.physics import forces
from hump.rolling import draws
from hump.rolling.course import air_of
from hump.rolling.separation import headway_s

CHUNK = 256  # humpings to a seed and to a task; fixed, so that a humping's number always means the same
_STREAM = 2**31  # apart from the replicas that plans are chosen and judged on
_TABLED_M_S = np.arange(0, 15, AIR_STEP_M_S)


def lay_cuts(order: Order) -> dict[str, np.ndarray]:
    """The cuts' part of a `World`."""
    hump, cuts = order.hump, np.zeros(len(order.cuts), CUT)
    shapes = [geometry(one.cut.consist, hump.assumptions) for one in order.cuts]
    means = [_rows(draws.nominal(route, consist), np.zeros(1))[:, 0] for route, consist in _rolled(order)]
    places = {track: place for place, track in enumerate(order.tracks)}
    for cut, one, commands_m_s in zip(cuts, order.cuts, order.commands_m_s(), strict=True):
        route, consist = hump.route(one.cut.track), one.cut.consist
        cut.track, cut.too_long, cut.keeps_v3 = places[one.cut.track], not commands_m_s, order.keeps_v3(one)
        cut.command_m_s = np.where(list(map(bool, route.retarders)), commands_m_s or np.nan, np.nan)
        cut.wagons, cut.bends = len(consist), len(route.switches) + len(route.curves)
        cut.mass_t, cut.resistance_n_kn, cut.resistance_sd, cut.air_sd = _known(route, consist)
    cuts["pause_s"][:-1] = [60 * order.rules.break_min * one.cut.after_break for one in order.cuts[1:]]
    cuts["ends_train"][:-1] = np.diff([one.train for one in order.cuts]) != 0
    cuts["pause_s"][cuts["ends_train"]] = 60 * order.rules.pause_min
    cuts["length_m"] = [shape.length_m for shape in shapes]
    cuts["front_m"] = [shape.front_overhang_m for shape in shapes]
    cuts["rear_m"] = cuts["length_m"] - cuts["front_m"] - [shape.wheelbase_m for shape in shapes]
    followers = [*shapes[1:], shapes[0]]  # so that the headways add up to the trains' length
    cuts["headway_s"] = [
        headway_s(*pair, hump.humping_speed_m_s) for pair in zip(shapes, followers, strict=True)
    ]
    cuts["axles"] = [len(shape.axles_behind_m) for shape in shapes]
    cuts["first_axle"] = np.cumsum(cuts["axles"]) - cuts["axles"]
    cuts["luck"] = np.cumsum([0, *map(len, means[:-1])])
    cuts["shared_luck"] = cuts["luck"] + cuts["wagons"] * (2 + cuts["bends"])
    axles = np.array([axle for shape in shapes for axle in _axles(shape)], AXLE)
    return {"cuts": cuts, "axles": axles, "air": _air(order), "means": np.concatenate(means)}


def draw_luck(order: Order, numbers: int, chunk: int) -> np.ndarray:
    """[humping, number] for one chunk. A cut's luck does not depend on the commands or on the later cuts."""
    luck, filled = np.empty((CHUNK, numbers), f32), 0
    seed = np.random.SeedSequence(order.scenario.seed, spawn_key=(_STREAM, chunk))
    readings = draws.random_bits(seed, len(order.cuts), CHUNK)
    for place, (route, consist) in enumerate(_rolled(order)):
        seed = np.random.SeedSequence(order.scenario.seed, spawn_key=(_STREAM, chunk, place))
        drawn = draws.RandomFactors(route, consist).draw(CHUNK, seed)
        rows = _rows(drawn, ndtri((readings[place] + 0.5) / 2**32))
        luck[:, filled : filled + len(rows)] = rows.T
        filled += len(rows)
    return luck


def _rolled(order: Order) -> Iterator[tuple[Route, Consist]]:
    return ((order.hump.route(one.cut.track), one.cut.consist) for one in order.cuts)


def _rows(drawn: Draws, reading: np.ndarray) -> np.ndarray:
    return np.concatenate([part.reshape(-1, len(reading)) for part in (*drawn, reading)], dtype=f32)


def _axles(shape: Geometry) -> Iterator[tuple[float, int, float]]:
    wagons = [wagon for wagon, count in enumerate(shape.wagon_axles) for _ in range(count)]
    for behind_m, wagon in zip(shape.axles_behind_m, wagons, strict=True):
        yield behind_m + shape.front_overhang_m, wagon, 1 / shape.wagon_axles[wagon]


def _known(route: Route, consist: Consist) -> tuple[float, float, float, float]:
    """What the list tells: the mass, the basic resistance and its sd, and the relative sd of the air's."""
    mass_t = resisted = variance = mass_variance = 0.0
    for wagon in consist:
        own_t, (low_t, high_t) = mean_mass_t(route.assumptions, wagon), mass_range_t(route.assumptions, wagon)
        law = route.resistance_laws.of(wagon.category)
        mean, sd = (law.mean, law.sd) if wagon.resistance_n_kn is None else (wagon.resistance_n_kn, 0)
        mass_t, resisted, variance = mass_t + own_t, resisted + own_t * mean, variance + (own_t * sd) ** 2
        mass_variance += (high_t - low_t) ** 2 / 12
    air_sd = math.hypot(route.assumptions.air_sd, math.sqrt(mass_variance) / mass_t)
    return mass_t, resisted / mass_t, math.sqrt(variance) / mass_t, air_sd


def _air(order: Order) -> np.ndarray:
    """Each cut's air when it leads a body, and when it is sheltered inside one."""
    given, areas_m2 = order.hump.assumptions, []
    for _, consist in _rolled(order):
        behind_one = forces.air_areas_m2(given, consist[:1] + consist) - forces.air_areas_m2(
            given, consist[:1]
        )
        areas_m2.append([forces.air_areas_m2(given, consist), behind_one])
    by_angle = [_air_table(order.scenario.weather, unit) for unit in np.eye(len(areas_m2[0][0]))]
    return np.einsum("csa,ak->csk", areas_m2, by_angle, order="C")  # the load is linear in the areas


def _air_table(weather: Weather, areas_m2: np.ndarray) -> Sequence[float]:
    wind_m_s = forces.wind_m_s(weather)
    line = air_of(areas_m2, wind_m_s)
    missed = [
        forces.air_load_m4_s2(speed_m_s, wind_m_s, areas_m2) - line.offset - line.rate * speed_m_s**2 / 2
        for speed_m_s in (_TABLED_M_S if weather.wind_m_s else ())
    ]
    return [float(line.offset), float(line.rate), *missed]
