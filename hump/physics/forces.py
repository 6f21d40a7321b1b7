"""The forces on a rolling cut, and its equation of motion:

    v dv/ds = g′ (i − w₀ − w_bend − w_air − w_snow − b) / 1000        dt/ds = 1 / v

Forces are specific, in N/kN, so a gradient of 1 ‰ pulls with 1 N/kN. Each acts on an axle at its own place,
and the cut feels their mean weighted by the axles' loads; only the air acts on the cut as a whole. The basic
resistance w₀ is a wagon's own random number. Sources: [P] the papers, [N] the design norms, [A] assumed.
"""

import math

import numpy as np

from hump.model import Assumptions, Consist, Route, Weather, tables
from hump.model.elements import Curve, Element, Retarder, Switch


def reduced_gravity_m_s2(mass_t: float, axles: int) -> float:
    """g′ = g / (1 + 0.42 n / Q) [N]: spinning up the wheels of n axles takes energy too."""
    return tables.GRAVITY_M_S2 / (1 + tables.ROTATING_MASS_T_PER_AXLE * axles / mass_t)


def gradient_permille(route: Route, at_m: np.ndarray) -> np.ndarray:
    """i, positive downhill. It jumps at a sharp break, and changes linearly along a vertical curve."""
    gradient = np.full(np.shape(at_m), route.profile[0].gradient_permille)
    for change, start_m, end_m in _changes_of_gradient(route):
        done = np.clip((at_m - start_m) / (end_m - start_m), 0, 1) if end_m > start_m else at_m >= start_m
        gradient += change * done
    return gradient


def height_m(route: Route, at_m: np.ndarray) -> np.ndarray:
    """The rail's height above the crest: −∫ i ds / 1000, in closed form."""
    points_m = np.append(at_m, 0.0)
    breaks_m = np.array([-1e4, *(slope.from_m for slope in route.profile[1:]), 1e4])
    falls_mm = np.diff(breaks_m) * [slope.gradient_permille for slope in route.profile]
    fall_mm = np.interp(points_m, breaks_m, np.append(0, np.cumsum(falls_mm)))
    for change, start_m, end_m in _changes_of_gradient(route):
        if end_m > start_m:  # a parabola cuts the corner
            inside_m = np.maximum(np.minimum(points_m - start_m, end_m - points_m), 0)
            fall_mm += change * inside_m**2 / (2 * (end_m - start_m))
    return (fall_mm[-1] - fall_mm[:-1]).reshape(np.shape(at_m)) / 1000


def _changes_of_gradient(route: Route) -> list[tuple[float, float, float]]:
    changes = np.diff([slope.gradient_permille for slope in route.profile])
    return [(change, *span_m) for change, span_m in zip(changes, route.vertical_curves_m, strict=True)]


def snow_n_kn(route: Route, weather: Weather, at_m: np.ndarray) -> np.ndarray:
    """w_snow: the weather's figure, from `snow_from` on."""
    return weather.snow_n_kn * (at_m > route.snow_from_m)


def bend_n_kn(assumptions: Assumptions, bend: Curve, speed_m_s: float = 1.0) -> float:
    """w_bend = (0.56 θ + 0.23 φ) v² / length [A], with θ = 1 in a switch and 0 in a curve, φ in degrees.

    Each wagon has a random factor of its own on each element: Erlang [P], with mean 1.
    """
    blows = assumptions.switch_resistance if isinstance(bend, Switch) else 0.0
    return (blows + assumptions.curve_resistance * bend.angle_deg) * speed_m_s**2 / bend.length_m


def braking_n_kn(retarder: Retarder, share: float = 1.0) -> float:
    """b = u · 1000 · power / length: at a share u of 1, passing it costs its `power` in energy height.

    Each position has a random factor: normal [P], with mean 1.
    """
    return share * 1000 * retarder.power_m / retarder.length_m


def is_on(element: Element, at_m: np.ndarray) -> np.ndarray:
    """Switches, curves and retarders act only on the axles that are inside them."""
    return (element.from_m < at_m) & (at_m < element.to_m)


def air_areas_m2(assumptions: Assumptions, consist: Consist) -> np.ndarray:
    """Σ Cx S [N] at each of `AIR_ANGLES_DEG`. The first wagon leads, and shelters the others [A]."""
    cx = [assumptions.shape(consist[0].type).cx_leading]
    cx += [assumptions.build(wagon.type).cx_following for wagon in consist[1:]]
    return np.array([assumptions.shape(wagon.type).area_m2 for wagon in consist]) @ np.array(cx)


def wind_m_s(weather: Weather) -> tuple[float, float]:
    """The wind against the cut, and across it."""
    from_rad = math.radians(weather.wind_angle_deg)
    along, across = weather.wind_m_s * math.cos(from_rad), weather.wind_m_s * math.sin(from_rad)
    return round(along, 9), round(abs(across), 9)


def air_load_m4_s2(speed_m_s: float, wind_m_s: tuple[float, float], areas_m2: np.ndarray) -> float:
    """Σ Cx(α) S · v_rel², where the air meets the cut at the angle α. Negative where a tail wind pushes."""
    along, across = speed_m_s + wind_m_s[0], wind_m_s[1]
    area_m2 = areas_m2[0]
    if across:
        area_m2 = np.interp(math.degrees(math.atan2(across, abs(along))), tables.AIR_ANGLES_DEG, areas_m2)
    return math.copysign(area_m2 * (along**2 + across**2), along)


def air_n_kn(load_m4_s2: float, temperature_c: float, mass_t: float) -> float:
    """w_air = 17.8 Σ Cx(α) S v_rel² / ((273 + °C) Q) [N]. Its random factor is normal [P], with mean 1."""
    return tables.AIR_COEFFICIENT * load_m4_s2 / ((tables.ZERO_CELSIUS_K + temperature_c) * mass_t)
