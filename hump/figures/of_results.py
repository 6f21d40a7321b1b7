"""Which figures each kind of result has. A new result class joins by a line in `_FIGURES`."""

from collections.abc import Callable
from functools import partial
from pkgutil import resolve_name

from hump.figures.description import Figure
from hump.figures.gallery import FIGURES, figures_for
from hump.results import Result, ScenarioResult
from hump.text import InputError, Text, chosen

_OF_THE_ROUTE = ("profile", "plan", "energy")
# By the class's name, so that nothing is imported for one result's sake that only another needs.
# Either names from the gallery, or the function that lists the result's figures. The main one comes first.
_FIGURES: dict[str, tuple[str, ...] | str] = {
    "Roll": (
        "scatter",
        "dots",
        "scatter-time",
        "histogram",
        "histogram-time",
        "scatter-route",
        "overview",
        *_OF_THE_ROUTE,
    ),
    "Sweep": ("s-curves", "s-curves-time", *_OF_THE_ROUTE),
    "Domain": ("domain", *_OF_THE_ROUTE),
    "Group": ("time-distance", "intervals", "interval-map", *_OF_THE_ROUTE),
    "Plan": "hump.figures.train:plan_figures",
    "Study": "hump.figures.studies.gallery:study_figures",
    "StationResult": "hump.figures.station:station_figures",
    "DesignCheck": "hump.figures.design.check:check_figures",
    "OptimisedProfile": "hump.figures.design.optimised:optimised_figures",
    "Calibration": "hump.figures.calibration:calibration_figures",
    "Simulation": "hump.figures.humping.gallery:simulation_figures",
}


def drawn_by(kind: type[Result]) -> tuple[str, ...] | str:
    """The line of the class, or of the nearest class that it is made from."""
    return next((_FIGURES[base.__name__] for base in kind.__mro__ if base.__name__ in _FIGURES), ())


def figures_of(result: Result) -> list[Figure]:
    """All of them, the main one first."""
    return [draw() for draw in _drawers(result).values()]


def figure_of(result: Result, name: str | None) -> Figure:
    """The figure of that name, or the main one."""
    if not (drawers := _drawers(result)):
        raise InputError(Text("notebook.no_figures"))
    return chosen(next(iter(drawers)) if name is None else name, drawers, "name")()


def _drawers(result: Result) -> dict[str, Callable[[], Figure]]:
    line = drawn_by(type(result))
    if isinstance(line, str):
        return {figure.name: partial(_itself, figure) for figure in resolve_name(line)(result)}
    if not isinstance(result, ScenarioResult):
        return {}
    possible = figures_for(result.scenario)
    return {name: partial(FIGURES[name], result.scenario) for name in line if name in possible}


def _itself(figure: Figure) -> Figure:
    return figure
