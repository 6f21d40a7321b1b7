"""What the Station page does."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from dash import (
    ALL,
    ClientsideFunction,
    Input,
    Output,
    State,
    clientside_callback,
    html,
    no_update,
    set_props,
)
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.figures.station import gantt
from hump.files.station.station_file import write_station
from hump.station.result import StationResult
from hump.text import InputError, Label, Text

from ..shared import SCENARIO, Visit, callback, notify, on_click, on_upload, send_file, static_notes
from ..shared.load import heavy
from ..shared.wiring import sentence
from . import opening, results
from .draft import Draft
from .form import HUMPING, Mistakes
from .layout import DRAFT, OPENED, PIN, REPLAY, RUN, TYPED, durations, field_id, form, heading, holdings
from .order import Order, station_of

FIELDS = field_id(ALL)
_IDS, _FILES = State(FIELDS, "id"), State(DRAFT, "data")
_HELD = (State(FIELDS, "value"), _IDS, _FILES)

# In the browser, so that a key pressed just before leaving the page is not lost.
clientside_callback(
    ClientsideFunction("station", "remember"), Output(TYPED, "data"), Input(FIELDS, "value"), _IDS
)


def _draft(values: Sequence[Any], ids: Sequence[dict[str, str]], stored: object) -> Draft:
    if not ids:  # the form is not there yet, or the page has been left
        raise PreventUpdate
    return Draft.of(stored, {id["station"]: value for id, value in zip(ids, values, strict=False)})


@callback(
    Output("station-form", "children"),
    Output("station-heading", "children"),
    Input(DRAFT, "data"),
    State(TYPED, "data"),
    State(RUN.done, "data"),
    State(OPENED, "data"),
)
def draw(visit: Visit, stored: object, typed: object, job: object, opened: object) -> tuple[Any, ...]:
    draft = Draft.of(stored, typed)
    try:
        held = holdings(visit, draft)
    except InputError as error:  # kept by another release of hump
        notify(Text("station_page.draft_lost", reason=error.text))
        _hold(Draft())
        return no_update, no_update
    for name, said in held.items():
        set_props(f"station-has-{name}", {"children": said})
        set_props(f"station-remove-{name}", {"hidden": not said})
    set_props(OPENED, {"data": True})
    if not (opened or job):
        with suppress(InputError):  # a bad field or a full queue must not cost the user the form
            if (order := Order.of(visit, draft)) == Order.example():
                RUN.start(order.run, unasked=True)
    return form(visit, draft), heading(visit, draft)


@callback(
    Output("station-durations", "children"),
    Input(field_id(HUMPING), "value", allow_optional=True),
    Input(DRAFT, "data"),
    Input(RUN.done, "data"),
    Input(SCENARIO, "data"),
)
def show_durations(visit: Visit, humping: object, stored: object, *_: object) -> Any:
    with suppress(InputError):  # `draw` reports a station that cannot be read
        if humping:
            return durations(visit, Draft.of(stored), humping)
    return no_update


@callback(
    Output(FIELDS, "error"),
    Output("station-state", "children"),
    Output("station-out", "className"),
    Input(RUN.done, "data"),
    Input(SCENARIO, "data"),
    Input(FIELDS, "value"),
    _IDS,
    _FILES,
)
def check(
    visit: Visit, job: object, _: object, values: list[Any], ids: list[dict[str, str]], stored: object
) -> tuple[list[str | None], Any, str]:
    """Mark the fields at fault, and say whether the results are those of the present settings."""
    draft, result = _draft(values, ids, stored), RUN.finished(job)
    reasons: dict[str, Text] = {}
    said: list[Label] = []
    current = False
    try:
        order = Order.of(visit, draft)
        current = bool(result and order.gave(result))
        order.check()
    except InputError as error:
        reasons = error.reasons if isinstance(error, Mistakes) else {}
        said.append(Text("station_page.cannot_run", reason=error.text))
    refused, outdated = bool(said), bool(result and not current)
    if outdated:
        said.append(Text("station_page.outdated"))
    if job and not result:
        said.append(Text("station_page.gone"))
    marks = {key: sentence(visit.say(reason)) for key, reason in reasons.items()}
    return (
        [marks.get(id["station"]) for id in ids],
        static_notes(visit, said, False if refused else None) if said else None,
        "cards live outdated" if outdated else "cards live",
    )


@on_click("station-run", *_HELD)
def start(visit: Visit, *held: Any) -> None:
    order = Order.of(visit, _draft(*held))
    order.check()
    RUN.start(order.run, keep_last=True)


@callback(Output("station-out", "children"), Input(RUN.done, "data"), Input(PIN.pinned, "data"))
def show(visit: Visit, job: str, pinned: object) -> list[Component]:
    if RUN.finished(job):
        return results.cards(visit, job, pinned)
    return [html.P(visit.say(Text("station_page.no_results")), className="wide station-empty")]


@callback(
    Output("station-gantt", "children"),
    Input("station-day", "value"),
    Input("station-day-policy", "value"),
    State(RUN.done, "data"),
    marks={"day": "station-day"},
)
def show_day(visit: Visit, typed: str, policy: Any, job: str) -> Any:
    result: StationResult = RUN.result(job)
    day = result.day(typed)
    if result.keeps(day):
        return results.day(visit, [job, day, policy]).plot("gantt", wide=True)
    REPLAY.start(lambda progress: (job, day, policy, gantt(result, day, policy, progress)))
    return no_update


@callback(
    Output("station-gantt", "children", allow_duplicate=True),
    Input(REPLAY.done, "data"),
    State("station-day", "value"),
    State("station-day-policy", "value"),
    State(RUN.done, "data"),
    prevent_initial_call=True,
)
def show_replayed_day(visit: Visit, replay: str | None, typed: str, policy: str, job: str) -> Any:
    try:
        wanted = REPLAY.result(replay)[:3] == (job, RUN.result(job).day(typed), policy)
    except InputError:
        wanted = False
    return results.day(visit, replay).plot("gantt", wide=True) if wanted else no_update


@on_click("station-save", *_HELD)
def save(visit: Visit, *held: Any) -> None:
    send_file("hump-station.toml", write_station(station_of(visit, _draft(*held))))


def _hold(draft: Draft) -> None:
    set_props(TYPED, {"data": draft.typed})
    set_props(DRAFT, {"data": draft.stored()})


def _on_upload(name: str, take: opening.Opener) -> None:
    @on_upload(f"station-open-{name}", *_HELD)
    def opened(visit: Visit, data: bytes, *held: Any) -> None:
        with heavy():
            draft, notes = take(_draft(*held), data)
            holdings(visit, draft)  # what the browser is to keep must read back
        _hold(draft)
        notify(Text("station_page.read_with_remarks", read=notes[0]) if notes[1:] else notes[0], "info")
        set_props("station-read", {"children": static_notes(visit, notes)})


def _on_button(name: str, change: opening.Change) -> None:
    @on_click(f"station-{name}", *_HELD)
    def clicked(visit: Visit, *held: Any) -> None:
        _hold(change(_draft(*held)))
        set_props("station-read", {"children": None})


_on_upload("file", opening.with_station)
_on_upload("timetable", opening.with_timetable)
_on_upload("observed", opening.with_observed)
_on_button("reset", lambda draft: Draft())
_on_button("remove-timetable", opening.without_timetable)
_on_button("remove-observed", lambda draft: replace(draft, observed_text=""))
