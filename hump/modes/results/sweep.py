"""S-curves: speed and time at one point against one command."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hump.modes.results.columns import probability_columns, spread_columns
from hump.results import Column, ScenarioResult, Table
from hump.rolling.statistics import Probability, Spread
from hump.text import Text


class Row(NamedTuple):
    command_m_s: float
    speed_m_s: Spread
    time_s: Spread
    controlled_share: float
    controlled_share_interval: tuple[float, float]
    zone: int
    stopped: int

    @property
    def controlled(self) -> Probability:
        return Probability(self.controlled_share, *self.controlled_share_interval)


class Zone(NamedTuple):
    zone: int
    from_m_s: float
    to_m_s: float


@dataclass(frozen=True)
class Sweep(ScenarioResult):
    """What `sweep` gives. Its tables are "rows" and "zones".

    Attributes
    ----------
    at_m
        The point that is looked at, in m from the crest.
    position
        The braking position whose command is varied.
    rows
        For each `command_m_s`: `speed_m_s`, `time_s`, `controlled_share` and `zone`.
    zones
        Each `zone` that occurs, `from_m_s` and `to_m_s`. In zone 1 every replica takes the full power, in
        zone 3 every one leaves at the command, and in zone 5 none is braked.
    warnings
        What limits the findings.

    Examples
    --------
    >>> [zone.zone for zone in hump.sweep().zones]
    [1, 2, 3, 4, 5]
    """

    at_m: float
    rows: list[Row] = field(repr=False)
    zones: list[Zone]  # a zone that does not occur is left out
    command_m_s: float  # the scenario's own, with `free` and `full` as the ends of the range
    reached: int  # the replicas that get to the position; the zones count no others

    @property
    def position(self) -> int:
        """The one whose command is varied."""
        return self.scenario.varied_position

    @property
    def warnings(self) -> list[Text]:
        warnings, replicas, asked = [], self.scenario.replicas, int(self.scenario.vary[1])
        if asked != self.position:
            warnings.append(
                Text("modes.varies_another", absent=asked, command=Text(f"term.v{self.position}"))
            )
        if 0 < self.reached < replicas:
            warnings.append(
                Text("modes.some_reach", count=self.reached, replicas=replicas, number=self.position)
            )
        return warnings

    def findings(self) -> dict[str, Any]:
        rows = [row._asdict() | {"probabilities": {"controlled": row.controlled}} for row in self.rows]
        own = {key: getattr(self, key) for key in ("at_m", "zones", "warnings")}
        return {"vary": f"v{self.position}", "rows": rows} | own

    def notes(self) -> list[Text]:
        command = Text(f"term.v{self.position}")
        if not self.reached:
            return [Text("modes.none_reach", command=command, number=self.position), *self.warnings]
        verdict = Text("modes.never_controlled", command=command)
        for zone, start, end in self.zones:
            if zone == 3:
                key = (
                    "modes.all_controlled"
                    if self.reached == self.scenario.replicas
                    else "modes.rest_controlled"
                )
                verdict = Text(key, command=command, start=start, end=end)
        return [verdict, *self.warnings]

    def tables(self) -> list[Table]:
        rows, label = self.rows, Text("modes.command", number=self.position)
        shares = [row.controlled for row in rows]
        columns = [
            Column("command_m_s", label, [row.command_m_s for row in rows], ".3f"),
            Column("zone", Text("modes.zone"), [row.zone for row in rows]),
            *spread_columns("speed", "m_s", [row.speed_m_s for row in rows], self.scenario.replicas),
            *spread_columns("time", "s", [row.time_s for row in rows], self.scenario.replicas),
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
