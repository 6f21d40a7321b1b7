"""The numbers of a station and of a run that the page can edit, and what the typed text makes of them."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from hump.model.value import Value, Within
from hump.station.names import named
from hump.station.parts import WAGONS
from hump.station.settings import Experiment, Station
from hump.text import LANGUAGES, InputError, Label, Text, number

from .draft import Typed

Path = tuple[str | int, ...]
POLICY, HUMPING = "policy", "humping"  # the keys of the two choices


class Field(NamedTuple):
    path: Path  # in the station file, or a setting of the run
    row: Label
    heading: Text
    value: float
    limits: Within

    @property
    def key(self) -> str:
        return key_of(*self.path)

    @property
    def label(self) -> Label:
        return Text("station_page.cell", row=self.row, heading=self.heading) if self.row else self.heading

    def held(self, typed: Typed) -> float | str:
        """The text typed, or the number itself, with every digit, if the field still shows that."""
        text = typed.get(self.key)
        if text is None or text in (number(self.value, lang) for lang in LANGUAGES):
            return self.value
        return text

    def read(self, typed: Typed) -> float:
        if not str(held := self.held(typed)).strip():
            raise InputError(Text("input.missing"))
        return self.limits(held)


def key_of(*path: str | int) -> str:
    """Fit for a component's id, whatever the user's names hold."""
    return json.dumps(path).encode().hex()


def _fields(value: Value, path: Path, row: Label, *names: str) -> list[Field]:
    return [
        Field((*path, name), row, Text(f"station_page.{name}"), getattr(value, name), value.limits(name))
        for name in names
    ]


def run_fields() -> list[Field]:
    return _fields(Experiment(), (), "", "days", "runs", "seed")


def groups(station: Station) -> dict[str, list[list[Field]]]:
    """The station's fields, in rows, by section."""
    counts = {
        name: _fields(performer, ("performers", name), named(name), "count")
        for name, performer in station.performers.items()
    }
    tracks = [name for name, performer in station.performers.items() if performer.kind == "track"]
    rates = _fields(station.rates, ("rates",), "", "wagon_hour", "engine_hour", "locomotive_hour")
    model = _fields(station, (), "", "cv", "wagons_per_cut", "forecast_h", "warm_up_days")
    return {
        "traffic": list(_traffic(station)),
        "tracks": [counts[name] for name in tracks],
        "crews": [row for name, row in counts.items() if name not in tracks],
        "rates": [[rate] for rate in rates],
        "destinations": [
            _fields(destination, ("destinations", name), named(name), "share", "train_wagons")
            for name, destination in station.destinations.items()
        ],
        "model": [[setting] for setting in model],
    }


def _traffic(station: Station) -> Iterator[list[Field]]:
    for name, traffic in station.trains.items():
        path, row = ("trains", name), named(name)
        fields = _fields(traffic, path, row, "per_day", "headway_cv")
        for key in ("wagons", "drop"):
            for end, count in enumerate(getattr(traffic, key) or ()):
                fields.append(Field((*path, key, end), row, Text(f"station_page.{key}_{end}"), count, WAGONS))
        yield fields


def station_fields(station: Station) -> list[Field]:
    return [field for rows in groups(station).values() for row in rows for field in row]


class Mistakes(InputError):
    """Every field that cannot be used, with its reason. As an error, it names the first."""

    def __init__(self, found: dict[str, tuple[Field, Text]]) -> None:
        field, reason = next(iter(found.values()))
        super().__init__(Text("input.at", field=field.label, reason=reason))
        self.reasons = {key: reason for key, (_, reason) in found.items()}


def read(fields: Sequence[Field], typed: Typed) -> dict[Path, float]:
    values, found = {}, {}
    for field in fields:
        try:
            values[field.path] = field.read(typed)
        except InputError as error:
            found[field.key] = (field, error.reason)
    if found:
        raise Mistakes(found)
    return values


def edited(station: Station, typed: Typed) -> Station:
    fields = station_fields(station)
    document = station.model_dump(mode="json", exclude={"timetable", "previous"})
    for (*parents, last), value in read(fields, typed).items():
        table: Any = document
        for parent in parents:
            table = table[parent]
        table[last] = value
    try:
        return station.replace(**document)
    except InputError as error:  # the numbers are each allowed, but not together
        at_fault = [field for field in fields if field.path[: len(error.where)] == error.where]
        if not at_fault:
            raise
        raise Mistakes({at_fault[-1].key: (at_fault[-1], error.reason)}) from None
