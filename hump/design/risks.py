"""The random answer to each check: how often wagons of the real weight categories fail it."""

import numpy as np
from numpy.typing import ArrayLike

from hump.design.margin import Margin, ThreeWagons
from hump.design.power import UPPER_AT_FULL, Braking
from hump.design.yard import UNBRAKED, Yard
from hump.model import Cut
from hump.modes.limits import entry_limits_m_s
from hump.rolling.series import FREE, FULL, Series
from hump.rolling.statistics import Probability, probability

LIGHT, HEAVY = Cut(category="L"), Cut(category="T")
_AHEAD, _MIDDLE, _BEHIND = 1, 2, 3  # streams, so that the three wagons are independent


def _share(failed: ArrayLike) -> Probability:
    return probability(int(np.count_nonzero(failed)), np.size(failed))


def falling_short(yard: Yard, track: int) -> Probability:
    """Light wagons, unbraked in adverse weather, that stop before the design point."""
    return _share(yard.series(track, LIGHT).roll(UNBRAKED).stop_m[0] < yard.design_point_m(track))


def overrunning(yard: Yard, track: int, cases: list[Braking]) -> list[dict[str, Probability]]:
    """For each case, the heavy wagons in favourable weather that enter too fast or are not stopped."""
    route, given = yard.to_design_point(track, HEAVY), yard.settings
    series = Series(route, HEAVY.consist, yard.favourable, given.replicas, given.seed)
    drawn, sound_m, found = series.draws(), np.maximum(cases[0].powers_m, 1e-9), []
    for case in cases:
        weakened = series.with_draws(
            drawn._replace(braking=drawn.braking * (case.powers_m / sound_m)[:, None])
        )
        rolled = weakened.roll(UPPER_AT_FULL, series.entry_m)
        too_fast = rolled.speed_m_s[0] > np.array(entry_limits_m_s(route))[:, None]
        shares = {f"entry_{number}": _share(too_fast[number - 1]) for number in route.positions}
        found.append(shares | {"stop": _share(rolled.stop_m[0] > series.exit_m[1])})
    return found


def not_separating(margin: Margin) -> tuple[list[list[Probability]], Probability]:
    """The three wagons with all their random factors: by pair and element, and anywhere."""
    wagons, given = margin.wagons, margin.wagons.yard.settings
    middle = Series(wagons.route, wagons.fast.consist, given.adverse, given.replicas, given.seed, (_MIDDLE,))
    taken_m, powers_m = margin.taken_m, wagons.middle.powers_m[:2]
    upper_m_s = np.select([taken_m <= 0, taken_m >= powers_m], [FREE, FULL], margin.exits_m_s[:2])
    middle_s = middle.roll([*upper_m_s, wagons.commands_m_s[2]], wagons.marks_m).time_s
    ahead_s, behind_s = wagons.outer_passes_s(_AHEAD), wagons.outer_passes_s(_BEHIND)
    short = wagons.margins_s(ahead_s, middle_s.reshape(ahead_s.shape), behind_s) < 0
    return [[_share(element) for element in pair] for pair in short], _share(short.any(axis=(0, 1)))


def real_non_separation(yard: Yard, track: int) -> Probability:
    """A heavy wagon between two light ones, in the mode that is best for their nominal rolls."""
    return not_separating(ThreeWagons(yard, track, LIGHT, HEAVY).best(rounds=(2, 2)))[1]
