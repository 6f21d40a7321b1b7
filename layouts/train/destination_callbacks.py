"""The table of destinations. assets/train/train.js shows it from the list, and carries its edits back."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, set_props

from hump.files.train.destinations import in_order, read_destinations, write_destinations
from hump.text import Text, retold

from ..shared import Visit, notify, on_click, on_upload, send_file
from .inputs import destinations_of, in_languages, merged, put_list, with_tracks
from .layout import DESTINATIONS, LIST

_LIST = State(LIST, "data")
_MOST_NOTES = 30


@on_upload("train-destinations-file", _LIST)
def open_table(visit: Visit, data: bytes, stored: object) -> None:
    with retold("train_page.bad_file"):
        table = read_destinations(data)
    set_props(DESTINATIONS, {"data": (tracks := table.tracks())})
    notes = [
        Text("destinations.opened", count=len(tracks)),
        *(Text("destinations.note", note=n) for n in table.notes),
    ]
    if destinations_of(stored):
        put_list(with_tracks(stored, tracks) | {"table_notes": in_languages(notes[:_MOST_NOTES])})
    else:
        notify(Text("destinations.kept", count=len(tracks)))


@on_click("train-in-order", _LIST)
def give_in_order(visit: Visit, stored: object) -> None:
    if destinations := destinations_of(stored):
        tracks, notes = in_order(destinations, visit.scenario.hump)
        set_props(DESTINATIONS, {"data": None})
        put_list(with_tracks(stored, tracks) | {"table_notes": in_languages(notes)})


@on_click("train-save-destinations", _LIST, State(DESTINATIONS, "data"))
def save_table(visit: Visit, stored: object, kept: Any) -> None:
    """With the rows of an opened table that this train does not need."""
    table = write_destinations(merged(kept, destinations_of(stored)))
    send_file("hump-destinations.csv", table.encode("utf-8-sig"))


clientside_callback(
    ClientsideFunction("train", "showDestinations"),
    Output("train-destinations", "hidden"),
    Input(LIST, "data"),
    State("train-destinations-grid", "rowData"),
)
clientside_callback(
    ClientsideFunction("train", "editedDestination"),
    Input("train-destinations-grid", "cellValueChanged"),
    _LIST,
    State(DESTINATIONS, "data"),
    prevent_initial_call=True,
)
