"""What the Design check page does."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, html, no_update
from dash.development.base_component import Component

import hump
from hump.design.settings import DesignSettings
from hump.text import InputError, Text

from ..shared import SCENARIO, Report, Visit, address, callback, options_of, reported, static_notes
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from ..shared.reports import key_parts
from .form import TYPED, design_report, refusal, settings_of
from .layout import RUN, TRACK, WORST, track_options

_WORKING = ("height", "power", "margin", "rolls", "capacity", "symbols", "settings")


@callback(
    Output("check-heading", "children"),
    Output(TRACK, "data"),
    Output(TRACK, "value"),
    Input(SCENARIO, "data"),
    State(TRACK, "value"),
)
def follow_the_hump(visit: Visit, _: object, track: object) -> tuple[Component, list[dict[str, str]], Any]:
    options = track_options(visit)
    heading = mounted(hump_heading(visit, Text("design_page.check")))
    return heading, options_of(visit, options), no_update if track in list(options) else WORST


def _is_of(checked: "hump.DesignCheck | None", visit: Visit, settings: DesignSettings) -> bool:
    return checked is not None and (checked.hump, checked.settings) == (visit.scenario.hump, settings)


@callback(Output("check-state", "children"), Input(SCENARIO, "data"), TYPED, State(RUN.done, "data"))
def start(visit: Visit, _: object, typed: dict[str, Any], job: object) -> Component | None:
    """Even with nothing to compute, for a run with other settings may be on its way."""
    try:
        settings = settings_of(typed)
    except InputError as error:
        return static_notes(visit, [Text("design_page.cannot_check", reason=refusal(error))], False)
    yard, last = visit.scenario.hump, RUN.finished(job)
    kept = last if _is_of(last, visit, settings) else None
    RUN.start(
        lambda progress: kept or hump.check_design(yard, progress=progress, **settings.to_dict()),
        keep_last=True,
    )
    return None


@callback(Output("check-out", "className"), Input(SCENARIO, "data"), Input(RUN.done, "data"), TYPED)
def fade(visit: Visit, _: object, job: object, typed: dict[str, Any]) -> str:
    try:
        is_current = _is_of(RUN.finished(job), visit, settings_of(typed))
    except InputError:
        is_current = False
    return "cards" if is_current else "cards outdated"


@reported("check")
def report(visit: Visit, key: object) -> Report:
    job, typed = key_parts(key, 2)
    checked: hump.DesignCheck = RUN.result(job)
    track = next((track for track in checked.routes if str(track) == typed), None)
    command = ["check", "--track", str(track)] if track else ["check"]
    return design_report(replace(checked, track=track), checked.hump, checked.settings, command)


@callback(Output("check-out", "children"), Input(RUN.done, "data"), Input(TRACK, "value"))
def show(visit: Visit, job: object, track: object) -> list[Component]:
    if not (checked := RUN.finished(job)):
        return []
    shown = report(visit, [job, track])
    names = list(shown.report.figures)
    ways_on = [
        html.A(visit.say(Text(f"design_page.to_{page}")), href=address(page, ""), className="button")
        for page in ("hump", "optimise")
    ]
    return [
        shown.notes(checked.holds),
        *shown.plots(names[:2]),
        shown.table("checks"),
        html.Div(ways_on, className="row wide"),
        shown.downloads(),
        *shown.plots(names[2:]),
        *map(shown.table, ("routes", "intervals", *_WORKING)),
    ]
