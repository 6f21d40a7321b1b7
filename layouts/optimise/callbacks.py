"""What the Optimiser page does."""

from dataclasses import replace
from typing import Any

from dash import Input, Output, State, html, no_update, set_props
from dash.development.base_component import Component

import hump
from hump.design.optimiser.freedom import Freedom, movable_rows
from hump.design.settings import DesignSettings, SearchSettings
from hump.files.yard.hump_file import write_hump
from hump.model import Hump
from hump.model.carrying import carried_over
from hump.model.tracks import write_tracks
from hump.text import InputError, Text

from ..check.form import FIELDS, TYPED, design_report, refusal, settings_of
from ..shared import (
    SCENARIO,
    Report,
    Visit,
    button,
    callback,
    go,
    on_click,
    options_of,
    reported,
    send_file,
    set_scenario,
    static_notes,
)
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from .layout import ASKED, NUMBERS, ONE_OUT, PINS, RUN, TAKEN, WAIVE

_BETTER_FILE = "better.toml"
_OPTIONS = {  # the controls of `SearchSettings`
    "pinned_rows": (PINS, "value"),
    "waive": (WAIVE, "value"),
    "one_out": (ONE_OUT, "checked"),
    **{name: (field, "value") for name, field in NUMBERS.items()},
}


def _order(
    visit: Visit, typed: dict[str, Any], options: dict[str, Any]
) -> tuple[Hump, DesignSettings, SearchSettings]:
    settings, yard = settings_of(typed), visit.scenario.hump
    search = SearchSettings(
        pinned_rows=tuple(place + 1 for place in _pinned(yard, settings, options["pinned_rows"])),
        waive=options["waive"] or (),
        one_out=bool(options["one_out"]),
        max_earthwork_m=_unless_blank(options["max_earthwork_m"]),
        trains=options["trains"],
        cuts=options["cuts"],
        trial_speed_m_s=_unless_blank(options["trial_speed_m_s"]),
    )
    Freedom(yard, settings, search)  # refuses what cannot be optimised
    return yard, settings, search


def _unless_blank(typed: Any) -> Any:
    return None if typed is None or not str(typed).strip() else typed


def _row_key(yard: Hump, place: int) -> str:
    """A pin goes by where its row is, so that it outlasts the editing of other rows."""
    row = yard.profile[place]
    return f"{row.from_m:g} {write_tracks(row.tracks or ())}".strip()


def _row_name(yard: Hump, place: int) -> Text:
    row = yard.profile[place]
    key, tracks = "design_page.row_on" if row.tracks else "design_page.row", write_tracks(row.tracks or ())
    return Text(key, row=place + 1, at=row.from_m, gradient=row.gradient_permille, tracks=tracks)


def _pinned(yard: Hump, settings: DesignSettings, pins: object) -> list[int]:
    chosen = pins if isinstance(pins, list) else []
    return [place for place in movable_rows(yard, settings) if _row_key(yard, place) in chosen]


@callback(Output("optimise-heading", "children"), Input(SCENARIO, "data"))
def name_the_hump(visit: Visit, _: object) -> Component:
    return mounted(
        hump_heading(visit, Text("design_page.optimise"), about=Text("design_page.about_optimise"))
    )


@callback(Output(PINS, "data"), Output(PINS, "value"), Input(SCENARIO, "data"), TYPED, State(PINS, "value"))
def offer_the_rows(visit: Visit, _: object, typed: dict[str, Any], pins: Any) -> tuple[Any, Any]:
    """A pin goes if its row has."""
    try:
        yard, settings = visit.scenario.hump, settings_of(typed)
    except InputError:
        return no_update, no_update
    rows = {_row_key(yard, place): _row_name(yard, place) for place in movable_rows(yard, settings)}
    kept = [pin for pin in pins if str(pin) in rows] if isinstance(pins, list) else []
    return options_of(visit, rows), no_update if kept == pins else kept


@callback(
    Input(ASKED, "data"),
    {name: State(field, "value") for name, field in FIELDS.items()},
    {name: State(*place) for name, place in _OPTIONS.items()},
    marks=NUMBERS,
    prevent_initial_call=True,
)
def start(visit: Visit, asked: object, typed: dict[str, Any], options: dict[str, Any]) -> None:
    if asked:
        yard, settings, search = _order(visit, typed, options)
        given = search.to_dict() | settings.to_dict()
        RUN.start(lambda progress: hump.optimise_profile(yard, progress=progress, **given))


@callback(
    Output("optimise-state", "children"),
    Output("optimise-out", "className"),
    Input(SCENARIO, "data"),
    Input(RUN.done, "data"),
    TYPED,
    {name: Input(*place) for name, place in _OPTIONS.items()},
    marks=NUMBERS,
)
def say_the_state(
    visit: Visit, _: object, job: object, typed: dict[str, Any], options: dict[str, Any]
) -> tuple[Component | None, str]:
    """Whether the result is that of the present hump and settings."""
    found: hump.OptimisedProfile | None = RUN.finished(job)
    try:
        yard, settings, search = _order(visit, typed, options)
    except InputError as error:
        if NUMBERS.keys() & error.where:
            raise
        refused = Text("design_page.cannot_run", reason=refusal(error))
        return static_notes(visit, [refused], False), "cards outdated"
    if found and (settings, search) == (found.before.settings, found.search):
        if yard == found.before.hump:
            return None, "cards"
        if yard == found.hump:
            return static_notes(visit, [Text("design_page.in_use")]), "cards"
    said = Text("design_page.outdated" if found else "design_page.ready")
    return static_notes(visit, [said]), "cards outdated"


@reported("optimise")
def report(visit: Visit, job: object) -> Report:
    found: hump.OptimisedProfile = RUN.result(job)
    own = design_report(found, found.before.hump, found.before.settings, ["optimise", *found.search.flags])
    return replace(own, files={**own.files, _BETTER_FILE: write_hump(found.hump)}) if found.hump else own


@callback(Output("optimise-out", "children"), Input(RUN.done, "data"))
def show(visit: Visit, job: object) -> list[Component]:
    if not (found := RUN.finished(job)):
        return []
    shown = report(visit, job)
    first, *others = shown.report.figures
    actions = [
        button(visit, "optimise-take", Text("design_page.take"), primary=True),
        button(visit, "optimise-save", Text("design_page.save")),
    ]
    return [
        shown.notes(found.is_good),
        *([html.Div(actions, className="row wide")] if found.is_changed else []),
        shown.plot(first, wide=True),
        shown.downloads(),
        *(shown.table(name) for name in shown.report.short_tables if name != "settings"),
        *shown.plots(others),
        shown.table("settings"),
    ]


@on_click("optimise-take", State(RUN.done, "data"))
def take(visit: Visit, job: object) -> None:
    """On this page first: an address with a scenario of its own starts new work, with nothing to undo."""
    set_scenario(carried_over(visit.scenario, hump=RUN.result(job).hump)[0])
    set_props(TAKEN, {"data": True})


@callback(Input(TAKEN, "data"), prevent_initial_call=True)
def open_the_editor(visit: Visit, taken: object) -> None:
    if taken:
        go(page="hump")


@on_click("optimise-save", State(RUN.done, "data"))
def save(visit: Visit, job: object) -> None:
    if better := RUN.result(job).hump:
        send_file(_BETTER_FILE, write_hump(better))
