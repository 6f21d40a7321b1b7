"""The train's list: where it comes from, and what was read. assets/train/train.js keeps the table's edits."""

from collections.abc import Sequence
from contextlib import suppress
from importlib.resources import files
from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.files.tables.cells import RowError
from hump.files.train.train_file import TrainReading, read_train, write_train
from hump.model import Hump, example_hump
from hump.model.random_train import random_train
from hump.text import InputError, Label, Text, retold
from hump.trains.settings import PlanSettings

from ..shared import SCENARIO, Visit, callback, on_click, on_upload, send_file, static_notes
from . import runs
from .inputs import (
    MARKS,
    in_languages,
    listed,
    longest_cut,
    notes_of,
    put_list,
    reading_of,
    with_decimal_marks,
    with_tracks,
)
from .layout import DESTINATIONS, LIST, OVERRIDES, list_columns

_EXAMPLE_FILE = files("hump") / "data" / "example-train.csv"
_TABLE = State(DESTINATIONS, "data")
_LONGEST = State("train-max-cut-wagons", "value")


def _made_up(content: bytes | str, hump: Hump, max_cut_wagons: int) -> TrainReading:
    reading = read_train(content, hump, max_cut_wagons)
    return reading._replace(notes=(Text("train_page.illustrative"), *reading.notes))


def _example(visit: Visit, max_cut_wagons: int) -> dict[str, Any]:
    """The train that ships with the package, or on a yard that it was not drawn for, a random one."""
    hump = visit.scenario.hump
    reading = _made_up(write_train(random_train(hump)), hump, max_cut_wagons)
    if hump.track_numbers == example_hump().track_numbers:
        with suppress(InputError):
            reading = _made_up(_EXAMPLE_FILE.read_bytes(), hump, max_cut_wagons)
    return listed(visit, reading) | {"example_for": list(hump.track_numbers)}


def list_or_example(visit: Visit, stored: object) -> dict[str, Any]:
    """The example stands in for no list, and until it is edited it follows the yard."""
    tracks = list(visit.scenario.hump.track_numbers)
    if stored and isinstance(stored, dict) and stored.get("example_for", tracks) == tracks:
        return stored
    return _example(visit, PlanSettings().max_cut_wagons)


def _opened(visit: Visit, data: bytes | str, max_cut_wagons: int, tracks: object) -> dict[str, Any]:
    """A telegram takes its tracks from the table that the user has opened or edited."""
    reading = read_train(data, visit.scenario.hump, max_cut_wagons)
    if tracks and isinstance(tracks, dict) and Text("destinations.in_order") in reading.notes:
        return with_tracks(listed(visit, reading), tracks) | {
            "table_notes": in_languages([Text("destinations.reused")])
        }
    return listed(visit, reading)


@callback(Output("train-grid", "rowData"), Input("train-opened", "data"), State(LIST, "data"))
def open_page(visit: Visit, _: None, stored: object) -> Any:
    """A first visit gets the example, and its plan with no button to press."""
    shown = list_or_example(visit, stored)
    is_new = shown is not stored
    shown = shown | {"rows": with_decimal_marks(visit, shown)}
    if shown != stored:
        set_props(LIST, {"data": shown})
    if is_new:
        settings = PlanSettings()
        set_props(OVERRIDES, {"data": {}})
        runs.start(reading_of(shown, visit.scenario, settings.max_cut_wagons).train, visit.scenario, settings)
    return shown["rows"]


@callback(Output("train-grid", "columnDefs"), Input(SCENARIO, "data"), prevent_initial_call=True)
def offer_the_yards_types(visit: Visit, _: object) -> list[dict[str, Any]]:
    return list_columns(visit)


@on_upload("train-file", _LONGEST, _TABLE, marks=MARKS)
def open_file(visit: Visit, data: bytes, longest: str, tracks: object) -> None:
    most = longest_cut(longest)
    with retold("train_page.bad_file"):
        put_list(_opened(visit, data, most, tracks))


@on_click(
    "train-read", State("train-pasted", "value"), _LONGEST, _TABLE, marks=MARKS | {"pasted": "train-pasted"}
)
def read_pasted(visit: Visit, pasted: object, longest: str, tracks: object) -> None:
    most = longest_cut(longest)
    try:
        put_list(_opened(visit, str(pasted or ""), most, tracks))
    except InputError as error:
        raise InputError(error.text, ("pasted",)) from None


@on_click(
    "train-generate",
    State("train-cuts", "value"),
    State("train-random-seed", "value"),
    _LONGEST,
    marks=MARKS | {"cuts": "train-cuts", "seed": "train-random-seed"},
)
def generate(visit: Visit, cuts: Any, seed: Any, longest: str) -> None:
    hump = visit.scenario.hump
    content = write_train(random_train(hump, seed, cuts=cuts))
    put_list(listed(visit, _made_up(content, hump, longest_cut(longest))))


@on_click("train-example", _LONGEST, marks=MARKS)
def example(visit: Visit, longest: str) -> None:
    put_list(_example(visit, longest_cut(longest)))


@on_click("train-save", State(LIST, "data"), _LONGEST, marks=MARKS)
def save(visit: Visit, stored: object, longest: str) -> None:
    table = write_train(reading_of(stored, visit.scenario, longest).train)
    send_file("hump-train.csv", table.encode("utf-8-sig"))  # the mark lets Excel read Cyrillic wagon numbers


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
    lasting = [*notes_of(stored, visit, "table_notes"), *notes_of(stored, visit, "telegram_notes")]
    notes: Sequence[Label] = notes_of(stored, visit) or [*lasting, *reading.notes]
    return static_notes(visit, [reading.summary, *notes]), None


clientside_callback(
    ClientsideFunction("train", "editedCell"),
    Input("train-grid", "cellValueChanged"),
    prevent_initial_call=True,
)
clientside_callback(
    ClientsideFunction("train", "reverse"),
    Input("train-reverse", "n_clicks"),
    State(LIST, "data"),
    prevent_initial_call=True,
)
clientside_callback(ClientsideFunction("train", "markCell"), Input("train-bad-cell", "data"))
