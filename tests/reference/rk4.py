"""The reference solver: one replica at a time, RK4 on short fixed steps, every axle looked up afresh.

It shares no code with the kernel but the validated inputs, and is written to be read, not to be quick.
"""

import math
from typing import NamedTuple

import numpy as np
from numba import njit
from scipy.optimize import brentq

from hump.model import Consist, Hump, Weather
from hump.model.tables import SHAPES

ANGLES_DEG = np.array([0.0, 10, 20, 30, 50, 70, 90])


class Replica(NamedTuple):
    mass_t: np.ndarray  # [wagon]
    resistance_n_kn: np.ndarray
    bend: np.ndarray  # [wagon, element]
    braking: np.ndarray  # [position]
    air: float
    exit_error_m_s: np.ndarray


def replica_of(draws: tuple[np.ndarray, ...], index: int) -> Replica:
    return Replica(*(np.array(part[..., index], float) for part in draws))


@njit(cache=False, error_model="numpy")
def slope(energy: float, push: float, bend: float, air: tuple) -> float:
    factor, along_wind, across, areas = air
    speed = math.sqrt(2 * max(energy, 0.0))
    along = speed + along_wind
    area = (
        areas[0]
        if across == 0
        else np.interp(math.degrees(math.atan2(across, abs(along))), ANGLES_DEG, areas)
    )
    return push - bend * speed**2 - math.copysign(factor * area * (along**2 + across**2), along)


@njit(cache=False, error_model="numpy")
def _integrate(at_m: np.ndarray, push: np.ndarray, bend: np.ndarray, air: tuple, start_m_s: float) -> tuple:
    """Speed and time at every point, and where the cut stops. Forces are accelerations."""
    speed, time = np.zeros(len(at_m)), np.full(len(at_m), np.nan)
    speed[0], time[0] = start_m_s, 0.0
    energy, detached = start_m_s**2 / 2, False
    for j in range(len(at_m) - 1):
        step = at_m[j + 1] - at_m[j]
        k1 = slope(energy, push[j], bend[j], air)
        detached = detached or k1 > 0
        if detached:
            k2 = slope(energy + step * k1 / 2, push[j], bend[j], air)
            k3 = slope(energy + step * k2 / 2, push[j], bend[j], air)
            k4 = slope(energy + step * k3, push[j], bend[j], air)
            after = energy + step * (k1 + 2 * k2 + 2 * k3 + k4) / 6
            if after <= 0:
                return speed, time, at_m[j] + step * energy / (energy - after)
            energy = after
        speed[j + 1] = math.sqrt(2 * energy)
        time[j + 1] = time[j] + 2 * step / (speed[j] + speed[j + 1])
    return speed, time, np.inf


class Rolled(NamedTuple):
    at_m: np.ndarray
    speed_m_s: np.ndarray
    time_s: np.ndarray
    stop_m: float

    def speed_at(self, at_m: float) -> float:
        return self.speed_m_s[np.searchsorted(self.at_m, at_m - 1e-6)]

    def time_at(self, at_m: float) -> float:
        return self.time_s[np.searchsorted(self.at_m, at_m - 1e-6)]


class Solver:
    def __init__(
        self, hump: Hump, consist: Consist, weather: Weather, also_m: tuple = (), step_m: float = 0.25
    ):
        self.hump, self.weather, given = hump, weather, hump.assumptions
        behind, start, pitch = [], 0.0, given.axle_pitch_m
        for wagon in consist:
            build = given.build(wagon.type)
            length = wagon.length_m or build.length_m
            overhang = (build.length_m - build.bogie_base_m - pitch) / 2
            behind += [start + overhang, start + overhang + pitch]
            behind += [start + length - overhang - pitch, start + length - overhang]
            start += length
        behind_m = np.array(behind) - behind[0]
        self.entry_m = [part.from_m for part in hump.retarders]
        self.exit_m = [part.to_m + behind_m[-1] for part in hump.retarders]
        bends = [*hump.switches, *hump.curves]
        edges = [hump.snow_from_m, *(part.from_m for part in hump.profile)]
        edges += [m for part in (*bends, *hump.retarders) for m in (part.from_m, part.to_m)]
        at_m = np.r_[
            np.arange(0, hump.aim_point_m, step_m),
            hump.aim_point_m,
            also_m,
            np.add.outer(edges, behind_m).ravel(),
        ]
        self.at_m = np.unique(at_m[(at_m >= 0) & (at_m <= hump.aim_point_m)].round(7))
        axle_m = (self.at_m[1:] + self.at_m[:-1])[:, None] / 2 - behind_m

        def by_wagon(force: np.ndarray) -> np.ndarray:
            return force.reshape(len(force), -1, 4).mean(axis=2)

        def inside(part: object) -> np.ndarray:
            return by_wagon((axle_m > part.from_m) & (axle_m < part.to_m)) / part.length_m

        under = np.maximum(np.searchsorted([slope.from_m for slope in hump.profile], axle_m) - 1, 0)
        gradient = np.array([slope.gradient_permille for slope in hump.profile])[under]
        self.slope = by_wagon(gradient - weather.snow_n_kn * (axle_m > hump.snow_from_m))
        theta = [1] * len(hump.switches) + [0] * len(hump.curves)
        self.bend = np.stack(
            [
                inside(part) * (given.switch_resistance * t + given.curve_resistance * part.angle_deg)
                for part, t in zip(bends, theta, strict=True)
            ],
            axis=-1,
        )
        self.brake = np.array([inside(part) * 1000 * part.power_m for part in hump.retarders])
        cx = [
            SHAPES[consist[0].type].cx_leading,
            *(given.build(wagon.type).cx_following for wagon in consist[1:]),
        ]
        self.areas = sum(
            SHAPES[wagon.type].area_m2 * np.array(c) for wagon, c in zip(consist, cx, strict=True)
        )

    def forces(self, replica: Replica) -> tuple:
        mass_t = replica.mass_t.sum()
        gravity = 9.81 / (1 + 0.42 * 4 * len(replica.mass_t) / mass_t) / 1000
        load, angle = gravity * replica.mass_t / mass_t, math.radians(self.weather.wind_angle_deg)
        factor = gravity * 17.8 * float(replica.air) / ((273 + self.weather.temperature_c) * mass_t)
        wind = self.weather.wind_m_s
        air = factor, wind * math.cos(angle), round(abs(wind * math.sin(angle)), 12), self.areas
        bend = np.einsum("jwe,we->j", self.bend, replica.bend * load[:, None])
        return (
            (self.slope - replica.resistance_n_kn) @ load,
            bend,
            self.brake @ load * replica.braking[:, None],
            air,
        )

    def roll(self, replica: Replica, commands_m_s: tuple) -> Rolled:
        """Each position's share in turn by Brent's method, over and over until none changes."""
        push, bend, brake, air = self.forces(replica)
        shares = np.zeros(3)

        def run() -> Rolled:
            return Rolled(
                self.at_m,
                *_integrate(self.at_m, push - shares @ brake, bend, air, self.hump.humping_speed_m_s),
            )

        def excess(share: float, p: int) -> float:
            shares[p] = share
            return (
                run().speed_at(self.exit_m[p]) ** 2
                - max(commands_m_s[p] + replica.exit_error_m_s[p], 0.001) ** 2
            )

        tied = any(out > entry for out, entry in zip(self.exit_m, self.entry_m[1:], strict=False))
        for _ in range(500 if tied else 1):
            before = shares.copy()
            for p, command in enumerate(commands_m_s):
                if command == 0 or (math.isfinite(command) and excess(1, p) >= 0):
                    shares[p] = 1
                elif math.isinf(command) or excess(0, p) <= 0:
                    shares[p] = 0
                else:
                    shares[p] = brentq(excess, 0, 1, (p,), xtol=1e-9)
            if np.abs(shares - before).max() < 1e-6:
                break
        return run()
