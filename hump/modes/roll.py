"""Roll one series under one mode."""

from collections.abc import Iterable

import numpy as np

from hump.model import Scenario
from hump.model.scenario import scenario_or_default
from hump.modes import limits
from hump.modes.results.roll import Point, Position, Roll
from hump.modes.verdict import entry_warning, too_short
from hump.rolling.series import Series
from hump.rolling.statistics import Spread, arriving, moments, probability, spread


def roll(scenario: Scenario | None = None, at: float | Iterable[float] | None = ()) -> Roll:
    """Roll the scenario's cut many times under its mode, and judge the mode.

    Parameters
    ----------
    scenario
        None is `Scenario()`.
    at
        Where speed and time are reported: one distance or several, in m from the crest. By default, the
        scenario's own point, or else each switch.

    Returns
    -------
    Roll

    Examples
    --------
    >>> result = hump.roll(hump.Scenario(mode=hump.Mode(v1=5.5, v2=4.5)), at=[100, 400])
    >>> [point.at_m for point in result.points]
    [100.0, 400.0]
    """
    scenario = scenario_or_default(scenario)
    at_m = scenario.points_m(at)
    series = Series.of(scenario)
    route = series.route
    commands = limits.commands_of(series, scenario.mode)[None]
    summed_m = np.array([*series.entry_m, *series.exit_m, route.aim_point_m, *at_m])
    counted = limits.tally(series, commands, summed_m, max(at_m))
    nominal = series.nominal.roll(commands, summed_m)
    known, mean, sd = moments(counted.sums[0])
    nominals = np.column_stack([nominal.speed_m_s[0, :, 0], nominal.time_s[0, :, 0]])
    speeds, times = (
        [Spread(*row) for row in part] for part in np.stack([mean.T, sd.T, nominals.T], -1).tolist()
    )
    shares = [probability(count, series.replicas) for count in counted.controlled[0].tolist()]
    counts = dict(zip(limits.PROBABILITIES, counted.broken[0].tolist(), strict=True))
    allowed = limits.allowed_counts(series)
    return Roll(
        scenario,
        mode=limits.as_mode(route, limits.as_speeds(commands, counted)[0]),
        points=[
            Point(m, speeds[k], times[k], int(series.replicas - known[k, 1])) for k, m in enumerate(at_m, 7)
        ],
        positions=[
            Position(speeds[p], speeds[3 + p], s.value, (s.low, s.high)) if route.retarders[p] else None
            for p, s in enumerate(shares)
        ],
        coupling_m_s=speeds[6],
        arriving=arriving(counted.sums[0, 6], speeds[6].nominal),
        window_m=spread(counted.window_sums[0], max(route.aim_point_m - nominal.stop_m[0, 0], 0)),
        counts={limit: counts[limit] for limit in limits.limits_on(route)},
        allowed_counts={limit: allowed[limit] for limit in limits.limits_on(route)},
        warnings=too_short(series.replicas) + entry_warning(series, int(counted.entry_1[0])),
        series=series,
        commands_m_s=commands,
    )
