"""Roll the group of three, and find its best mode."""

from functools import lru_cache

import numpy as np

from hump.model import Mode, Scenario
from hump.model.scenario import scenario_or_default
from hump.modes.domain import whole_modes
from hump.modes.limits import aimed, commands_of
from hump.modes.region import regions_of
from hump.rolling.series import Series
from hump.rolling.statistics import Spread, moments, probability, sums_of
from hump.trains.group_report import Group, Interval
from hump.trains.trio import Trio


def group(scenario: Scenario | None = None) -> Group:
    """Roll the scenario's cut between two design runners, and find the intervals that part them.

    Parameters
    ----------
    scenario
        Its `switches` say where the cut parts from each runner. None is `Scenario()`.

    Returns
    -------
    Group

    Examples
    --------
    >>> best = hump.group().best
    >>> hump.roll(hump.Scenario(mode=best)).admissible
    True
    """
    scenario = scenario_or_default(scenario)
    series = Series.of(scenario)
    trio, commands = Trio(series, scenario), commands_of(series, scenario.mode)
    samples_s = trio.intervals_s(series.roll(commands, trio.at_m).time_s)[0]
    nominal_s = trio.intervals_s(series.nominal.roll(commands, trio.at_m).time_s)[0, :, 0]
    short = samples_s < [[element.required_s] for _, element in trio.elements]
    pairs = np.array([pair for pair, _ in trio.elements])
    _, mean_s, sd_s = moments(sums_of(samples_s))
    spreads = np.column_stack([mean_s, sd_s, np.where(np.isfinite(nominal_s), nominal_s, np.nan)]).tolist()
    counts, controlled = short.sum(axis=1).tolist(), trio.controlled.tolist()
    intervals = [
        Interval(pair, element, Spread(*spreads[k]), controlled[k], probability(counts[k], series.replicas))
        for k, (pair, element) in enumerate(trio.elements)
    ]
    by_pair = [probability(int(short[pairs == pair].any(axis=0).sum()), series.replicas) for pair in (1, 2)]
    return Group(scenario, intervals, by_pair, *best_mode(scenario), trio, commands, samples_s)


def best_mode(scenario: Scenario) -> tuple[Mode | None, float]:
    """The best mode and its smallest controlled nominal interval."""
    return _best_mode(without_mode(scenario))


def without_mode(scenario: Scenario) -> Scenario:
    """Only what decides the best mode, as a key to remember it by."""
    return scenario.replace(
        mode=Mode(), switches=scenario.parting, at_m=None, vary="v1", band_sigmas=3, compared=()
    )


@lru_cache(128)
def _best_mode(scenario: Scenario) -> tuple[Mode | None, float]:
    series, (region, _) = Series.of(scenario), regions_of(scenario)
    if not region.exists:
        return None, np.nan
    trio = Trio(series, scenario)
    best = trio.best(region)
    smallest_s = float(trio.smallest_nominal_s(best, aimed(series, best)[0, 2]))
    return whole_modes(series, best)[0], smallest_s if np.isfinite(smallest_s) else np.nan
