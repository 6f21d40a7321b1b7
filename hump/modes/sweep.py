"""S-curves: speed and time at one point against one command, on the same replicas throughout."""

from functools import lru_cache
from typing import Any

import numpy as np

from hump.model import Scenario
from hump.model.scenario import scenario_or_default
from hump.modes.limits import STEP_M_S, aimed, commands_of, event, round_down, round_up
from hump.modes.results.sweep import Row, Sweep, Zone
from hump.rolling.series import FREE, Chunk, Series, SeriesKey, series_key
from hump.rolling.statistics import Spread, moments, probability

_ROWS = 49
_PLATEAU_M_S = 0.5  # how much of zones 1 and 5 is shown


def sweep(scenario: Scenario | None = None) -> Sweep:
    """The S-curves: speed and time at one point, as one command goes from full braking to none.

    Parameters
    ----------
    scenario
        Its `vary` names the command. The point is its `at_m`, or else the next position's entry.
        None is `Scenario()`.

    Returns
    -------
    Sweep

    Examples
    --------
    >>> hump.sweep(hump.Scenario(vary="v2", at_m=300)).position
    2
    """
    scenario = scenario_or_default(scenario)
    series, position = Series.of(scenario), scenario.varied_position - 1
    later_m = (
        float(series.entry_m[number - 1]) for number in series.route.positions if number > position + 1
    )
    at_m = next(later_m, series.route.aim_point_m) if scenario.at_m is None else scenario.at_m
    last = _last_that_matters(series, position, at_m)
    present = commands_of(series, scenario.mode if last == 2 else scenario.mode.replace(v3="free"))
    arrived = series.roll(present, [series.entry_m[position]]).speed_m_s[0, 0] > 0
    zones = _zones(series, present, position, arrived)
    own_m_s = zones[-1].from_m_s if present[position] == FREE else present[position] or zones[0].to_m_s
    middles = [(zone.from_m_s + zone.to_m_s) / 2 for zone in zones]
    speeds_m_s = np.unique(np.r_[np.linspace(zones[0].from_m_s, zones[-1].to_m_s, _ROWS), middles].round(3))
    commands = np.tile(present, (len(speeds_m_s), 1))
    commands[:, position] = speeds_m_s
    commands[:, last + 1 :] = FREE  # so that moving these finds the rows remembered
    if scenario.mode.v3 == "aim" and position < last == 2:
        commands = aimed(series, commands[:, :2])
    rows = list(_rows(series_key(scenario), commands.tobytes(), position, at_m))
    return Sweep(scenario, at_m, rows, zones, float(own_m_s), int(arrived.sum()))


def _last_that_matters(series: Series, position: int, at_m: float) -> int:
    """The last position that brakes the cut before the point, or while an earlier one that matters does."""
    while position < 2 and series.entry_m[position + 1] < max(at_m, series.exit_m[position]):
        position += 1
    return position


def _zone(at_full_power: Any, unbraked: Any, arrived: Any) -> Any:
    """Where the two transitions overlap, as with a weak retarder, the larger group names the zone."""
    choices = [
        unbraked == arrived,
        at_full_power == arrived,
        at_full_power + unbraked == 0,
        at_full_power > unbraked,
    ]
    return np.select(choices, [5, 1, 3, 2], 4)


def _zones(series: Series, commands_m_s: np.ndarray, position: int, arrived: np.ndarray) -> list[Zone]:
    """From each replica's own two ends, so they are exact whatever the rows."""
    ends = [event(series, f"{end}_{position + 1}") for end in ("full", "free")]
    safe = series.safe_commands([commands_m_s], position, ends)[0]
    if not arrived.any():
        return [Zone(5, 0.0, _PLATEAU_M_S)]
    full, free = np.sort(np.maximum(safe[0, 0, arrived], 0)), np.sort(np.maximum(safe[1, 1, arrived], 0))
    first, last = float(round_down(full[0])), float(round_up(free[-1]))
    steps = np.arange(
        round(max(first - _PLATEAU_M_S, 0) / STEP_M_S), round((last + _PLATEAU_M_S) / STEP_M_S) + 1
    )
    speeds = (steps * STEP_M_S).round(3)
    zone = _zone(len(full) - np.searchsorted(full, speeds), np.searchsorted(free, speeds), len(full))
    starts = np.flatnonzero(np.diff(zone, prepend=0))
    stops = np.append(starts[1:] - 1, -1)
    return [
        Zone(int(zone[a]), float(speeds[a]), float(speeds[b])) for a, b in zip(starts, stops, strict=True)
    ]


@lru_cache(128)
def _rows(key: SeriesKey, commands: bytes, position: int, at_m: float) -> list[Row]:
    series, commands_m_s = key.series, np.frombuffer(commands).reshape(-1, 3)

    def of_chunk(chunk: Chunk) -> tuple[np.ndarray, np.ndarray]:
        rolls = chunk.roll(commands_m_s, [series.entry_m[position], series.exit_m[position]], [at_m])
        (arrived, left), share = np.moveaxis(rolls.speed_m_s > 0, 1, 0), rolls.share[:, position]
        kinds = [arrived & (share >= 1), arrived & (share <= 0), arrived, left & (share > 0) & (share < 1)]
        return np.count_nonzero(kinds, axis=-1), rolls.sums[:, 0]

    counts, sums = (np.sum(part, axis=0) for part in zip(*series.over_chunks(of_chunk), strict=True))
    (known, mean, sd), nominal = moments(sums), series.nominal.roll(commands_m_s, [at_m])
    rows = []
    for m, zone in enumerate(_zone(*counts[:3]).tolist()):
        share = probability(int(counts[3, m]), series.replicas)
        speed, time = (
            Spread(float(mean[m, q]), float(sd[m, q]), float(values[m, 0, 0]))
            for q, values in enumerate((nominal.speed_m_s, nominal.time_s))
        )
        stopped = int(series.replicas - known[m, 1])
        rows.append(Row(float(commands_m_s[m, position]), speed, time, share.value, share[1:], zone, stopped))
    return rows
