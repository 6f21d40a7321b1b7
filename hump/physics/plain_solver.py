"""The plain solver: one replica at a time, RK4 on short steps, and every axle looked up at every step.

It is written to be read, and to check the kernel against. No result of the product comes from it.
"""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.optimize import brentq

from hump.model import Consist, Route, Weather, geometry
from hump.physics import forces

_air_load_m4_s2 = njit(forces.air_load_m4_s2)
Air = tuple[float, tuple[float, float], np.ndarray]  # m/s² for each unit of load, the wind, and Σ Cx S


class Replica(NamedTuple):
    """One draw of a cut's random properties."""

    mass_t: np.ndarray  # [wagon]
    resistance_n_kn: np.ndarray
    bend: np.ndarray  # factors [wagon, element]; switches first, then curves
    braking: np.ndarray  # factors [position]
    air: np.ndarray  # one factor
    exit_error_m_s: np.ndarray  # [position]


def replica_of(draws: Sequence[np.ndarray], index: int) -> Replica:
    """One of a series' replicas."""
    return Replica(*(np.array(part[..., index], float) for part in draws))


class Rolled(NamedTuple):
    at_m: np.ndarray
    speed_m_s: np.ndarray
    time_s: np.ndarray
    stop_m: float  # infinite if the cut reaches the aim point

    def speed_at(self, at_m: float) -> float:
        return self.speed_m_s[np.searchsorted(self.at_m, at_m - 1e-6)]

    def time_at(self, at_m: float) -> float:
        return self.time_s[np.searchsorted(self.at_m, at_m - 1e-6)]


@njit(error_model="numpy")
def acceleration_m_s2(energy: float, push_m_s2: float, bend_per_m: float, air: Air) -> float:
    """v dv/ds, which is the rate at which the energy v²/2 grows with distance."""
    speed_m_s = math.sqrt(2 * max(energy, 0.0))
    return push_m_s2 - bend_per_m * speed_m_s**2 - air[0] * _air_load_m4_s2(speed_m_s, air[1], air[2])


@njit(error_model="numpy")
def _integrate(
    at_m: np.ndarray, push: np.ndarray, bend: np.ndarray, air: Air, pushed_m_s: float
) -> tuple[np.ndarray, np.ndarray, float]:
    """Speed and time at every point, and where the cut stops. It is pushed until it first speeds up."""
    speed, time = np.zeros(len(at_m)), np.full(len(at_m), np.nan)
    speed[0], time[0] = pushed_m_s, 0.0
    energy, detached = pushed_m_s**2 / 2, False
    for j in range(len(at_m) - 1):
        step = at_m[j + 1] - at_m[j]
        k1 = acceleration_m_s2(energy, push[j], bend[j], air)
        detached = detached or k1 > 0
        if detached:
            k2 = acceleration_m_s2(energy + step * k1 / 2, push[j], bend[j], air)
            k3 = acceleration_m_s2(energy + step * k2 / 2, push[j], bend[j], air)
            k4 = acceleration_m_s2(energy + step * k3, push[j], bend[j], air)
            after = energy + step * (k1 + 2 * k2 + 2 * k3 + k4) / 6
            if after <= 0:
                return speed, time, at_m[j] + step * energy / (energy - after)
            energy = after
        speed[j + 1] = math.sqrt(2 * energy)
        time[j + 1] = time[j] + 2 * step / (speed[j] + speed[j + 1])
    return speed, time, np.inf


class Solver:
    """One cut on one route. Speed and time can be read at the entries, the exits, and the points `also_m`."""

    def __init__(
        self,
        route: Route,
        consist: Consist,
        weather: Weather,
        also_m: Sequence[float] = (),
        step_m: float = 0.25,
    ) -> None:
        self.route, self.weather, self.shape = route, weather, geometry(consist, route.assumptions)
        self.areas_m2 = forces.air_areas_m2(route.assumptions, consist)
        self.exit_m = {number: one.to_m + self.shape.wheelbase_m for number, one in route.positions.items()}
        self.at_m = self._points_m(also_m, step_m)
        axle_m = (self.at_m[1:] + self.at_m[:-1])[:, None] / 2 - self.shape.axles_behind_m  # [step, axle]
        # Forces in N/kN on each wagon in each step: [step, wagon], and the same for each element.
        gradient = forces.gradient_permille(route, axle_m)
        self.slope = self._by_wagon(gradient - forces.snow_n_kn(route, weather, axle_m))
        self.bends = [
            self._by_wagon(forces.is_on(bend, axle_m)) * forces.bend_n_kn(route.assumptions, bend)
            for bend in (*route.switches, *route.curves)
        ]
        self.brakes = {
            number: self._by_wagon(forces.is_on(retarder, axle_m)) * forces.braking_n_kn(retarder)
            for number, retarder in route.positions.items()
        }

    def _points_m(self, also_m: Sequence[float], step_m: float) -> np.ndarray:
        """Even steps, which also end wherever a force on an axle jumps."""
        route, aim_m = self.route, self.route.aim_point_m
        elements = (*route.switches, *route.curves, *route.positions.values())
        edges_m = [route.snow_from_m, *(slope.from_m for slope in route.profile)]
        edges_m += [m for element in elements for m in (element.from_m, element.to_m)]
        jumps_m = np.add.outer(edges_m, self.shape.axles_behind_m).ravel()
        at_m = np.concatenate([np.arange(0, aim_m, step_m), [aim_m], also_m, jumps_m])
        return np.unique(at_m[(at_m >= 0) & (at_m <= aim_m)].round(7))

    def _by_wagon(self, on_axles: np.ndarray) -> np.ndarray:
        wagons = np.split(on_axles, np.cumsum(self.shape.wagon_axles)[:-1], axis=1)
        return np.column_stack([wagon.mean(axis=1) for wagon in wagons])

    def forces(self, replica: Replica) -> tuple[np.ndarray, np.ndarray, np.ndarray, Air]:
        """Accelerations by step: the push, the bends per (m/s)², each position's full power; and the air."""
        mass_t = replica.mass_t.sum()
        per_n_kn = forces.reduced_gravity_m_s2(mass_t, sum(self.shape.wagon_axles)) / 1000
        weights = per_n_kn * replica.mass_t / mass_t
        push = (self.slope - replica.resistance_n_kn) @ weights
        bend, brake = np.zeros(len(push)), np.zeros((3, len(push)))
        for element, resistance in enumerate(self.bends):
            bend += resistance @ (weights * replica.bend[:, element])
        for number, resistance in self.brakes.items():
            brake[number - 1] = resistance @ weights * replica.braking[number - 1]
        per_load = per_n_kn * forces.air_n_kn(1, self.weather.temperature_c, mass_t) * float(replica.air)
        return push, bend, brake, (per_load, forces.wind_m_s(self.weather), self.areas_m2)

    def roll(self, replica: Replica, commands_m_s: Sequence[float]) -> Rolled:
        """Each position's share in turn by Brent's method, over and over until none changes.

        An infinite command is `free`, and zero is `full`.
        """
        push, bend, brake, air = self.forces(replica)
        shares = np.zeros(3)

        def run() -> Rolled:
            pushed_m_s = self.route.humping_speed_m_s
            return Rolled(self.at_m, *_integrate(self.at_m, push - shares @ brake, bend, air, pushed_m_s))

        def excess(share: float, number: int) -> float:
            shares[number - 1] = share
            target_m_s = max(commands_m_s[number - 1] + replica.exit_error_m_s[number - 1], 0.001)
            return run().speed_at(self.exit_m[number]) ** 2 - target_m_s**2

        def share_of(number: int) -> float:
            command = commands_m_s[number - 1]
            if command == 0 or (math.isfinite(command) and excess(1, number) >= 0):
                return 1
            if math.isinf(command) or excess(0, number) <= 0:
                return 0
            return brentq(excess, 0, 1, (number,), xtol=1e-9)

        positions = self.route.positions
        in_two_at_once = any(
            self.exit_m[first] > positions[then].from_m for first, then in pairwise(positions)
        )
        for _ in range(500 if in_two_at_once else 1):
            before = shares.copy()
            for number in positions:
                shares[number - 1] = share_of(number)
            if np.abs(shares - before).max() < 1e-6:
                break
        return run()
