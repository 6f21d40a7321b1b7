"""Each position's exit error, from its commands against the measured exits.

A cut that came too slowly to need braking, or too fast to be held, misses its command through no error of the
control. Whether it did is judged from the readings before the position, never from the miss itself.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from hump.calibration.courses import Courses
from hump.calibration.estimate import Estimate
from hump.calibration.likelihood import FACTOR, MEANS, SDS
from hump.model.elements import Retarder
from hump.model.speed_log import MIN_CUTS, LoggedCut
from hump.model.tables import CATEGORIES
from hump.work import Progress

_DOUBT_SDS = 1.5  # each unknown is taken this much to the worse, and all of them at once
_ROOM_SDS = 2.5  # the command must be this many exit errors inside what the position can do
_WILD_SDS = 5.0  # a larger miss is no error of the control: an operator's hand, or a false reading
_WIDEST = 1.5  # an interval that reaches further than this many times the estimate tells nothing
_MEDIAN_MISS_SDS = 0.6745


class ExitError(NamedTuple):
    before_m_s: float  # the hump's own; NaN if the position's retarders differ
    estimate: Estimate
    commanded: int = 0  # cuts with a command in m/s and an exit speed
    controlled: int = 0  # those of them that count
    wild_rows: tuple[int, ...] = ()
    bias_m_s: float = 0.0  # the mean miss, where it is clearly not 0


class _Exit(NamedTuple):
    position: int
    row: int
    miss_m_s: float
    room_m_s: float  # from the command to the nearer end of the speeds that the position surely could give


def exit_errors(
    cuts: Sequence[LoggedCut],
    courses: Courses,
    parameters: np.ndarray,
    speed_error_m_s: float,
    progress: Progress,
) -> list[ExitError | None]:
    """By position; None for one that no route has."""
    exits: list[_Exit] = []
    for place, cut in enumerate(cuts):
        progress.step(place / len(cuts))
        exits += _exits(cut, courses, parameters, speed_error_m_s)
    routes = [courses.hump.route(track) for track in courses.hump.track_numbers]
    found: list[ExitError | None] = []
    for number in (1, 2, 3):
        own = {route.positions[number].exit_error_m_s for route in routes if number in route.positions}
        kept = Estimate(min(own) if len(own) == 1 else math.nan)
        at_it = [one for one in exits if one.position == number]
        found.append(_error(at_it, speed_error_m_s, kept) if own else None)
    return found


def _exits(cut: LoggedCut, courses: Courses, parameters: np.ndarray, error_m_s: float) -> list[_Exit]:
    speeds_m_s = {reading.column: reading.speed_m_s for reading in cut.readings}
    commands_m_s = {
        number: command
        for number, command in enumerate(cut.commands_m_s, 1)
        if 0 < command < math.inf and f"exit_{number}" in speeds_m_s
    }
    if not commands_m_s:
        return []
    course, hump, category = courses.of(cut), courses.hump, list(CATEGORIES).index(cut.wagon.category)
    mean, sd = np.exp(parameters[[MEANS[category], SDS[category]]])
    # Two replicas for each position: as slow as it may be unbraked there, and as fast at its full power.
    draws = course.alike(cut, 6, mean, parameters[FACTOR])
    slowness = np.resize([_DOUBT_SDS, -_DOUBT_SDS], len(draws.air))
    draws.resistance_n_kn[:] = np.maximum(mean + slowness * sd / math.sqrt(cut.wagons), 0)
    draws.braking[:] += slowness * hump.assumptions.braking_sd
    is_own = np.arange(len(slowness)) // 2 == np.arange(3)[:, None]
    shares = (is_own != (slowness > 0)) & np.not_equal(cut.commands_m_s, math.inf)[:, None]
    known = [(0.0, hump.humping_speed_m_s), *(reading[:2] for reading in course.rolling(cut))]
    starts = [max(one for one in known if one[0] <= course.braking_m[number][0]) for number in commands_m_s]
    legs_m = [
        (at_m, course.braking_m[number][1]) for (at_m, _), number in zip(starts, commands_m_s, strict=True)
    ]
    start_m_s = np.maximum(np.array(starts)[:, 1:] - slowness * error_m_s, 0)
    ends_m_s = np.sqrt(2 * np.maximum(course.roll(cut, draws, legs_m, start_m_s**2 / 2, shares), 0))
    exits = []
    for leg, (number, command) in enumerate(commands_m_s.items()):
        unbraked, at_full_power = ends_m_s[leg, 2 * number - 2 : 2 * number]
        room_m_s = min(unbraked - command, command - at_full_power) if starts[leg][1] else -math.inf
        exits.append(_Exit(number, cut.row, speeds_m_s[f"exit_{number}"] - command, room_m_s))
    return exits


def _error(exits: Sequence[_Exit], speed_error_m_s: float, kept: Estimate) -> ExitError:
    _, rows, miss_m_s, room_m_s = np.reshape(exits, (-1, 4)).T
    controlled, rough_m_s = room_m_s > 0, 0.0
    for _ in range(2):  # the room that is needed depends on the error itself
        if controlled.sum() >= MIN_CUTS:
            rough_m_s = max(float(np.median(abs(miss_m_s[controlled]))) / _MEDIAN_MISS_SDS, speed_error_m_s)
            controlled = room_m_s > _ROOM_SDS * rough_m_s
    wild = controlled & (abs(miss_m_s) > _WILD_SDS * rough_m_s)
    misses = miss_m_s[controlled & ~wild]
    if len(misses) < MIN_CUTS:
        return ExitError(kept.value, kept, len(exits), int(controlled.sum()))
    count = len(misses)
    variances = (misses**2).sum() / np.array([count, *special.chdtri(count, [0.025, 0.975])])
    found = Estimate(*np.sqrt(np.maximum(variances - speed_error_m_s**2, 0)).tolist())
    tells = 0 < found.value <= _WIDEST * found.low and found.value <= Retarder.limits("exit_error_m_s").high
    is_biased = abs(misses.mean()) > misses.std() * max(4 / math.sqrt(count), 0.25)
    wild_rows = tuple(sorted(rows[wild].astype(int).tolist()))
    return ExitError(
        kept.value, found if tells else kept, len(exits), count, wild_rows, float(misses.mean()) * is_biased
    )
