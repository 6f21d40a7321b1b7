"""Each study's options, its levels on a given hump, and what it refuses. Nothing heavy is loaded here."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from hump.model import Hump, Scenario
from hump.model.train import DEFAULT_CUT_WAGONS
from hump.model.value import Check, Value, Within
from hump.studies import published
from hump.studies.factors import FACTORS, RESPONSES, scenario_at
from hump.studies.places import most_wagons, varied_switches
from hump.studies.plans import Plan, best_generators, largest_fraction
from hump.text import InputError, Text, about_field, check_choice, chosen, quoted

MAX_FACTORS, MAX_LEVELS, MAX_POINTS = 8, 15, 1000
MAX_ROLLS, MAX_BROWSER_ROLLS = 20_000_000_000, 1_000_000_000  # of one wagon under one mode
ROUTE = ("track", "aim_point_m")
CONDITIONS = ("hump", "weather", "replicas", "seed", *ROUTE)
HALVINGS = 3  # of the gap between two humping speeds in which the risk passes its limit
USUAL_SPEEDS_M_S = (1.4, 1.8, 2.2, 2.6, 3.0)
_LEAST_REPLICAS = 30  # Pearson's test needs four bins of five
_TRIED_MODES = 300  # about as many as choosing one cut's mode, or finding its region, rolls

Runs = Annotated[int, Within(2, 100, whole=True)]
Trains = Annotated[int, Within(2, 200, whole=True)]


def conditions_of(scenario: Scenario) -> Scenario:
    """Only what every study takes from a scenario."""
    return Scenario(**{key: getattr(scenario, key) for key in CONDITIONS})


def _needs_replicas(scenario: Scenario) -> None:
    if scenario.replicas < _LEAST_REPLICAS:
        reason = Text("study_input.few_replicas", value=scenario.replicas, least=_LEAST_REPLICAS)
        raise InputError(reason, ("replicas",))


def _needs_wagons(hump: Hump, count: int, track: int, aim_point_m: float | None = None) -> None:
    if most_wagons(hump.route(track, aim_point_m), count) < count:
        raise InputError(Text("study_input.short_route", track=track, count=count))


@dataclass(frozen=True)
class _Levels(Check):
    """Distinct levels, from a list or from text with spaces or semicolons between them."""

    each: Any

    def __call__(self, value: Any) -> tuple[Any, ...]:
        given = re.findall(r"[^\s;]+", re.sub(r",\s", " ", value)) if isinstance(value, str) else value
        if not isinstance(given, Iterable):
            given = [given]
        levels = [self.each(level) for level, _ in zip(given, range(MAX_LEVELS + 1), strict=False)]
        if not 2 <= len(levels) <= MAX_LEVELS:
            raise InputError(Text("study_input.level_count", most=MAX_LEVELS))
        if twice := [level for level in levels if levels.count(level) > 1]:
            raise InputError(Text("study_input.twice", value=twice[0]))
        return tuple(levels if any(isinstance(level, str) for level in levels) else sorted(levels))


class StudySettings(Value):
    uses_cut: ClassVar[bool] = False  # whether the scenario's cut and mode count, or the study sets its own
    uses_route: ClassVar[bool] = True  # whether its track and aim point count

    def rolls(self, scenario: Scenario) -> int:
        """About how much work it is. Raises `InputError` if it cannot run on this scenario."""
        raise NotImplementedError


class SpeedScatter(StudySettings):
    runs: Runs = 10

    def plan(self, scenario: Scenario) -> Plan:
        _needs_wagons(scenario.hump, 3, scenario.track_number, scenario.aim_point_m)
        route, distances_m = scenario.route, published.SCATTER_DISTANCES_M
        if distances_m[-1] > route.aim_point_m:
            scale = route.positions[3].to_m / distances_m[-1]
            distances_m = tuple(round(scale * at_m, 2) for at_m in distances_m)
        return Plan((("L", "S", "T"), (1, 3, 5) if most_wagons(route, 5) == 5 else (1, 2, 3), distances_m))

    def rolls(self, scenario: Scenario) -> int:
        _needs_replicas(scenario)
        return 3 * sum(self.plan(scenario).levels[1]) * self.runs * scenario.replicas


class FiveZones(StudySettings):
    runs: Runs = 10

    def rolls(self, scenario: Scenario) -> int:
        _needs_replicas(scenario)
        _needs_wagons(scenario.hump, 1, scenario.track_number, scenario.aim_point_m)
        return 100 * self.runs * scenario.replicas


class Intervals(StudySettings):
    runs: Runs = 10
    replicas: Annotated[int, Within(_LEAST_REPLICAS, 100_000, whole=True)] = 300  # [P]

    def plan(self, scenario: Scenario) -> Plan:
        _needs_wagons(scenario.hump, 3, scenario.track_number, scenario.aim_point_m)
        last_three = varied_switches(scenario.route)[-3:]
        if len(last_three) < 2:
            raise InputError(Text("study_input.one_switch", track=scenario.track_number))
        switches = (last_three[0], last_three[-1])
        # The upper level of the wind is illegible in the paper, and it gives no generators: both are [A].
        levels = ((1, 3), ("tank", "gondola"), ("L", "T"), switches, switches, (0.0, 5.0), (-10.0, 35.0))
        return Plan(levels, ((0, 1, 2, 3), (0, 1, 3, 4)))

    def rolls(self, scenario: Scenario) -> int:
        return 20 * self.plan(scenario).size * self.runs * self.replicas


class Flow(StudySettings):
    uses_route: ClassVar[bool] = False
    trains: Trains = 4
    cuts: Annotated[int, Within(2, 100, whole=True)] = 20
    longest: Annotated[int, Within(1, DEFAULT_CUT_WAGONS, whole=True)] = DEFAULT_CUT_WAGONS  # cut, in wagons

    def rolls(self, scenario: Scenario) -> int:
        for track in scenario.hump.track_numbers:
            _needs_wagons(scenario.hump, 1, track)
        return 2 * self.trains * self.cuts * _TRIED_MODES * scenario.replicas


class HumpingSpeed(Flow):
    trains: Trains = 5
    speeds: Annotated[tuple[float, ...], _Levels(Hump.limits("humping_speed_m_s"))] = USUAL_SPEEDS_M_S
    risk: Annotated[float, Within(0.00001, 0.5)] = 0.001

    def rolls(self, scenario: Scenario) -> int:
        return super().rolls(scenario) * (len(self.speeds) + HALVINGS)


class Sensitivity(StudySettings):
    uses_cut: ClassVar[bool] = True
    runs: Runs = 10
    samples: Annotated[int, Within(64, 2**18, whole=True)] = 4096

    @field_validator("samples")
    @classmethod
    def _power_of_two(cls, samples: int) -> int:
        if samples.bit_count() > 1:
            below = 2 ** (samples.bit_length() - 1)
            raise InputError(Text("study_input.power_of_two", value=samples, below=below, above=2 * below))
        return samples

    def rolls(self, scenario: Scenario) -> int:
        return scenario.cut.wagons * (12 * self.runs * self.samples + _TRIED_MODES * scenario.replicas)


class Custom(StudySettings):
    uses_cut: ClassVar[bool] = True
    factors: dict[str, tuple[Any, ...]] = Field(
        {name: FACTORS[name].example for name in ("category", "wind")}
    )
    response: Literal[RESPONSES] = "time-sd"  # type: ignore[valid-type]
    fraction: Annotated[int, Within(0, largest_fraction(MAX_FACTORS), whole=True)] = 0
    runs: Runs = 5

    @field_validator("factors", mode="before")
    @classmethod
    def _known_factors(cls, given: Any) -> dict[str, tuple[Any, ...]]:
        if not isinstance(given, Mapping):
            raise InputError(Text("input.not_table", value=quoted(given)))
        if not 1 <= len(given) <= MAX_FACTORS:
            raise InputError(Text("study_input.factor_count", most=MAX_FACTORS))
        factors = {}
        for name, levels in given.items():
            check_choice(name, FACTORS)
            with about_field(name):
                factors[name] = _Levels(FACTORS[name].check)(levels)
        if {"category", "mass"} <= set(factors):
            raise InputError(Text("study_input.category_and_mass"))
        return factors

    @model_validator(mode="after")
    def _plan_exists(self) -> Self:
        count = len(self.factors)
        if self.fraction and any(len(levels) > 2 for levels in self.factors.values()):
            raise InputError(Text("study_input.two_levels"), ("fraction",))
        if self.fraction > largest_fraction(count):
            reason = Text("study_input.small_fraction", count=count, most=largest_fraction(count))
            raise InputError(reason, ("fraction",))
        if self.plan.size > MAX_POINTS:
            raise InputError(
                Text("study_input.many_points", count=self.plan.size, most=MAX_POINTS), ("factors",)
            )
        return self

    @property
    def plan(self) -> Plan:
        return Plan(tuple(self.factors.values()), best_generators(len(self.factors), self.fraction))

    def scenarios(self, scenario: Scenario) -> list[Scenario]:
        """One for each point of the plan."""
        points = [dict(zip(self.factors, point, strict=True)) for point in self.plan.points]
        alone = [{name: level} for name, levels in self.factors.items() for level in levels]
        found = []
        for levels in alone + points:  # alone first, so that an error blames one factor if it can
            with about_field("factors", *(levels if len(levels) == 1 else ())):
                found.append(scenario_at(scenario, levels))
        return found[len(alone) :]

    def rolls(self, scenario: Scenario) -> int:
        if self.response.endswith("-sd"):
            _needs_replicas(scenario)
        if self.response == "region-area" and len(scenario.route.upper_positions) < 2:
            raise InputError(Text("study_input.no_area", track=scenario.track_number), ("response",))
        if self.response in ("interval", "p-non-separation") and not scenario.route.parting_switches:
            raise InputError(Text("yard.nothing_parts"), ("response",))
        modes = _TRIED_MODES if self.response == "region-area" else 3
        wagons = sum(point.cut.wagons for point in self.scenarios(scenario))
        return wagons * modes * self.runs * scenario.replicas


STUDIES: dict[str, type[StudySettings]] = {
    "speed-scatter": SpeedScatter,
    "five-zones": FiveZones,
    "intervals": Intervals,
    "retarder-intervals": Flow,
    "sensitivity": Sensitivity,
    "humping-speed": HumpingSpeed,
    "custom": Custom,
}


def checked(
    name: str, scenario: Scenario, given: Mapping[str, Any], most_rolls: int = MAX_ROLLS
) -> StudySettings:
    """The study's options, if it can run with them on this scenario."""
    options = chosen(name, STUDIES, "study")(**given)
    if (rolls := options.rolls(scenario)) > most_rolls:
        raise InputError(Text("study_input.too_large", count=rolls // 10**6 + 1, most=most_rolls // 10**6))
    return options
