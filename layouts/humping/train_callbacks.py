"""The trains in a row, and the file of the tracks' occupation."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

from dash import ALL, ClientsideFunction, Input, Output, State, clientside_callback, ctx, html, set_props
from dash.development.base_component import Component

from hump.files.train.destinations import destination_key
from hump.files.train.occupation import read_occupation
from hump.files.train.train_file import read_train, train_rows
from hump.humping.verdict import some
from hump.model.random_train import random_train
from hump.text import InputError, Text, retold

from ..shared import SCENARIO, Visit, attributes, callback, notify, on_click, on_upload
from ..shared.fields import shown_number
from ..train.inputs import destinations_of, listed, merged, rows_of, with_tracks
from ..train.layout import DESTINATIONS, LIST, SETTINGS
from .layout import FOLLOWING, MOST_TRAINS, PLANNING
from .order import following_of, lists_of, read, settings_of

_FIRST, _FOLLOWING, _TABLE = (State(store, "data") for store in (LIST, FOLLOWING, DESTINATIONS))
_MOST_NOTES, _NAME_LETTERS = 5, 60


@callback(
    Output("humping-trains", "children"),
    *(Input(name, "data") for name in (LIST, FOLLOWING, PLANNING, SCENARIO)),
)
def show_trains(visit: Visit, first: object, following: object, planning: object, _: str) -> list[Component]:
    settings = settings_of(visit, planning)
    items: list[Component] = []
    for place, one in enumerate(lists_of(visit, first, following)):
        try:
            about = html.P(visit.rich(read(visit, one, settings).summary), className="hint")
        except InputError as error:
            about = html.P(visit.say(error.text), className="hint bad")
        named = attributes(aria_label=visit.say(Text("humping_page.remove", number=place + 1)))
        remove = html.Button(
            "×", id={"humping-remove": place}, type="button", className="button quiet", **named
        )
        items.append(html.Li([html.Bdi(visit.say(one.name)), remove if place else None, about]))
    return items


def _add(following: object, train: dict[str, Any]) -> None:
    if len(trains := following_of(following)) + 1 >= MOST_TRAINS:
        raise InputError(Text("humping_page.enough", most=MOST_TRAINS))
    set_props(FOLLOWING, {"data": [*trains, train]})


@on_click("humping-add-same", _FIRST, _FOLLOWING)
def add_same(visit: Visit, first: object, following: object) -> None:
    _add(following, {"made": "same", "rows": rows_of(lists_of(visit, first, None)[0].stored)})


@on_click("humping-add-random", _FOLLOWING)
def add_random(visit: Visit, following: object) -> None:
    taken = [train.get("seed") for train in following_of(following)]
    seed = next(seed for seed in range(2, MOST_TRAINS + 3) if seed not in taken)
    rows = train_rows(random_train(visit.scenario.hump, seed))
    _add(following, {"made": "random", "seed": seed, "rows": rows})


@on_upload("humping-first-file", _TABLE)
def open_first(visit: Visit, data: bytes, table: object) -> None:
    set_props(LIST, {"data": _opened(visit, data, merged(table, {}))})


@on_upload("humping-file", State("humping-file", "filename"), _TABLE, _FIRST, _FOLLOWING)
def add_file(visit: Visit, data: bytes, name: object, known: Any, first: object, following: object) -> None:
    for one in lists_of(visit, first, following):
        known = merged(known, destinations_of(one.stored))
    _add(following, {"name": str(name)[:_NAME_LETTERS], "rows": rows_of(_opened(visit, data, known))})


def _opened(visit: Visit, data: bytes, known: dict[str, Any]) -> dict[str, Any]:
    """A list, or a telegram under the tracks that are `known` by destination. It need not fit the yard."""
    with retold("train_page.bad_file"):
        reading = read_train(data, visit.scenario.hump, must_fit=False)
    stored = listed(visit, reading)
    notes = [note for note in reading.notes if not note.key.startswith("destinations.")]
    if Text("destinations.in_order") in reading.notes:
        guessed = _tracks_for_new(visit, known, stored)
        stored = with_tracks(stored, known | guessed)
        pairs = [Text("humping_page.sent_to", code=code, track=track) for code, track in guessed.items()]
        notes = [Text("humping_page.guessed", pairs=some(pairs)), *notes] if guessed else notes
    _tell(visit, notes)
    return stored


def _tell(visit: Visit, notes: Sequence[Text]) -> None:
    if notes:
        notify(Text("humping_page.read_with", notes=" ".join(map(visit.say, notes[:_MOST_NOTES]))), "info")


def _tracks_for_new(visit: Visit, known: dict[str, Any], stored: object) -> dict[str, int]:
    """Destinations that neither the table nor an earlier train has get the tracks that are still free."""
    keys, taken = set(map(destination_key, known)), set(map(str, known.values()))
    every = visit.scenario.hump.track_numbers
    new = [code for code in destinations_of(stored) if destination_key(code) not in keys]
    return dict(zip(new, cycle(sorted(every, key=lambda track: str(track) in taken)), strict=False))


@callback(Input({"humping-remove": ALL}, "n_clicks"), _FOLLOWING, prevent_initial_call=True)
def remove(visit: Visit, clicks: list[int | None], following: object) -> None:
    if any(clicks) and ctx.triggered_id:
        gone = ctx.triggered_id["humping-remove"]
        kept = [train for place, train in enumerate(following_of(following), 1) if place != gone]
        set_props(FOLLOWING, {"data": kept})


@on_upload("humping-occupation-file")
def open_occupation(visit: Visit, data: bytes) -> None:
    with retold("humping_page.bad_occupation"):
        reading = read_occupation(data, visit.scenario.hump)
    _tell(visit, reading.notes)
    lines = (f"{track}; {shown_number(visit, at_m)}" for track, at_m in reading.aim_points_m.items())
    set_props("humping-occupation", {"value": "\n".join(lines)})


clientside_callback(
    ClientsideFunction("humping", "notePlanning"), *(Input(*one) for one in SETTINGS.values())
)
