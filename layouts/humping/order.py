"""What the page's controls and stores ask for, checked."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from hump.files.tables.cells import RowError
from hump.files.train.occupation import read_occupation
from hump.files.train.train_file import TrainReading
from hump.humping.settings import Rules
from hump.model import Scenario
from hump.model.train import Train
from hump.text import InputError, Label, Text, quoted
from hump.trains.settings import PlanSettings

from ..shared import Visit
from ..train.inputs import reading_of
from ..train.list_callbacks import list_or_example
from ..train.runs import conditions_of, view_of
from .layout import MOST_TRAINS, is_lesson


class Asked(NamedTuple):
    """All that decides the humpings, but for the two what-if controls."""

    trains: tuple[Train, ...]
    scenario: Scenario
    planning: str  # `PlanSettings` as JSON
    occupation: tuple[tuple[int, float], ...]
    rules: Rules
    humpings: int


class Listed(NamedTuple):
    name: Label
    stored: object  # as the Train page's list


def settings_of(visit: Visit, planning: object) -> PlanSettings:
    """A setting that is wrong is marked on the Train page, and here the usual ones stand in."""
    if isinstance(planning, list) and len(planning) == 3 and not is_lesson(visit):
        with suppress(InputError):
            return PlanSettings(method=planning[0], switches_only=planning[1], max_cut_wagons=planning[2])
    return PlanSettings()


def following_of(following: object) -> list[dict[str, Any]]:
    trains = following if isinstance(following, list) else []
    return [train for train in trains if isinstance(train, dict)][: MOST_TRAINS - 1]


def lists_of(visit: Visit, first: object, following: object) -> list[Listed]:
    if is_lesson(visit):
        first, following = None, None
    stored = list_or_example(visit, first)
    own = Text("humping_page.example" if "example_for" in stored else "humping_page.own")
    return [Listed(own, stored), *(Listed(_name(train), train) for train in following_of(following))]


def _name(train: Mapping[str, Any]) -> Label:
    made = train.get("made")
    return Text(f"humping_page.made_{made}") if made in ("same", "random") else str(train.get("name", ""))


def read(visit: Visit, listed: Listed, settings: PlanSettings) -> TrainReading:
    return reading_of(listed.stored, visit.scenario, settings.max_cut_wagons, must_fit=False)


def with_overrides(
    visit: Visit, settings: PlanSettings, first: Train, job: object, overrides: object
) -> PlanSettings:
    """The modes that were set by hand on the Train page, if its plan is of this very train."""
    if overrides and not is_lesson(visit):
        with suppress(InputError):
            plan = view_of([job, settings.method, settings.switches_only, overrides]).plan
            own = settings.replace(overrides=plan.settings.overrides, keep_others=plan.settings.keep_others)
            if (plan.train, plan.scenario, plan.settings) == (first, conditions_of(visit.scenario), own):
                return own
    return settings


def occupation_of(visit: Visit, typed: object) -> dict[int, float]:
    """A typed table needs no header."""
    if not (text := str(typed or "").strip()):
        return {}
    lines = text.splitlines()
    if is_bare := text[0].isdigit():
        mark = next((mark for mark in "\t;," if mark in lines[0]), "")
        rows = lines if mark else [";".join(line.split()) for line in lines]
        text = "\n".join([f"track{mark or ';'}aim_point_m", *rows])
    try:
        return read_occupation(text, visit.scenario.hump).aim_points_m
    except InputError as error:
        told = _as_typed(error, lines) if is_bare and isinstance(error, RowError) else error.text
        raise InputError(told, ("occupation",)) from None


def _as_typed(error: RowError, lines: Sequence[str]) -> Text:
    """Without the header that was put in, or its count of rows."""
    reason: Any = error.reason.values["reason"]
    if reason.key == "humping.track_twice":
        reason = Text("humping_page.track_twice")
    return Text("humping_page.bad_line", line=quoted(lines[max(error.row - 2, 0)]), reason=reason)


def occupation_text(aim_points_m: Mapping[int, float]) -> str:
    return "track,aim_point_m\n" + "".join(f"{track},{at_m!r}\n" for track, at_m in aim_points_m.items())
