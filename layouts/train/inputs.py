"""What the page's controls and stores hold, checked."""

from collections.abc import Sequence
from typing import Any

from dash import State

from hump.files.train.train_file import TrainReading, read_train_rows, train_rows
from hump.model import Scenario, Weather
from hump.text import LANGUAGES, say
from hump.trains.settings import PlanSettings

from ..shared import Visit
from ..shared.fields import shown_number
from ..shared.visit import browser_replicas
from .layout import CONDITIONS

CONDITION_STATES = [State(f"train-{name}", "value") for name in CONDITIONS]
MARKS = {name: f"train-{name}" for name in CONDITIONS} | {"max_cut_wagons": "train-max-cut-wagons"}
_NUMBERS = ("mass_t", "length_m", "resistance_n_kn")


def scenario_with(visit: Visit, conditions: Sequence[Any]) -> Scenario:
    """The tab's scenario under the conditions as typed."""
    typed, scenario = dict(zip(CONDITIONS, conditions, strict=True)), visit.scenario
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
    return {"rows": rows, "notes": {lang: [say(note, lang) for note in reading.notes] for lang in LANGUAGES}}


def rows_of(stored: object) -> Any:
    return stored.get("rows") if isinstance(stored, dict) else []


def reading_of(stored: object, scenario: Scenario, max_cut_wagons: Any) -> TrainReading:
    return read_train_rows(rows_of(stored), scenario.hump, longest_cut(max_cut_wagons))


def longest_cut(typed: Any) -> int:
    return PlanSettings(max_cut_wagons=typed).max_cut_wagons


def notes_of(stored: object, visit: Visit) -> list[str]:
    """What the reading of the list's file said; none once the list has been edited."""
    notes = stored.get("notes") if isinstance(stored, dict) else None
    own = notes.get(visit.lang) if isinstance(notes, dict) else None
    return [str(note) for note in own] if isinstance(own, list) else []
