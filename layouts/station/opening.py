"""What each uploaded file does to a tab's draft, and what the user is told of it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from hump.files.station.observed import read_observed
from hump.files.station.station_file import read_station, write_station
from hump.files.station.timetable import read_timetable
from hump.text import Text, number

from .draft import Draft, observed_count, observed_text
from .form import POLICY, key_of, run_fields

Opener = Callable[[Draft, bytes], tuple[Draft, Sequence[Text]]]
Change = Callable[[Draft], Draft]


def with_station(draft: Draft, data: bytes) -> tuple[Draft, Sequence[Text]]:
    """The settings of the run and the observed times stay; the last station's timetable goes with it."""
    station = read_station(data)
    kept = {POLICY, *(field.key for field in run_fields())}
    typed = {key: text for key, text in draft.typed.items() if key in kept}
    counts = {
        name: len(getattr(station, name)) for name in ("trains", "performers", "processes", "timetable")
    }
    notes = [Text("station_page.read_station", **counts)]
    if station.previous:
        notes.append(Text("station_page.read_line", before=len(station.line) - 1))
    return Draft(write_station(station), draft.observed_text, typed), notes


def with_timetable(draft: Draft, data: bytes) -> tuple[Draft, Sequence[Text]]:
    """It takes the place of the random traffic, as it does in the command."""
    timetable, notes = read_timetable(data, draft.station)
    station = draft.station.replace(timetable=timetable, timetable_days=None)
    own = {key_of("trains", name, "per_day"): number(kind.per_day) for name, kind in station.trains.items()}
    replaced = draft.replaced or {key: draft.typed.get(key, text) for key, text in own.items()}
    typed = draft.typed | dict.fromkeys(own, "0")
    wagons = sum(arrival.wagons for arrival in timetable)
    read = Text("station_page.read_timetable", trains=len(timetable), wagons=wagons)
    return Draft(write_station(station), draft.observed_text, typed, replaced), [read, *notes]


def without_timetable(draft: Draft) -> Draft:
    station = draft.station.replace(timetable=(), timetable_days=None)
    back = {key: text for key, text in draft.replaced.items() if draft.typed.get(key) == "0"}
    return Draft(write_station(station), draft.observed_text, draft.typed | back)


def with_observed(draft: Draft, data: bytes) -> tuple[Draft, Sequence[Text]]:
    observed, notes = read_observed(data)
    read = Text("station_page.read_observed", count=observed_count(observed))
    return replace(draft, observed_text=observed_text(observed)), [read, *notes]
