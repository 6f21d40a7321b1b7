"""Every figure of a scenario, by name. It is light to import, so that a name is checked before any work."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

import hump
from hump.figures.render.look import Look
from hump.files.writing import Writable
from hump.model import Scenario
from hump.model.naming import on_track
from hump.model.scenario import scenario_or_default
from hump.text import LANGUAGES, Language, check_choice

if TYPE_CHECKING:
    from hump.figures.description import Figure


_held: WeakValueDictionary[tuple[str, Scenario], Any] = WeakValueDictionary()


def result_of(function: str, scenario: Scenario) -> Any:
    """`hump.FUNCTION(scenario)`. While a caller holds it, its figures share it; nothing is kept longer."""
    if (result := _held.get((function, scenario))) is None:
        result = _held[function, scenario] = getattr(hump, function)(scenario)
    return result


def _drawer(module: str) -> Any:
    return import_module(f"hump.figures.{module}")


_DRAWN: dict[str, Callable[[Scenario], "Figure"]] = {
    "profile": lambda scenario: _drawer("yard.profile").profile(scenario),
    "plan": lambda scenario: _drawer("yard.plan").plan(scenario),
    "energy": lambda scenario: _drawer("yard.energy").energy(scenario),
    "overview": lambda scenario: _drawer("cut.overview").overview(result_of("roll", scenario)),
    "dots": lambda scenario: _drawer("cut.replicas").dots_of(result_of("roll", scenario)),
    "scatter": lambda scenario: _drawer("cut.rolling").scatter(result_of("roll", scenario)),
    "scatter-route": lambda scenario: _drawer("cut.rolling").scatter(
        result_of("roll", scenario), whole_route=True
    ),
    "scatter-time": lambda scenario: _drawer("cut.rolling").time_scatter(result_of("roll", scenario)),
    "histogram": lambda scenario: _drawer("cut.rolling").histogram(result_of("roll", scenario), "speed"),
    "histogram-time": lambda scenario: _drawer("cut.rolling").histogram(result_of("roll", scenario), "time"),
    "s-curves": lambda scenario: _drawer("cut.sweep").s_curves(result_of("sweep", scenario), "speed"),
    "s-curves-time": lambda scenario: _drawer("cut.sweep").s_curves(result_of("sweep", scenario), "time"),
    "domain": lambda scenario: _drawer("cut.admissible").of_domain(
        hump.domain(scenario), result_of("roll", scenario).mode
    ),
    "time-distance": lambda scenario: _drawer("cut.group").time_distance(result_of("group", scenario)),
    "intervals": lambda scenario: _drawer("cut.group").distributions(result_of("group", scenario)),
    "interval-map": lambda scenario: _drawer("cut.interval_map").interval_map(
        scenario, result_of("roll", scenario).mode
    ),
}


def _titled(name: str, scenario: Scenario) -> "Figure":
    figure = _DRAWN[name](scenario)
    return replace(figure, title=on_track(figure.title, scenario))


FIGURES: dict[str, Callable[[Scenario], "Figure"]] = {name: partial(_titled, name) for name in _DRAWN}
_OF_THE_GROUP = ("time-distance", "intervals", "interval-map")


def figures_for(*scenarios: Scenario) -> list[str]:
    """The names of those that every one of the scenarios has."""
    return [name for name in FIGURES if have_groups(*scenarios) or name not in _OF_THE_GROUP]


def have_groups(*scenarios: Scenario) -> bool:
    """On a yard of one track no cuts part, so there is no group of three."""
    return all(scenario.route.parting_switches for scenario in scenarios)


def save_figure(
    name: str,
    path: Writable,
    scenario: Scenario | None = None,
    *,
    lang: Language = "en",
    format: str | None = None,
    **look: Any,
) -> None:
    """Write a figure of a scenario for print, or its data.

    Parameters
    ----------
    name
        One of the names that `hump figure` takes, such as "domain". A wrong one lists them.
    path
        A path, or an open file such as an `io.BytesIO`.
    scenario
        None is `Scenario()`.
    lang
        "en" or "uk".
    format
        "pdf", "svg", "eps", "png" or "tiff", or for the data "csv" or "xlsx". With None, the file's ending
        picks it.
    **look
        `width_mm` (50 to 250), `dpi` (72 to 1200), `style` ("colour" or "bw"), `font`, `font_pt` (6 to 14)
        and `titles`.

    Examples
    --------
    >>> hump.save_figure("profile", "profile.svg", lang="uk", width_mm=85, style="bw")
    """
    check_choice(name, FIGURES, "name")
    check_choice(lang, LANGUAGES, "lang")
    scenario, chosen = scenario_or_default(scenario), Look(**look)
    _drawer("render.export").save_figure(FIGURES[name](scenario), path, lang, chosen, format)
