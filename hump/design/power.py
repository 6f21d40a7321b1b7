"""Whether the retarders are strong enough for the very good runner in favourable weather."""

from typing import NamedTuple

import numpy as np

from hump.design.braked import UNLIMITED_M, Braked
from hump.design.yard import Yard
from hump.model import Route
from hump.modes.limits import STEP_M_S
from hump.rolling.series import FREE, FULL

UPPER_AT_FULL = (FULL, FULL, FREE)


class Braking(NamedTuple):
    """The runner with positions 1 and 2 at full power."""

    out: int | None  # the position that has one retarder out of service
    powers_m: np.ndarray  # [position]
    entries_m_s: np.ndarray  # [position]; 0 if it has stopped before
    stopping_m: np.ndarray  # [position]: what each must take to stop it, the earlier first
    spare_m: float  # of the last one's power, even if an earlier one stops the runner: so it never jumps

    @property
    def power_m(self) -> float:
        return float(self.powers_m[:2].sum())

    @property
    def needed_m(self) -> float:
        return float(self.stopping_m.sum())


def powers_m(route: Route) -> dict[int | None, np.ndarray]:
    """Of the three positions: all sound, and then with a retarder out on each of positions 1 and 2."""
    sound_m = np.array([one.power_m if one else 0.0 for one in route.retarders])
    cases: dict[int | None, np.ndarray] = {None: sound_m}
    for number in route.upper_positions:
        cases[number] = sound_m * np.where(
            np.arange(1, 4) == number, 1 - 1 / route.positions[number].units, 1
        )
    return cases


def fast_runner(yard: Yard, track: int) -> Braked:
    return Braked(yard.to_design_point(track, yard.very_good), yard.very_good, yard.favourable)


def brakings(yard: Yard, track: int) -> list[Braking]:
    """For each case of `powers_m`."""
    runner = fast_runner(yard, track)
    cases = powers_m(runner.route)
    given_m = np.column_stack(list(cases.values()))
    entries_m_s = runner.with_powers(given_m).roll(UPPER_AT_FULL, runner.entry_m).speed_m_s[0]
    stopping_m, rolling = np.zeros_like(given_m), np.ones(len(cases), bool)
    spare_m = np.zeros(len(cases))
    for number in runner.route.upper_positions:
        own = np.arange(1, 4) == number
        unlimited = runner.with_powers(np.where(own[:, None], UNLIMITED_M, given_m))
        needed_m = UNLIMITED_M * unlimited.roll(np.where(own, STEP_M_S, UPPER_AT_FULL)).share[0, number - 1]
        most_m = UNLIMITED_M if number == runner.route.upper_positions[-1] else given_m[number - 1]
        stopping_m[number - 1] = rolling * np.minimum(needed_m, most_m)
        rolling &= needed_m > most_m
        spare_m = given_m[number - 1] - needed_m
    return [
        Braking(out, given_m[:, case], entries_m_s[:, case].astype(float), stopping_m[:, case], spare_m[case])
        for case, out in enumerate(cases)
    ]
