"""Find the admissible modes, D_st, and check the route's design on the way."""

from functools import lru_cache
from typing import Any

import numpy as np

from hump.model import Mode, Scenario
from hump.model.scenario import scenario_or_default
from hump.modes import limits
from hump.modes.bounds import NO_COMMAND_M_S, SIDES, as_v1_v2
from hump.modes.outline import boundary_of, ends_of, sides_of
from hump.modes.over_seeds import ranges_of
from hump.modes.region import Region, remembered_regions
from hump.modes.results.domain import NAMED_MODES, Domain, Outcome
from hump.modes.verdict import entry_warning, limit_name, too_short
from hump.rolling.series import FREE, FULL, Series, SeriesKey, series_key
from hump.rolling.statistics import probability, spread
from hump.text import Text

_POINTS_ALONG = 25


def domain(scenario: Scenario | None = None) -> Domain:
    """Find D_st: the modes (V1, V2) that keep every limit, with V3 aimed.

    Parameters
    ----------
    scenario
        Its own mode plays no part. None is `Scenario()`.

    Returns
    -------
    Domain

    Examples
    --------
    >>> fast = hump.domain().fast
    >>> hump.roll(hump.Scenario(mode=fast)).admissible
    True
    """
    scenario = scenario_or_default(scenario)
    return Domain(scenario, **_parts(series_key(scenario)))


@lru_cache(128)
def _parts(key: SeriesKey) -> dict[str, Any]:
    series, (region, nominal_region), upper = key.series, remembered_regions(key), key.route.upper_positions
    warnings = too_short(key.replicas) + _design_checks(series)
    parts: dict[str, Any] = {"region": region, "nominal_region": nominal_region, "warnings": warnings}
    if len(upper) < 2:
        parts |= {"ends": ends_of(region) if upper else [], "along": outcomes(series, whole_range(region))}
    if not region.exists:
        names = [limit_name(key.route, limit) for limit in region.conflict()]
        cause = Text("modes.empty_one" if len(names) == 1 else "modes.empty_several", limits=names)
        return parts | {"warnings": [cause, *warnings]}
    sides, edge = sides_of(region), [tuple(point) for point in boundary_of(region)]
    if len(upper) < 2:
        edge.sort()
    corners = [tuple(side.points_m_s[0]) for side in sides] or edge
    named = {name: tuple(getattr(region, name)) for name in NAMED_MODES}
    points = sorted({*edge, *named.values()})
    modes = dict(zip(points, whole_modes(series, np.array(points)), strict=True))
    parts |= {name: modes[point] for name, point in named.items()}
    aims = dict(zip(named, limits.aimed(series, np.array([*named.values()])), strict=True))
    parts["outright"] = {name: limits.outright(series, commands) for name, commands in aims.items()}
    parts["ranges"] = {name: ranges_of(series, region, sides, parts[name]) for name in named}
    return parts | {
        "sides": sides,
        "vertices": [modes[p] for p in corners],
        "boundary": [modes[p] for p in edge],
    }


def whole_range(region: Region) -> np.ndarray:
    """Modes from full power to no braking, in a region of one column, and that region's own ends."""
    low = max(region.scanned.low[0, SIDES.index(f"full_{region.along}")], limits.STEP_M_S)
    high = max(region.scanned.high[0, SIDES.index(f"free_{region.along}")], low)
    commands_m_s = np.r_[np.linspace(low, high, _POINTS_ALONG), region.bottom, region.top]
    return as_v1_v2(region.along, np.array(NO_COMMAND_M_S), np.unique(commands_m_s.round(3)))


def outcomes(series: Series, v1_v2_m_s: np.ndarray) -> list[Outcome]:
    """The window and the risks of each (V1, V2), with V3 aimed."""
    route, commands = series.route, limits.aimed(series, v1_v2_m_s)
    counted = limits.tally(series, commands)
    speeds_m_s = limits.as_speeds(commands, counted)
    nominal_m = np.maximum(route.aim_point_m - series.nominal.roll(commands).stop_m[:, 0], 0)
    found = []
    for m, broken in enumerate(counted.broken.tolist()):
        counts = dict(zip(limits.PROBABILITIES, broken, strict=True))
        shares = {limit: probability(counts[limit], series.replicas) for limit in limits.limits_on(route)}
        found.append(
            Outcome(
                limits.as_mode(route, speeds_m_s[m]), spread(counted.window_sums[m], nominal_m[m]), shares
            )
        )
    return found


def whole_modes(series: Series, v1_v2_m_s: np.ndarray) -> list[Mode]:
    """Each (V1, V2) with its aimed V3, as finite speeds."""
    commands = limits.aimed(series, v1_v2_m_s)
    if (at_an_end := np.isin(commands[:, 2], (FULL, FREE))).any():
        commands[at_an_end] = limits.as_speeds(commands[at_an_end], limits.tally(series, commands[at_an_end]))
    return [limits.as_mode(series.route, speeds) for speeds in commands]


def _design_checks(series: Series) -> list[Text]:
    """A check that is about an absent position is left out."""
    upper = series.route.upper_positions
    commands = np.array([[FREE, FREE, FREE], [FULL, FULL, FREE], [FULL, FREE, FREE]])
    counted = limits.tally(series, commands, series.exit_m[1:2])
    unbraked, _, held = (
        dict(zip(limits.PROBABILITIES, counts, strict=True)) for counts in counted.broken.tolist()
    )
    passing = int(counted.sums[1, 0, 1, 0])
    too_fast = held["entry_2"] > limits.allowed_counts(series)["entry_2"]
    failed = {
        "modes.check_stall": unbraked["stalled"],
        "modes.check_stop": passing if len(upper) == 2 else 0,
        "modes.check_stop_alone": passing if len(upper) == 1 else 0,
        "modes.check_entry": held["entry_2"] if too_fast and len(upper) == 2 else 0,
    }
    values = {"replicas": series.replicas, "number": upper}
    warnings = [Text(key, count=count, **values) for key, count in failed.items() if count]
    return warnings + entry_warning(series, int(counted.entry_1[0]))
