"""The station file: TOML, described in docs/station.md."""

from collections.abc import Callable, Iterator
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

from hump.files.documents import parse_document, require_format, toml_key, toml_value
from hump.files.reading import AnyPath, Readable, read_path
from hump.files.station.timetable import read_timetable
from hump.files.writing import write_path
from hump.model.hump import check_format
from hump.model.value import check_type
from hump.station.settings import MAX_LINE, STATION_FORMAT, Station
from hump.text import InputError, Text, inside_field, quoted_path

MAX_STATION_MB = 2  # room for the longest timetable, with wagons by destination
_Read = TypeVar("_Read")
_inline = partial(toml_value, bare_wholes=True)


def read_station(data: bytes | str) -> Station:
    """The station in a file's content. It cannot name other files, so it is safe for an upload."""
    return _station(_document(data), None, [])


def load_station(path: Readable, notes: list[Text] | None = None) -> Station:
    """Read a station file, with the timetable and the stations that it names.

    Parameters
    ----------
    path
        A path or an open file, in TOML or JSON. An open file cannot name other files.
    notes
        A list, to which is added what was passed over in a timetable.

    Returns
    -------
    Station

    Examples
    --------
    >>> hump.save_station(hump.example_station(), "station.toml")
    >>> hump.load_station("station.toml") == hump.example_station()
    True
    """
    if not isinstance(path, str | PathLike):
        return read_station(read_path(path))
    return _loaded(Path(path), [] if notes is None else notes, 1)


def save_station(station: Station, path: AnyPath) -> None:
    """Write a station file. It holds any timetable too, so it needs no other file.

    Parameters
    ----------
    station
        What to write.
    path
        The file, in TOML.

    Examples
    --------
    >>> hump.save_station(hump.example_station().replace(cv=0.3), "station.toml")
    """
    check_type(station, Station, "station")
    write_path(path, write_station(station))


def _document(data: bytes | str) -> dict[str, Any]:
    document = parse_document(data, MAX_STATION_MB)
    require_format(document, STATION_FORMAT)
    return document


def _loaded(path: Path, notes: list[Text], depth: int) -> Station:
    return _in_file(path, lambda data: _station(_document(data), path.parent, notes, depth))


def _in_file(path: Path, read: Callable[[bytes], _Read]) -> _Read:
    data = read_path(path)
    try:
        return read(data)
    except InputError as error:
        if error.reason.key == "station_input.line_too_long":
            raise  # not once for each file of a ring
        raise InputError(Text("input.at", field=quoted_path(path), reason=error.text)) from None


def _station(document: dict[str, Any], folder: Path | None, notes: list[Text], depth: int = 1) -> Station:
    def path(name: str, *where: str) -> Path:
        if folder is None:
            raise InputError(Text("station_input.file_named"), where)
        return folder / name

    check_format(document, STATION_FORMAT)
    if document.get("format") == 1 and "simulated" in document:
        raise InputError(Text("humping_station.needs_format_2"), ("simulated",))
    if depth > MAX_LINE:
        raise InputError(Text("station_input.line_too_long", limit=MAX_LINE))
    previous = document.get("previous")
    if isinstance(previous, dict) and isinstance(before := previous.get("station"), str):
        previous["station"] = _loaded(path(before, "previous", "station"), notes, depth + 1)
    elif isinstance(previous, dict) and isinstance(before, dict):
        with inside_field("previous", "station"):
            previous["station"] = _station(before, folder, notes, depth + 1)
    if not isinstance(name := document.get("timetable"), str):
        return Station(**document)
    source = path(name, "timetable")
    del document["timetable"]
    bare = Station(**document)
    reading = _in_file(source, lambda data: read_timetable(data, bare))
    notes += reading.notes
    return bare.replace(timetable=reading.timetable)


def write_station(station: Station) -> str:
    """A file's content that names no other file: an operation to a line, and no key that has its default."""
    document = station.model_dump(mode="json", exclude_defaults=True)
    return "\n".join(_lines(station, document, "")).lstrip() + "\n"


def _lines(station: Station, document: dict[str, Any], prefix: str) -> Iterator[str]:
    for key in ("format", "name", "warm_up_days", "cv", "wagons_per_cut", "forecast_h", "timetable_days"):
        if (value := getattr(station, key)) is not None:
            yield f"{key} = {_inline(value)}"
    if station.timetable:
        yield from ["timetable = [", *(f"  {_inline(row)}," for row in document["timetable"]), "]"]
    tables = {"rates": station.rates.to_dict(), "humping": document.get("humping")}
    tables["simulated"] = station.simulated and station.simulated.to_dict()
    tables["performers"] = {name: performer.to_dict() for name, performer in station.performers.items()}
    tables["destinations"] = {name: place.to_dict() for name, place in station.destinations.items()}
    tables["trains"] = document["trains"]
    tables |= {f"processes.{toml_key(name)}": process for name, process in document["processes"].items()}
    if station.previous:
        tables["previous"] = {"running_min": station.previous.running_min, "sends": station.previous.sends}
    for name, table in tables.items():
        if table:
            yield from [
                "",
                f"[{prefix}{name}]",
                *(f"{toml_key(key)} = {_inline(table[key])}" for key in table),
            ]
    if station.previous:
        yield from ["", f"[{prefix}previous.station]"]
        inner = document["previous"]["station"]
        yield from _lines(station.previous.station, inner, f"{prefix}previous.station.")
