"""The admissible modes, D_st: a polygon, or on a route without position 1 or 2 an interval or a verdict."""

from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hump.model import Mode
from hump.modes.bounds import as_v1_v2
from hump.modes.limits import LEAST_REPLICAS, STEP_M_S, Outright, limits_on
from hump.modes.outline import End, Side, boundary_of
from hump.modes.over_seeds import Ranged
from hump.modes.region import Region
from hump.modes.results.columns import (
    in_files_only,
    known_digits,
    mode_columns,
    outright_text,
    probability_digits,
    ranged_text,
    spread_columns,
)
from hump.modes.verdict import limit_name
from hump.results import Column, ScenarioResult, Table
from hump.rolling.statistics import Probability, Spread
from hump.text import Text

NAMED_MODES = ("fast", "slow", "slow_rational")


class Outcome(NamedTuple):
    """What one mode leads to, with V3 aimed."""

    mode: Mode
    window_m: Spread
    probabilities: dict[str, Probability]  # by limit


@dataclass(frozen=True)
class Domain(ScenarioResult):
    """What `domain` gives: a polygon of modes, or an interval if the route lacks position 1 or 2.

    Its tables are "modes" and "sides", and without a polygon "along".

    Attributes
    ----------
    exists
        Whether any mode is admissible. None if there are too few replicas to tell.
    fast, slow, slow_rational
        The named modes, which can go straight into a scenario. None if no mode is admissible.
    vertices
        The modes at the corners.
    boundary
        Modes all along the edge.
    warnings
        What limits the findings, and the checks that the route's design fails.

    Examples
    --------
    >>> result = hump.domain(hump.Scenario(cut=hump.Cut(category="L")))
    >>> result.exists, result.fast.v2 > result.slow.v2
    (True, True)
    """

    region: Region = field(repr=False)
    nominal_region: Region = field(repr=False)  # D_det
    warnings: list[Text]
    fast: Mode | None = None
    slow: Mode | None = None
    slow_rational: Mode | None = None
    vertices: list[Mode] = field(default_factory=list)
    boundary: list[Mode] = field(default_factory=list, repr=False)
    # By named mode and position: where another seed's command falls, and those that are `free` or `full`.
    ranges: dict[str, dict[int, Ranged]] = field(default_factory=dict, repr=False)
    outright: dict[str, dict[int, Outright]] = field(default_factory=dict, repr=False)
    sides: list[Side] = field(default_factory=list, repr=False)  # of a polygon
    ends: list[End] = field(default_factory=list, repr=False)  # of an interval
    # Without a polygon: over the whole range of the one command, or for the one mode that there is.
    along: list[Outcome] = field(default_factory=list, repr=False)

    @property
    def exists(self) -> bool | None:
        """None if the series is too short to tell."""
        return self.region.exists if self.scenario.replicas >= LEAST_REPLICAS else None

    @property
    def _limits(self) -> list[tuple[str, float, float]]:
        """What makes each side or end, its sd from seed to seed, and how far off another seed's may fall."""
        found = [(side.limit, side.typical_sd_m_s, side.sigmas) for side in self.sides]
        found += [(end.limit, end.sd_m_s, end.sigmas) for end in self.ends]
        return [(limit, sd_m_s, sd_m_s * sigmas) for limit, sd_m_s, sigmas in found]

    def findings(self) -> dict[str, Any]:
        region = self.region
        divided = (region.bottom <= region.divider) & (region.divider < region.top)
        return {
            "exists": self.exists,
            **{name: getattr(self, name) for name in NAMED_MODES},
            "vertices": self.vertices,
            "boundary": self.boundary,
            "sides": [
                dict(zip(("limit", "sd_m_s", "reach_m_s"), side, strict=True)) for side in self._limits
            ],
            "ranges": {name: {f"v{n}": one for n, one in own.items()} for name, own in self.ranges.items()},
            "divider": self._pairs(as_v1_v2(region.along, region.v1, region.divider)[divided]),
            "nominal_boundary": self._pairs(boundary_of(self.nominal_region)),
            "along": self.along,
            "conflict": [] if region.exists else region.conflict(),
            "warnings": self.warnings,
        }

    def _pairs(self, points_m_s: np.ndarray) -> list[dict[str, object]]:
        first, second, _ = self.scenario.route.retarders
        return [{"v1": first and v1, "v2": second and v2} for v1, v2 in points_m_s.tolist()]

    def notes(self) -> list[Text]:
        if not self.region.exists:
            return self.warnings
        v1, bottom, top = self.region.v1, self.region.bottom.min(), self.region.top.max()
        upper, track = self.scenario.route.upper_positions, self.scenario.track_number
        if len(upper) == 2:
            verdict = Text("modes.exists", v1_low=v1[0], v1_high=v1[-1], v2_low=bottom, v2_high=top)
        elif upper:
            values = {"command": Text(f"term.v{upper[0]}"), "absent": 3 - upper[0], "track": track}
            verdict = Text("modes.interval_exists", low=bottom, high=top, **values)
        else:
            verdict = Text("modes.only_position_3", track=track)
        lowest_m_s = {number: min(getattr(mode, f"v{number}") for mode in self.boundary) for number in upper}
        crawls = [Text("modes.crawl", number=number) for number in upper if lowest_m_s[number] <= STEP_M_S]
        return [verdict, *crawls, *self.warnings]

    def tables(self) -> list[Table]:
        route = self.scenario.route
        names = NAMED_MODES[: 3 if route.upper_positions else 1] if self.region.exists else ()
        named = [Column("mode", Text("modes.mode"), [Text(f"term.{name}") for name in names])]
        columns = mode_columns([getattr(self, name) for name in names], route.positions)
        for number, column in zip(route.positions, columns, strict=True):
            named.append(replace(column, shown=[self._command_in_words(name, number) for name in names]))
        tables = [Table("modes", Text("modes.named"), named)]
        tables += [self._sides_table()] if route.upper_positions else []
        return tables + ([self._along_table()] if self.along else [])

    def _command_in_words(self, name: str, number: int) -> Text:
        word = self.outright[name].get(number)
        return outright_text(word) if word else ranged_text(self.ranges[name][number])

    def _sides_table(self) -> Table:
        route = self.scenario.route
        title, limit = Text("modes.sides"), Text("modes.next_side")
        if len(route.upper_positions) < 2:
            title, limit = Text("modes.ends"), Text("modes.end_limit")
        corners = [self.slow, self.fast] if self.ends else [*self.vertices[: len(self.sides)]]
        sds_m_s = [sd_m_s for _, sd_m_s, _ in self._limits]
        columns = [
            *mode_columns(corners, route.upper_positions, known_digits(sds_m_s, 2)),
            *in_files_only(mode_columns(corners, [3])),
            Column("limit", limit, [limit_name(route, name) for name, *_ in self._limits]),
            Column("sd_m_s", Text("modes.side_sd"), sds_m_s, in_files_only=True),
            Column("reach_m_s", Text("modes.side_reach"), [reach_m_s for *_, reach_m_s in self._limits]),
        ]
        return Table("sides", title, columns)

    def _along_table(self) -> Table:
        route, rows = self.scenario.route, self.along
        columns = mode_columns([row.mode for row in rows], route.positions)
        columns += spread_columns("window", "m", [row.window_m for row in rows], self.scenario.replicas)[:2]
        for limit in limits_on(route):
            label = Text("modes.probability_of", event=limit_name(route, limit))
            shares = [row.probabilities[limit] for row in rows]
            columns.append(
                Column(f"p_{limit}", label, [share.value for share in shares], probability_digits(shares))
            )
        return Table("along", Text("modes.along"), columns)
