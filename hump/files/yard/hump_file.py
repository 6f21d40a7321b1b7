"""The hump file: TOML, described in docs/hump-file.md."""

from typing import Any

from hump.files.documents import parse_document, require_format, toml_value
from hump.files.reading import AnyPath
from hump.files.tables.sheets import is_text
from hump.files.tables.sources import Content, Source, read_source
from hump.files.writing import format_of, write_path
from hump.files.yard.workbook import yard_workbook
from hump.files.yard.workbook_reader import YardReading, read_yard_workbook
from hump.model import Assumptions, Hump
from hump.model.hump import HUMP_FORMAT
from hump.model.value import check_type
from hump.text import InputError, Text

_COMMENTS = {
    "humping_speed": "m/s",
    "aim_point": "Where the leading axle meets the standing wagons. Distances are metres from the crest.",
    "snow_from": "Snow and frost resist from here on.",
    "profile": "Per mille, downhill positive. Each gradient holds from its `from` to the next.",
    "switches": "In rolling order. `section` is the insulated section; angle in degrees, throw_time in s.",
    "retarders": "Positions 1 to 3. power: m of energy height; speed and exit_error: m/s; release_time: s.",
}
_FORMAT_2_COMMENTS = _COMMENTS | {
    "tracks": "The sorting tracks. Each may have its own `aim_point`, and `end`, its far end.",
    "profile": "Per mille, downhill positive. Each gradient holds from its `from` to the next on its route,\n"
    "# and `radius` rounds the change to it. Here and below, a row without `tracks` is on every route.",
    "switches": "`section` is the insulated section; angle in degrees, throw_time in s.",
    "curves": "A curve over a switch is the turnout's diverging leg.",
    "retarders": "power: m of energy height; max_entry_speed and exit_error: m/s; release_time: s.",
}


def read_hump(data: Content) -> Hump:
    """The hump in a file's content: TOML, or the bytes of a workbook."""
    return read_yard(data).hump


def read_yard(data: Content) -> YardReading:
    """The hump, with notes on what was passed over in a workbook."""
    if not is_text(data):
        return read_yard_workbook(data)
    document = parse_document(data)
    if "hump" in document and "profile" not in document:
        raise InputError(Text("files.scenario_not_hump"))
    require_format(document, HUMP_FORMAT)
    return YardReading(Hump(**document), ())


def write_hump(hump: Hump) -> str:
    """A hump file's content, with only those assumptions that differ from the defaults."""
    document = hump.to_dict()
    document["assumptions"] = _changes(document["assumptions"], Assumptions().to_dict())
    return toml_text(document)


def load_hump(path: Source) -> Hump:
    """Read a yard.

    Parameters
    ----------
    path
        A path or an open file: a hump file in TOML or JSON, or a yard's workbook. Or the workbook's sheets
        as a dict of DataFrames, which `pandas.read_excel(path, sheet_name=None)` gives.

    Returns
    -------
    Hump

    Examples
    --------
    >>> hump.save_hump(hump.example_hump("branched"), "yard.xlsx")
    >>> hump.load_hump("yard.xlsx").tracks
    14
    """
    return read_hump(read_source(path))


def save_hump(hump: Hump, path: AnyPath) -> None:
    """Write a yard.

    Parameters
    ----------
    hump
        What to write.
    path
        The file: a workbook if it ends in .xlsx, and otherwise TOML.

    Examples
    --------
    >>> hump.save_hump(hump.example_hump().replace(humping_speed_m_s=1.2), "slower.toml")
    """
    check_type(hump, Hump, "hump")
    write_path(path, yard_workbook(hump) if format_of(path) == "xlsx" else write_hump(hump))


def _changes(given: dict[str, object], defaults: dict[str, Any]) -> dict[str, object]:
    return {
        key: _changes(value, defaults[key]) if isinstance(value, dict) else value
        for key, value in given.items()
        if value != defaults[key]
    }


def toml_text(table: dict[str, object], path: str = "", *, listed: bool = False) -> str:
    """TOML with one element of the route to a line, which a library's writer would spread over eight."""
    comments = _FORMAT_2_COMMENTS if "tracks" in table else _COMMENTS
    lines, tables = [], []
    for key, value in table.items():
        if isinstance(value, dict):
            tables.append(toml_text(value, f"{path}{key}."))
        elif key == "wagon_types" and isinstance(value, list) and value:
            name_first = ({"name": own["name"]} | own for own in value)
            tables += [toml_text(own, f"{path}{key}.", listed=True) for own in name_first]
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            lines += ["", f"# {comments[key]}"] if key in comments else [""]
            lines += [f"{key} = [", *(f"  {toml_value(item)}," for item in value), "]"]
        elif value is not None:
            comment = f" # {comments[key]}" if key in comments and isinstance(value, float) else ""
            lines.append(f"{key} = {toml_value(value)}{comment}")
    if path and lines:
        lines = ["", f"[[{path[:-1]}]]" if listed else f"[{path[:-1]}]", *lines]
    return "".join(f"{line}\n" for line in lines) + "".join(tables)
