"""The Overview's blocks. Each is made only if what it depends on has changed.

A `handle` is the mark that assets/overview/handles.js lays over a plot and lets the user drag. Moving it
draws nothing again.
"""

from dataclasses import replace
from functools import lru_cache
from html import escape
from typing import Any

from hump.figures.compare import overlay
from hump.figures.cut import overview
from hump.figures.cut.replicas import categories, clouds_at, dots, dots_histogram
from hump.figures.description import Figure
from hump.figures.gallery import FIGURES, result_of
from hump.figures.render.style import PALETTE
from hump.model import Mode, Scenario
from hump.modes.results.roll import Roll
from hump.text import Language, Text, number

from ..shared import Report, Visit, reported
from ..shared.blocks import Block, markup, plot_block, stamped
from ..views.hover import tell_on_hover
from ..views.live import drawing
from ..views.verdict import verdict_block
from .strip import strip_block

_MOST_DOTS = 2000  # more would slow a slider down, and show nothing new
_FULL_PAGES = {"dots": "rolling", "dots-histogram": "rolling", "s-curve": "s-curves", "domain": "modes"}
_ON_FULL_PAGE = {"dots-histogram": "histogram", "s-curve": "s-curves"}
_WITH_A_KEY = ("dots", "domain")


@reported("overview")
def report(visit: Visit, key: object) -> Report:
    def figures() -> list[Figure]:
        present = FIGURES["overview"](visit.scenario)
        return [overlay(FIGURES["overview"](visit.pinned), present) if visit.pinned else present]

    return Report(make_figures=figures)


@drawing("overview")
def blocks(visit: Visit, roll: Roll) -> list[Block]:
    scenario, at_m = visit.scenario, overview.point_m(roll)
    look = visit.lang, visit.large, visit.pinned
    along = overview.along_curve(scenario, at_m)
    curve, curve_block = _curve(along, *look)
    modeless = scenario.replace(mode=Mode(), at_m=None, switches=None)
    domain, domain_block = _domain(modeless, *look)
    wider = overview.reaching(domain, overview.commands_in(domain, roll.mode))
    if (wider.x, wider.panels[0].y) != (domain.x, domain.panels[0].y):
        domain_block = _card(visit, wider)
    colours = {one.scenario.cut.category: PALETTE[one.colour] for one in categories(scenario)}
    carried = {"at_m": at_m}  # the edits with which a full page shows the same
    return [
        verdict_block(visit, roll),
        report(visit, None).traced(strip_block(visit, at_m)) | {"colours": colours},
        *(block | {"carried": carried} for block in _replicas(visit, at_m)),
        curve_block | {"handle": _handle(visit, curve, roll), "carried": carried | {"vary": along.vary}},
        domain_block | {"handle": _handle(visit, domain, roll)},
    ]


def _replicas(visit: Visit, at_m: float) -> list[Block]:
    """A pinned scenario is seen from the same point."""
    pinned, clouds = visit.pinned, clouds_at(visit.scenario, at_m)
    pinned_m = min(at_m, pinned.route.aim_point_m) if pinned else at_m
    beside = clouds_at(pinned, pinned_m) if pinned else []
    figures = [dots(clouds, at_m, _MOST_DOTS), dots_histogram(clouds, at_m, beside)]
    if beside:
        pale = [dots(beside, pinned_m, _MOST_DOTS), dots_histogram(beside, pinned_m, clouds)]
        figures = [
            replace(overlay(*pair), caption=pair[1].caption) for pair in zip(pale, figures, strict=True)
        ]
    return [_card(visit, figure) for figure in figures]


@lru_cache(256)
def _curve(along: Scenario, lang: Language, large: bool, pinned: Scenario | None) -> tuple[Figure, Block]:
    figure = overview.s_curve(along)
    if pinned:
        pale = overview.s_curve(overview.along_curve(pinned, min(along.at_m or 0, pinned.route.aim_point_m)))
        figure = overlay(pale, figure) if pale.commands == figure.commands else figure
    return figure, _card(Visit(lang=lang, large=large), figure)


@lru_cache(128)
def _domain(modeless: Scenario, lang: Language, large: bool, pinned: Scenario | None) -> tuple[Figure, Block]:
    figure = overview.admissible(modeless)
    if pinned:
        figure = overlay(overview.marked(overview.admissible(pinned), result_of("roll", pinned)), figure)
    return figure, _card(Visit(lang=lang, large=large), figure)


def _card(visit: Visit, figure: Figure) -> Block:
    """A small plot whose title leads to its full page. It has no zoom, since a drag moves the mode."""
    name, page = figure.name, _FULL_PAGES[figure.name]
    if name == "domain":
        figure = replace(figure, title=Text("overview.domain"), caption="")
    block = plot_block(visit, figure, compact=True)
    tell_on_hover(block, figure)
    for trace in block["plot"]["data"] if name == "dots" else ():
        if trace["mode"] == "markers":  # left to assets/overview/dots.js
            trace |= {"mode": "none", "meta": {"dots": trace.pop("marker")}}
    more = escape(visit.say(Text("overview.more", page=Text(f"page_view.{page}"))))
    link = (
        f'<a href="?page={page}" class="onward" data-leads-to="{_ON_FULL_PAGE.get(name, name)}" '
        f'title="{more}" aria-label="{more}"></a>'
    )
    head = f"<h2>{markup(figure.title, visit.lang)}</h2>{link}"
    return stamped(block | {"head": head, "key": block["key"] if name in _WITH_A_KEY else ""})


def _handle(visit: Visit, figure: Figure, roll: Roll) -> dict[str, Any] | None:
    if not (at := overview.commands_in(figure, roll.mode)):
        return None
    commands = zip(figure.commands, at, strict=True)
    spoken = [Text("overview.command", number=position, speed=speed) for position, speed in commands]
    return {
        "fields": [f"v{position}" for position in figure.commands],
        "at": at,
        "label": visit.say(Text(f"overview.handle_{figure.name}")),
        "spoken": "; ".join(map(visit.say, spoken)),
        "tag": "; ".join(number(speed, visit.lang, ".2f") for speed in at),
        "breaks": roll.verdict == "not_admissible",
    }
