"""The train's list: where it comes from, and what was read. assets/train/train.js keeps the table's edits."""

from importlib.resources import files
from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.files.tables.cells import RowError
from hump.files.train.train_file import TrainReading, read_train, write_train
from hump.model import Hump
from hump.model.random_train import random_train
from hump.text import InputError, Text
from hump.trains.settings import PlanSettings

from ..shared import SCENARIO, Visit, callback, read_upload, send_file, static_notes
from . import runs
from .inputs import MARKS, listed, longest_cut, notes_of, reading_of, rows_of
from .layout import LIST, OVERRIDES

_LONGEST = State("train-max-cut-wagons", "value")


def _made_up(content: bytes | str, hump: Hump, max_cut_wagons: int) -> TrainReading:
    reading = read_train(content, hump, max_cut_wagons)
    return reading._replace(notes=(Text("train_page.illustrative"), *reading.notes))


def _example(hump: Hump, max_cut_wagons: int) -> TrainReading:
    """The train that ships with the package, or on a hump that cannot take it, a random one."""
    try:
        return _made_up((files("hump") / "data" / "example-train.csv").read_bytes(), hump, max_cut_wagons)
    except InputError:
        return _made_up(write_train(random_train(hump)), hump, max_cut_wagons)


def _replace_list(visit: Visit, reading: TrainReading) -> None:
    stored = listed(visit, reading)
    set_props(LIST, {"data": stored})
    set_props("train-grid", {"rowData": stored["rows"]})


@callback(Output("train-grid", "rowData"), Input("train-opened", "data"), State(LIST, "data"))
def open_page(visit: Visit, _: None, stored: object) -> Any:
    """A first visit gets the example, and its plan with no button to press."""
    if stored:
        return rows_of(stored)
    settings = PlanSettings()
    reading = _example(visit.scenario.hump, settings.max_cut_wagons)
    set_props(LIST, {"data": (stored := listed(visit, reading))})
    set_props(OVERRIDES, {"data": {}})
    runs.start(reading.train, visit.scenario, settings)
    return rows_of(stored)


@callback(Input("train-file", "contents"), _LONGEST, marks=MARKS, prevent_initial_call=True)
def open_file(visit: Visit, contents: object, longest: str) -> None:
    data, most = read_upload("train-file", contents), longest_cut(longest)
    try:
        _replace_list(visit, read_train(data, visit.scenario.hump, most))
    except InputError as error:
        raise InputError(Text("train_page.bad_file", reason=error.text)) from None


@callback(
    Input("train-read", "n_clicks"),
    State("train-pasted", "value"),
    _LONGEST,
    marks=MARKS | {"pasted": "train-pasted"},
    prevent_initial_call=True,
)
def read_pasted(visit: Visit, clicks: int | None, pasted: object, longest: str) -> None:
    if not clicks:
        raise PreventUpdate
    most = longest_cut(longest)
    try:
        _replace_list(visit, read_train(str(pasted or ""), visit.scenario.hump, most))
    except InputError as error:
        raise InputError(error.text, ("pasted",)) from None


@callback(
    Input("train-generate", "n_clicks"),
    State("train-cuts", "value"),
    State("train-random-seed", "value"),
    _LONGEST,
    marks=MARKS | {"cuts": "train-cuts", "seed": "train-random-seed"},
    prevent_initial_call=True,
)
def generate(visit: Visit, clicks: int | None, cuts: Any, seed: Any, longest: str) -> None:
    if clicks:
        hump = visit.scenario.hump
        content = write_train(random_train(hump, seed, cuts=cuts))
        _replace_list(visit, _made_up(content, hump, longest_cut(longest)))


@callback(Input("train-example", "n_clicks"), _LONGEST, marks=MARKS, prevent_initial_call=True)
def example(visit: Visit, clicks: int | None, longest: str) -> None:
    if clicks:
        _replace_list(visit, _example(visit.scenario.hump, longest_cut(longest)))


@callback(
    Input("train-save", "n_clicks"), State(LIST, "data"), _LONGEST, marks=MARKS, prevent_initial_call=True
)
def save(visit: Visit, clicks: int | None, stored: object, longest: str) -> None:
    if clicks:
        # The mark lets Excel read Cyrillic wagon numbers.
        send_file("hump-train.csv", "\ufeff" + write_train(reading_of(stored, visit.scenario, longest).train))


@callback(
    Output("train-reading", "children"),
    Output("train-bad-cell", "data"),
    Input(LIST, "data"),
    Input("train-max-cut-wagons", "value"),
    Input(SCENARIO, "data"),
    marks={"max_cut_wagons": MARKS["max_cut_wagons"]},
)
def show_reading(visit: Visit, stored: object, longest: str, _: str) -> tuple[Component, Any]:
    if not stored:
        raise PreventUpdate
    most = longest_cut(longest)
    try:
        reading = reading_of(stored, visit.scenario, most)
    except InputError as error:
        cell = [error.row, error.column] if isinstance(error, RowError) else None
        return static_notes(visit, [Text("train_page.bad_list", reason=error.text)], False), cell
    notes = notes_of(stored, visit) or reading.notes
    return static_notes(visit, [reading.summary, *notes]), None


clientside_callback(
    ClientsideFunction("train", "edited"),
    Input("train-grid", "cellValueChanged"),
    Input("train-add", "n_clicks"),
    Input("train-remove", "n_clicks"),
    prevent_initial_call=True,
)
clientside_callback(ClientsideFunction("train", "markCell"), Input("train-bad-cell", "data"))
