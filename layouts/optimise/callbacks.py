"""What the Optimiser page does."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from dash import Input, Output, State, html, no_update, set_props
from dash.development.base_component import Component

import hump
from hump.design.optimiser.freedom import Freedom, movable_rows
from hump.design.settings import DesignSettings, SearchSettings
from hump.figures.of_results import figures_of
from hump.files.yard.hump_file import write_hump
from hump.model import Hump
from hump.model.fitting import fitted
from hump.model.tracks import write_tracks
from hump.text import InputError, Text

from ..check.form import FIELDS, TYPED, Ids, for_a_bundle, refusal, settings_of
from ..shared import (
    SCENARIO,
    Report,
    Visit,
    button,
    callback,
    go,
    on_click,
    reported,
    send_file,
    set_scenario,
    static_notes,
)
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from .layout import ASKED, NUMBERS, ONE_OUT, PINS, RUN, TAKEN, WAIVE

_OPTIONS = [
    (PINS, "value"),
    (WAIVE, "value"),
    (ONE_OUT, "checked"),
    *((id, "value") for id in NUMBERS.values()),
]


class Order(NamedTuple):
    hump: Hump
    settings: DesignSettings
    search: SearchSettings


def _order(visit: Visit, values: Sequence[Any], ids: Ids, options: Sequence[Any]) -> Order:
    pins, waive, one_out, earthwork, trains, cuts, speed = options
    settings, yard = settings_of(values, ids), visit.scenario.hump
    search = SearchSettings(
        pinned_rows=tuple(place + 1 for place in _pinned(yard, settings, pins)),
        waive=waive or (),
        one_out=bool(one_out),
        max_earthwork_m=_unless_blank(earthwork),
        trains=trains,
        cuts=cuts,
        trial_speed_m_s=_unless_blank(speed),
    )
    Freedom(yard, settings, search)  # refuses what cannot be optimised
    return Order(yard, settings, search)


def _unless_blank(typed: Any) -> Any:
    return None if typed is None or not str(typed).strip() else typed


def _row_key(yard: Hump, place: int) -> str:
    """A pin goes by where its row is, so that it outlasts the editing of other rows."""
    row = yard.profile[place]
    return f"{row.from_m:g} {write_tracks(row.tracks or ())}".strip()


def _pinned(yard: Hump, settings: DesignSettings, pins: object) -> list[int]:
    chosen = pins if isinstance(pins, list) else []
    return [place for place in movable_rows(yard, settings) if _row_key(yard, place) in chosen]


@callback(
    Output("optimise-heading", "children"),
    Output(PINS, "data"),
    Output(PINS, "value"),
    Input(SCENARIO, "data"),
    *TYPED,
    State(PINS, "value"),
)
def follow_the_hump(visit: Visit, _: object, values: list[Any], ids: Ids, pins: object) -> tuple[Any, ...]:
    yard = visit.scenario.hump
    heading = mounted(
        hump_heading(visit, Text("design_page.optimise"), about=Text("design_page.about_optimise"))
    )
    try:
        settings = settings_of(values, ids)
    except InputError:
        return heading, no_update, no_update
    rows = []
    for place in movable_rows(yard, settings):
        row = yard.profile[place]
        said = {"row": place + 1, "at": row.from_m, "gradient": row.gradient_permille}
        label = Text(
            "design_page.row_on" if row.tracks else "design_page.row",
            tracks=write_tracks(row.tracks or ()),
            **said,
        )
        rows.append({"value": _row_key(yard, place), "label": visit.say(label)})
    kept = [_row_key(yard, place) for place in _pinned(yard, settings, pins)]
    return heading, rows, no_update if len(kept) == len(pins if isinstance(pins, list) else ()) else kept


@callback(
    Input(ASKED, "data"),
    State(FIELDS, "value"),
    State(FIELDS, "id"),
    *(State(*option) for option in _OPTIONS),
    marks=NUMBERS,
    prevent_initial_call=True,
)
def start(visit: Visit, asked: object, values: list[Any], ids: Ids, *options: Any) -> None:
    if asked:
        yard, settings, search = _order(visit, values, ids, options)
        given = search.to_dict() | settings.to_dict()
        RUN.start(lambda progress: hump.optimise_profile(yard, progress=progress, **given))


@callback(
    Output("optimise-state", "children"),
    Output("optimise-out", "className"),
    Input(SCENARIO, "data"),
    Input(RUN.done, "data"),
    *(Input(*option) for option in _OPTIONS),
    *TYPED,
    marks=NUMBERS,
)
def say_the_state(visit: Visit, _: object, job: object, *rest: Any) -> tuple[Component | None, str]:
    """Whether the result is that of the present hump and settings."""
    *options, values, ids = rest
    found: hump.OptimisedProfile | None = RUN.finished(job)
    try:
        order = _order(visit, values, ids, options)
    except InputError as error:
        if NUMBERS.keys() & error.where:
            raise
        return static_notes(
            visit, [Text("design_page.cannot_run", reason=refusal(error))], False
        ), "cards outdated"
    if found and order[1:] == (found.before.settings, found.search):
        if order.hump == found.before.hump:
            return None, "cards"
        if order.hump == found.hump:
            return static_notes(visit, [Text("design_page.in_use")]), "cards"
    return static_notes(
        visit, [Text("design_page.outdated" if found else "design_page.ready")]
    ), "cards outdated"


@reported("optimise")
def report(visit: Visit, job: object) -> Report:
    found: hump.OptimisedProfile = RUN.result(job)
    bundled = for_a_bundle(found.before.hump, found.before.settings, "optimise", *found.search.flags)
    if found.hump:
        bundled["files"]["better.toml"] = write_hump(found.hump)
    return Report([found], lambda: figures_of(found), workbook=True, **bundled)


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
    set_scenario(fitted(visit.scenario, hump=RUN.result(job).hump)[0])
    set_props(TAKEN, {"data": True})


@callback(Input(TAKEN, "data"), prevent_initial_call=True)
def open_the_editor(visit: Visit, taken: object) -> None:
    if taken:
        go(page="hump")


@on_click("optimise-save", State(RUN.done, "data"))
def save(visit: Visit, job: object) -> None:
    if better := RUN.result(job).hump:
        send_file("better.toml", write_hump(better))
