"""S-curves: speed and time at one point against one command, on the same replicas throughout."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from hump.model import Scenario
from hump.model.scenario import scenario_or_default
from hump.modes.bounds import is_tied_to_position_3
from hump.modes.columns import probability_columns, spread_columns
from hump.modes.limits import STEP_M_S, aimed, commands_of, event, round_down, round_up
from hump.results import Column, ScenarioResult, Table
from hump.rolling.series import FREE, Chunk, Series
from hump.rolling.statistics import Probability, Spread, moments, probability
from hump.text import Text

_ROWS = 49
_PLATEAU_M_S = 0.5  # how much of zones 1 and 5 is shown


class Row(NamedTuple):
    command_m_s: float
    speed_m_s: Spread
    time_s: Spread
    controlled_share: float
    controlled_share_interval: tuple[float, float]
    zone: int
    stopped: int


class Zone(NamedTuple):
    zone: int
    from_m_s: float
    to_m_s: float


@dataclass(frozen=True)
class Sweep(ScenarioResult):
    at_m: float
    rows: list[Row] = field(repr=False)
    zones: list[Zone]  # a zone that does not occur is left out
    command_m_s: float  # the scenario's own, with `free` and `full` as the ends of the range
    reached: int  # the replicas that get to the position; the zones count no others

    def findings(self) -> dict[str, Any]:
        return {"vary": self.scenario.vary} | {key: getattr(self, key) for key in ("at_m", "rows", "zones")}

    def notes(self) -> list[Text]:
        command = Text(f"term.{self.scenario.vary}")
        replicas, position = self.scenario.replicas, int(self.scenario.vary[1])
        if not self.reached:
            return [Text("modes.none_reach", command=command, number=position)]
        verdict = Text("modes.never_controlled", command=command)
        for zone, start, end in self.zones:
            if zone == 3:
                key = "modes.all_controlled" if self.reached == replicas else "modes.rest_controlled"
                verdict = Text(key, command=command, start=start, end=end)
        if self.reached == replicas:
            return [verdict]
        return [verdict, Text("modes.some_reach", count=self.reached, replicas=replicas, number=position)]

    def tables(self) -> list[Table]:
        rows, label = self.rows, Text("modes.command", number=int(self.scenario.vary[1]))
        shares = [Probability(row.controlled_share, *row.controlled_share_interval) for row in rows]
        columns = [
            Column("command_m_s", label, [row.command_m_s for row in rows], ".3f"),
            Column("zone", Text("modes.zone"), [row.zone for row in rows]),
            *spread_columns("speed", "m_s", [row.speed_m_s for row in rows]),
            *spread_columns("time", "s", [row.time_s for row in rows]),
            *probability_columns("controlled_share", Text("modes.controlled_share"), shares),
            Column("stopped", Text("modes.stopped"), [row.stopped for row in rows]),
        ]
        zones = [
            Column("zone", Text("modes.zone"), [Text(f"modes.zone_{zone.zone}") for zone in self.zones]),
            Column("from_m_s", Text("modes.zone_from"), [zone.from_m_s for zone in self.zones]),
            Column("to_m_s", Text("modes.zone_to"), [zone.to_m_s for zone in self.zones]),
        ]
        return [
            Table("rows", Text("modes.sweep", at=self.at_m), columns),
            Table("zones", Text("modes.zones"), zones),
        ]


def sweep(scenario: Scenario | None = None) -> Sweep:
    """Vary the command `scenario.vary`, and look at `scenario.at_m` or else the next position's entry."""
    scenario = scenario_or_default(scenario)
    series, position = Series.of(scenario), int(scenario.vary[1]) - 1
    at_m = float(series.entry_m[position + 1]) if scenario.at_m is None else scenario.at_m
    present = commands_of(series, scenario.mode)
    arrived = series.roll(present, [series.entry_m[position]]).speed_m_s[0, 0] > 0
    zones = _zones(series, present, position, arrived)
    own_m_s = zones[-1].from_m_s if present[position] == FREE else present[position] or zones[0].to_m_s
    middles = [(zone.from_m_s + zone.to_m_s) / 2 for zone in zones]
    speeds_m_s = np.unique(np.r_[np.linspace(zones[0].from_m_s, zones[-1].to_m_s, _ROWS), middles].round(3))
    commands = np.tile(present, (len(speeds_m_s), 1))
    commands[:, position] = speeds_m_s
    if scenario.mode.v3 == "aim" and (at_m > series.entry_m[2] or is_tied_to_position_3(series)):
        commands = aimed(series, commands[:, :2])
    rows = _rows(series, commands, position, at_m)
    return Sweep(scenario, at_m, rows, zones, float(own_m_s), int(arrived.sum()))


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


def _rows(series: Series, commands_m_s: np.ndarray, position: int, at_m: float) -> list[Row]:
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
