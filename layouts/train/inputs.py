"""What the page's controls and stores hold, checked."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from dash import State, set_props

from hump.files.tables.cells import RowError, row_error
from hump.files.train.destinations import destination_key
from hump.files.train.train_file import TrainReading, read_train_rows, train_rows
from hump.model import Scenario, Weather
from hump.text import LANGUAGES, Text, say
from hump.trains.settings import PlanSettings

from ..shared import Visit
from ..shared.fields import shown_number
from ..shared.visit import browser_replicas
from .layout import CONDITIONS, HEADINGS, LIST, condition_values

CONDITION_STATES = {name: State(f"train-{name}", "value") for name in CONDITIONS}
MARKS = {name: f"train-{name}" for name in CONDITIONS} | {"max_cut_wagons": "train-max-cut-wagons"}
_NUMBERS = ("mass_t", "length_m", "resistance_n_kn")
_DECIMAL = re.compile(r"(\d+)[.,](\d+)")


def scenario_with(visit: Visit, conditions: Mapping[str, Any]) -> Scenario:
    """The tab's scenario under these conditions, as they were typed."""
    scenario = visit.scenario
    typed = {**condition_values(scenario), **conditions}
    return scenario.replace(
        hump=scenario.hump.replace(humping_speed_m_s=typed["humping_speed_m_s"]),
        weather=Weather(**{name: typed[name] for name in Weather.model_fields}),
        replicas=browser_replicas(typed["replicas"]),
        seed=typed["seed"],
    )


def listed(visit: Visit, reading: TrainReading) -> dict[str, Any]:
    """For the LIST store."""
    rows = [
        row | {key: shown_number(visit, row[key]) for key in _NUMBERS} | {"category": row["category"] or ""}
        for row in train_rows(reading.train)
    ]
    subjects = {"notes": "", "telegram_notes": "telegram.", "table_notes": "destinations."}
    return {"rows": rows} | {
        kind: in_languages([note for note in reading.notes if note.key.startswith(subject)])
        for kind, subject in subjects.items()
    }


def with_decimal_marks(visit: Visit, stored: object) -> list[dict[str, Any]]:
    """The list's rows with the marks of the page's language. What is no number stays as it was typed."""
    mark = "," if visit.lang == "uk" else "."

    def cell(key: str, text: object) -> object:
        found = _DECIMAL.fullmatch(str(text)) if key in _NUMBERS else None
        return mark.join(found.groups()) if found else text

    return [{key: cell(key, text) for key, text in row.items()} for row in _wagon_rows(stored)]


def in_languages(notes: Sequence[Text]) -> dict[str, list[str]]:
    return {lang: [say(note, lang) for note in notes] for lang in LANGUAGES}


def put_list(stored: dict[str, Any]) -> None:
    set_props(LIST, {"data": stored})
    set_props("train-grid", {"rowData": stored["rows"]})


def rows_of(stored: object) -> Any:
    return stored.get("rows") if isinstance(stored, dict) else []


def _wagon_rows(stored: object) -> list[dict[str, Any]]:
    rows = rows_of(stored)
    return [row for row in rows if isinstance(row, dict)] if isinstance(rows, list) else []


def destinations_of(stored: object) -> dict[str, Any]:
    """The list's destinations in order of appearance, each with the track of its first wagon, as typed."""
    tracks: dict[str, Any] = {}
    for row in _wagon_rows(stored):
        if row.get("destination"):
            tracks.setdefault(str(row["destination"]), row.get("track"))
    return tracks


def merged(kept: object, newer: Mapping[str, Any]) -> dict[str, Any]:
    """The DESTINATIONS store with newer tracks, and a code with and without its leading zeros only once."""
    pairs = [*(kept.items() if isinstance(kept, dict) else ()), *newer.items()]
    return dict({destination_key(code): (code, track) for code, track in pairs}.values())


def with_tracks(stored: Any, tracks: Mapping[str, Any]) -> dict[str, Any]:
    """The list under a table of destinations. A track that it does not give is left for the user to fill."""
    by_key = {destination_key(code): track for code, track in tracks.items()}
    rows = [
        row | {"track": by_key.get(destination_key(str(row["destination"])))}
        if row.get("destination")
        else row
        for row in _wagon_rows(stored)
    ]
    return {"rows": rows, "telegram_notes": stored.get("telegram_notes")}


def reading_of(
    stored: object, scenario: Scenario, max_cut_wagons: Any, *, must_fit: bool = True
) -> TrainReading:
    """A refusal calls a column what the page's table calls it."""
    try:
        return read_train_rows(rows_of(stored), scenario.hump, longest_cut(max_cut_wagons), must_fit=must_fit)
    except RowError as error:
        if error.column not in HEADINGS:
            raise
        reason, heading = error.reason.values["reason"], Text(HEADINGS[error.column])
        raise row_error(reason, error.row, error.column, heading) from None


def longest_cut(typed: Any) -> int:
    return PlanSettings(max_cut_wagons=typed).max_cut_wagons


def notes_of(stored: object, visit: Visit, kind: str = "notes") -> list[str]:
    notes = stored.get(kind) if isinstance(stored, dict) else None
    own = notes.get(visit.lang) if isinstance(notes, dict) else None
    return [str(note) for note in own] if isinstance(own, list) else []
