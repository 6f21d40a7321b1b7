"""The files that a tab has opened. The browser keeps them, as text, and they are checked when they return."""

import json
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from typing import Any, Self

from hump.files.documents import parse_document
from hump.files.station.station_file import read_station
from hump.station.observed import Observed
from hump.station.settings import DWELLS, Station, example_station
from hump.text import InputError, Text

MOST_OBSERVED = 40_000  # with the largest station, this still fits in a tab's storage

Typed = dict[str, str]  # the text in each field, by the field's key


@dataclass(frozen=True)
class Draft:
    station_text: str = ""  # the example, if empty
    observed_text: str = ""
    typed: Typed = field(default_factory=dict)
    # The random traffic that a timetable replaced, to bring back when the timetable is removed.
    replaced: Typed = field(default_factory=dict)

    @classmethod
    def of(cls, stored: object, typed: object = None) -> Self:
        given: dict[str, Any] = stored if isinstance(stored, dict) else {}
        station, observed = (str(given.get(key) or "") for key in ("station_text", "observed_text"))
        return cls(station, observed, _texts(typed), _texts(given.get("replaced")))

    def stored(self) -> dict[str, Any]:
        """All but `typed`, which changes at every key and has a store of its own."""
        return {key: value for key, value in asdict(self).items() if key != "typed"}

    @property
    def station(self) -> Station:
        """As it was opened, without what has been typed since."""
        return _station(self.station_text) if self.station_text else example_station()

    @property
    def observed(self) -> Observed:
        return _observed(self.observed_text) if self.observed_text else Observed()


def observed_text(observed: Observed) -> str:
    if observed_count(observed) > MOST_OBSERVED:
        raise InputError(Text("station_page.many_observed", limit=MOST_OBSERVED))
    return json.dumps(observed.to_dict(), separators=(",", ":"))


def observed_count(observed: Observed) -> int:
    return sum(len(getattr(observed, dwell)) for dwell in DWELLS)


def _texts(given: object) -> Typed:
    entries = given.items() if isinstance(given, dict) else ()
    return {key: text for key, text in entries if isinstance(text, str)}


_station = lru_cache(8)(read_station)


@lru_cache(8)
def _observed(text: str) -> Observed:
    return Observed(**parse_document(text))
