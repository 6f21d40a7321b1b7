"""What each view shows."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from hump.figures.compare import overlay
from hump.figures.description import Figure
from hump.figures.differences import input_differences, result_differences
from hump.figures.gallery import FIGURES, figures_for, have_groups, result_of
from hump.files.scenario.scenario_file import write_scenario
from hump.model import Scenario
from hump.results import Result
from hump.text import chosen

from ..shared import Report, Visit, reported


class View(NamedTuple):
    result: str  # a function of `hump`
    figures: Sequence[str]
    tables: Sequence[str]
    settings: Sequence[str] = ()  # fields of the scenario that matter only here


VIEWS = {
    "rolling": View(
        "roll",
        ("scatter", "dots", "histogram", "histogram-time", "scatter-time", "scatter-route"),
        ("limits", "positions", "arrival", "points"),
        ("at_m", "band_sigmas"),
    ),
    "s-curves": View("sweep", ("profile", "s-curves", "s-curves-time"), ("zones", "rows"), ("vary", "at_m")),
    "modes": View("domain", ("profile", "domain"), ("modes", "sides", "along"), ("overlay",)),
    "intervals": View(
        "group",
        ("profile", "time-distance", "intervals", "interval-map"),
        ("intervals", "best"),
        ("band_sigmas",),
    ),
}
WIDE = {"profile", "scatter", "scatter-route", "domain", "time-distance"}
PICK_A_MODE = {"domain", "interval-map"}


@reported("scenario")
def report(visit: Visit, name: Any) -> Report:
    """The roll comes first among the results, for its verdict, and the view's own comes last."""
    view = chosen(name, VIEWS)
    results = list(dict.fromkeys(["roll", view.result]))
    return _report(visit, view.figures, results, [view.result], lambda: _everything(visit))


def _everything(visit: Visit) -> Report:
    scenarios = [visit.scenario, *filter(None, [visit.pinned])]
    results = [view.result for view in VIEWS.values() if view.result != "group" or have_groups(*scenarios)]
    return _report(visit, figures_for(*scenarios), results, results)


def _report(
    visit: Visit,
    figures: Sequence[str],
    functions: Sequence[str],
    compared: Sequence[str],
    bundled: Callable[[], Report] | None = None,
) -> Report:
    scenario, pinned = visit.scenario, visit.pinned
    results: dict[str, Result] = {name: result_of(name, scenario) for name in functions}
    command, tables, files = ["figure", "all"], [], {}
    if scenario.track is not None:
        command += ["--track", str(scenario.track)]
    if scenario.aim_point_m is not None:
        command += ["--aim-point", str(scenario.aim_point_m)]
    if pinned:
        compared = [name for name in compared if name != "group" or have_groups(pinned)]
        tables = [input_differences(pinned, scenario)]
        tables += [result_differences(result_of(name, pinned), results[name]) for name in compared]
        command += ["--pinned", "pinned.toml"]
        files = {} if bundled else {"pinned.toml": write_scenario(pinned)}
    return Report(
        list(results.values()),
        lambda: (figure_of(name, scenario, pinned) for name in figures),
        tables,
        command,
        scenario,
        files,
        bundled=bundled,
    )


def figure_of(name: str, scenario: Scenario, pinned: Scenario | None) -> Figure:
    figure = FIGURES[name](scenario)
    return overlay(_pinned_figure(name, pinned), figure) if pinned and name in figures_for(pinned) else figure


@lru_cache(128)
def _pinned_figure(name: str, pinned: Scenario) -> Figure:
    return FIGURES[name](pinned)
