"""Frozen, validated values, and the published tables."""

from hump.model.assumptions import Assumptions
from hump.model.cut import Consist, Cut, Wagon, design_runner, geometry
from hump.model.hump import Hump, example_hump
from hump.model.route import Route
from hump.model.scenario import Mode, Scenario, Weather

__all__ = [
    "Assumptions",
    "Consist",
    "Cut",
    "Hump",
    "Mode",
    "Route",
    "Scenario",
    "Wagon",
    "Weather",
    "design_runner",
    "example_hump",
    "geometry",
]
