"""The rules on gradients [N]. They go by the profile's rows: a vertical curve counts as a sharp break."""

import math
from typing import NamedTuple

from hump.design.settings import CheckName, DesignSettings
from hump.model import Route
from hump.model.elements import Slope

_TOUCHING_M = 1e-6


class Rule(NamedTuple):
    """A limit on the gradients of some of a route's rows."""

    name: CheckName
    rows: list[Slope]
    limit_permille: float
    at_most: bool
    rise_permille: float = 0.0  # that of the approach, which counts with the row at the crest

    @property
    def worst(self) -> Slope:
        return (max if self.at_most else min)(self.rows, key=lambda row: row.gradient_permille)

    @property
    def value_permille(self) -> float:
        return round(self.worst.gradient_permille + self.rise_permille, 9)


def spans_m(route: Route) -> dict[Slope, tuple[float, float]]:
    """Where each row holds. The first and the last run on without end."""
    breaks_m = [-math.inf, *(row.from_m for row in route.profile[1:]), math.inf]
    return {row: (breaks_m[place], breaks_m[place + 1]) for place, row in enumerate(route.profile)}


def past_the_crest(route: Route) -> list[Slope]:
    """The rows that lie mostly past it. Under a rounded crest the approach's row runs a few metres on."""
    return [row for row, (from_m, to_m) in spans_m(route).items() if to_m > -from_m or to_m == math.inf]


def rules(route: Route, settings: DesignSettings) -> list[Rule]:
    """Those that the route has any rows for."""
    spans, descent = spans_m(route), past_the_crest(route)

    def between(start_m: float, end_m: float) -> list[Slope]:
        return [row for row, (a, b) in spans.items() if min(b, end_m) - max(a, start_m) > _TOUCHING_M]

    upper = [route.positions[number] for number in route.upper_positions]
    under = [row for position in upper for row in between(position.from_m, position.to_m)]
    area_from_m = upper[-1].to_m + settings.switching_area_from_m if upper else math.inf
    area = between(area_from_m, route.retarders[2].from_m)
    rises = [-row.gradient_permille for row in spans if row not in descent and row.gradient_permille < 0]
    falling = [row for row in descent if row.gradient_permille > 0]
    found = [
        Rule("steepest", list(spans), settings.steepest_permille, True),
        Rule("under_positions", under, settings.under_positions_permille, False),
        Rule("switching_area", area, settings.switching_area_permille, True),
        Rule("crest", falling[:1], settings.crest_permille, True, rises[-1] if rises else 0.0),
        Rule("counter_slope", descent, 0.0 - settings.counter_slope_permille, False),
    ]
    return [rule for rule in found if rule.rows]
