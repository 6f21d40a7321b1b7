"""The polygon of admissible modes, D_st, as a result."""

from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from hump.model import Cut, Hump, Mode, Scenario, Weather
from hump.model.scenario import scenario_or_default
from hump.modes.columns import mode_columns
from hump.modes.limits import LEAST_REPLICAS, PROBABILITIES, aimed, allowed_counts, as_mode, as_speeds, tally
from hump.modes.outline import Side, boundary_of, sides_of
from hump.modes.region import Region, regions_of
from hump.modes.verdict import entry_warning, limit_name, too_short
from hump.results import Column, ScenarioResult, Table
from hump.rolling.series import FREE, FULL, Series, series_key
from hump.text import Text

NAMED_MODES = ("fast", "slow", "slow_rational")


@dataclass(frozen=True)
class Domain(ScenarioResult):
    """D_st for the scenario's cut and weather. The named modes are None where it is empty."""

    region: Region = field(repr=False)
    nominal_region: Region = field(repr=False)  # D_det
    sides: list[Side] = field(repr=False)
    fast: Mode | None
    slow: Mode | None
    slow_rational: Mode | None
    vertices: list[Mode]
    boundary: list[Mode] = field(repr=False)
    warnings: list[Text]

    @property
    def exists(self) -> bool | None:
        """None if the series is too short to tell."""
        return self.region.exists if self.scenario.replicas >= LEAST_REPLICAS else None

    def findings(self) -> dict[str, Any]:
        region = self.region
        divided = (region.bottom <= region.divider) & (region.divider < region.top)
        return {
            "exists": self.exists,
            **{name: getattr(self, name) for name in NAMED_MODES},
            "vertices": self.vertices,
            "boundary": self.boundary,
            "sides": [{"limit": side.limit, "sd_m_s": side.typical_sd_m_s} for side in self.sides],
            "divider": _pairs(np.column_stack([region.v1, region.divider])[divided]),
            "nominal_boundary": _pairs(boundary_of(self.nominal_region)),
            "conflict": [] if region.exists else region.conflict(),
            "warnings": self.warnings,
        }

    def notes(self) -> list[Text]:
        if not self.region.exists:
            return self.warnings
        v1, bottom, top = self.region.v1, self.region.bottom.min(), self.region.top.max()
        return [
            Text("modes.exists", v1_low=v1[0], v1_high=v1[-1], v2_low=bottom, v2_high=top),
            *self.warnings,
        ]

    def tables(self) -> list[Table]:
        names = NAMED_MODES if self.region.exists else ()
        named = [Column("mode", Text("modes.mode"), [Text(f"term.{name}") for name in names])]
        named += mode_columns([getattr(self, name) for name in names])
        limits = [limit_name(self.scenario.hump, side.limit) for side in self.sides]
        sides = [
            *mode_columns(self.vertices[: len(self.sides)]),
            Column("limit", Text("modes.next_side"), limits),
            Column("sd_m_s", Text("modes.side_sd"), [side.typical_sd_m_s for side in self.sides]),
        ]
        return [Table("modes", Text("modes.named"), named), Table("sides", Text("modes.sides"), sides)]


def _pairs(points_m_s: np.ndarray) -> list[dict[str, float]]:
    return [{"v1": v1, "v2": v2} for v1, v2 in points_m_s.tolist()]


def domain(scenario: Scenario | None = None) -> Domain:
    """The modes (V1, V2) that keep every limit with V3 aimed. The scenario's own mode plays no part."""
    scenario = scenario_or_default(scenario)
    return Domain(scenario, **_parts(*series_key(scenario)))


@lru_cache(64)
def _parts(hump: Hump, cut: Cut, weather: Weather, replicas: int, seed: int) -> dict[str, Any]:
    scenario = Scenario(hump=hump, cut=cut, weather=weather, replicas=replicas, seed=seed)
    series, (region, nominal_region) = Series.of(scenario), regions_of(scenario)
    sides, warnings = sides_of(region), too_short(replicas) + _design_checks(series)
    parts: dict[str, Any] = {"region": region, "nominal_region": nominal_region, "sides": sides}
    if not region.exists:
        limits = [limit_name(hump, limit) for limit in region.conflict()]
        cause = Text("modes.empty_one" if len(limits) == 1 else "modes.empty_several", limits=limits)
        parts |= dict.fromkeys(NAMED_MODES)
        return parts | {"vertices": [], "boundary": [], "warnings": [cause, *warnings]}
    edge = [tuple(point) for point in boundary_of(region)]
    corners = [tuple(side.points_m_s[0]) for side in sides] or edge
    named = {name: tuple(getattr(region, name)) for name in NAMED_MODES}
    points = sorted({*edge, *named.values()})
    modes = dict(zip(points, whole_modes(series, np.array(points)), strict=True))
    parts |= {name: modes[point] for name, point in named.items()}
    return parts | {
        "vertices": [modes[p] for p in corners],
        "boundary": [modes[p] for p in edge],
        "warnings": warnings,
    }


def whole_modes(series: Series, v1_v2_m_s: np.ndarray) -> list[Mode]:
    """Each (V1, V2) with its aimed V3, as finite speeds."""
    commands = aimed(series, v1_v2_m_s)
    if (at_an_end := np.isin(commands[:, 2], (FULL, FREE))).any():
        commands[at_an_end] = as_speeds(commands[at_an_end], tally(series, commands[at_an_end]))
    return [as_mode(speeds) for speeds in commands]


def _design_checks(series: Series) -> list[Text]:
    commands = np.array([[FREE, FREE, FREE], [FULL, FULL, FREE], [FULL, FREE, FREE]])
    counted = tally(series, commands, series.exit_m[1:2])
    unbraked, _, held = (dict(zip(PROBABILITIES, counts, strict=True)) for counts in counted.broken.tolist())
    passing, allowed = int(counted.sums[1, 0, 1, 0]), allowed_counts(series)["entry_2"]
    failed = {
        "modes.check_stall": unbraked["stalled"],
        "modes.check_stop": passing,
        "modes.check_entry": held["entry_2"] if held["entry_2"] > allowed else 0,
    }
    warnings = [Text(key, count=count, replicas=series.replicas) for key, count in failed.items() if count]
    return warnings + entry_warning(series, int(counted.entry_1[0]))
