"""Every check of one route."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from hump.design import risks
from hump.design.energy import Energy, height_m, required_height_m, to_design_point
from hump.design.gradients import rules
from hump.design.margin import Margin, ThreeWagons
from hump.design.power import Braking, brakings
from hump.design.settings import CHECKS
from hump.design.yard import Yard
from hump.model import Route
from hump.rolling.statistics import Probability


class Check(NamedTuple):
    name: str
    track: int
    holds: bool
    value: float
    limit: float
    at_most: bool  # or else the limit is the least
    unit: str
    risk: Probability | None = None  # the share of real wagons that fail; None for a rule on gradients

    @property
    def spare(self) -> float:
        """How far the value is inside its limit; for one that is not known, infinitely far either way."""
        spare = self.limit - self.value if self.at_most else self.value - self.limit
        return (math.inf if self.holds else -math.inf) if math.isnan(spare) else spare


def compared(name: str, track: int, value: float, limit: float, at_most: bool, unit: str) -> Check:
    holds = value <= limit if at_most else value >= limit
    return Check(name, track, bool(holds), float(value), float(limit), at_most, unit)


class CheckedRoute(NamedTuple):
    height_m: float
    required_height_m: float
    energy: Energy  # of the very bad runner
    brakings: list[Braking]
    margin: Margin
    checks: dict[str, Check]


def power_checks(route: Route, track: int, case: Braking) -> Iterator[Check]:
    """A retarder that is out changes only the entries after it."""
    ending = "_one_out" if case.out else ""
    for number, position in route.positions.items():
        if number > (case.out or 0):
            speeds_m_s = case.entries_m_s[number - 1], position.max_entry_speed_m_s
            yield compared(f"entry_{number}{ending}", track, *speeds_m_s, True, "m_s")
    if route.upper_positions:
        yield compared(f"stop{ending}", track, case.power_m, case.needed_m, False, "m")


def checked_route(yard: Yard, track: int) -> CheckedRoute:
    route, energy, cases = yard.route(track), to_design_point(yard, track), brakings(yard, track)
    own_m, required_m = height_m(yard, track), required_height_m(yard, track, energy)
    arrives, short = bool(energy.left_m.min() >= 0), risks.falling_short(yard, track)
    found = [Check("height", track, arrives, own_m, required_m, False, "m", short)]
    for case, shares in zip(cases, risks.overrunning(yard, track, cases), strict=True):
        found += [
            check._replace(risk=shares[check.name.removesuffix("_one_out")])
            for check in power_checks(route, track, case)
        ]
    found += [
        compared(rule.name, track, rule.value_permille, rule.limit_permille, rule.at_most, "permille")
        for rule in rules(route, yard.settings)
    ]
    margin = ThreeWagons(yard, track).best()
    if margin.wagons.elements:
        check = compared("margin", track, margin.smallest_s, yard.settings.least_margin_s, False, "s")
        found.append(check._replace(risk=risks.real_non_separation(yard, track)))
    return CheckedRoute(own_m, required_m, energy, cases, margin, worst_of(found))


def worst_of(checks: list[Check]) -> dict[str, Check]:
    """Of each name the one with least to spare, the first among equals, in the order of `CHECKS`."""
    by_name = {name: [check for check in checks if check.name == name] for name in CHECKS}
    return {
        name: min(own, key=lambda check: (check.holds, check.spare)) for name, own in by_name.items() if own
    }
