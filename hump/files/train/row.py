"""One row of a train's table, to its wagons."""

from functools import partial
from typing import Any

from hump.files.tables.cells import Cell, Uncomputed, cell_count, cell_number, fold, is_number, read_text
from hump.files.tables.sheets import Record
from hump.files.train.words import (
    CATEGORY_NAMES,
    COMMAND_WORDS,
    HEADERS,
    MARKS,
    TICKS,
    TYPES,
    says_not_to_hump,
)
from hump.model import Hump, Mode, geometry
from hump.model.assumptions import type_name
from hump.model.cut import mass_limits
from hump.model.tables import AXLE_COUNTS, AXLES_PER_WAGON, CATEGORIES, category_of
from hump.model.tracks import TRACK_NUMBER
from hump.model.train import MAX_TRAIN_WAGONS, TrainWagon
from hump.model.value import Within
from hump.text import InputError, Text, not_one_of, quoted

_GROSS = mass_limits()
_WAGONS = Within(1, MAX_TRAIN_WAGONS, whole=True)
_ROUNDING_T = 1.0  # lists often give masses in whole tonnes


def read_wagons(record: Record, hump: Hump, track: int | None = None) -> list[TrainWagon]:
    """`track`, from a table of destinations, takes the place of the row's own."""
    count = record.need("wagons", partial(cell_count, limits=_WAGONS)) if "wagons" in record.headings else 1
    track = track or _own_track(record, hump)
    fields: dict[str, Any] = {
        "track": track,
        "type": record.need("type", partial(_type, hump)) if "type" in record.headings else "gondola",
        **_load(record, count),
        "destination": _destination(record),
        "length_m": record.read("length_m", _length_m),
        "resistance_n_kn": record.read("resistance_n_kn", TrainWagon.limits("resistance_n_kn")),
        "number": record.read("number", read_text),
        "do_not_hump": record.read("do_not_hump", _mark) or has_remark(record),
        "mode": _mode(record, hump, track),
    }
    try:
        wagon = TrainWagon(**{key: value for key, value in fields.items() if value is not None})
        geometry((wagon,), hump.assumptions)
    except InputError as error:
        raise record.error(error.reason, str(error.where[0]) if error.where else "length_m") from None
    return [wagon] * count


def _mode(record: Record, hump: Hump, track: int) -> Mode | None:
    """None if the row gives no command. Beside one that it gives, a blank is `free`, or `aim` for V3."""
    read = {name: record.read(name, _command) for name in Mode.model_fields}
    if not (given := {name: command for name, command in read.items() if command is not None}):
        return None
    try:
        mode = Mode().replace(**given)
        mode.check_on(hump.route(track), track)
    except InputError as error:
        raise record.error(error.reason, str(error.where[0])) from None
    return mode


def _command(cell: Cell) -> float | str | None:
    if is_number(cell, "m_s"):
        return cell_number(cell, "m_s")
    return COMMAND_WORDS.get(fold(cell), str(cell)) if fold(cell) else None  # a dash is a blank


def _destination(record: Record) -> str:
    """Beside a track it is only a remark, so nothing in it is refused."""
    cell = record.cell("destination")
    return "" if isinstance(cell, Uncomputed) else quoted(read_text(cell), 199)


def _own_track(record: Record, hump: Hump) -> int:
    if (track := record.read("track", partial(read_track, hump))) is not None:
        return track
    if destination := _destination(record):
        raise record.error(Text("destinations.no_track", destination=quoted(destination)), "track")
    raise record.error(Text("files.blank_track"), "track")


def has_remark(record: Record) -> bool:
    """Whether a column that is not read, such as one of remarks, says not to hump the wagon."""
    read = {heading.place for key, heading in record.headings.items() if key != "destination"}
    others = (cell for place, cell in enumerate(record.row.cells) if place not in read)
    return any(map(says_not_to_hump, others))


def read_track(hump: Hump, cell: Cell) -> int:
    try:
        track = cell_count(cell, TRACK_NUMBER)
    except InputError as error:
        if error.reason.key != "input.whole_range":
            raise
        return hump.check_track(cell)
    return hump.check_track(track)


def _type(hump: Hump, cell: Cell) -> str:
    names, written = hump.assumptions.type_names, read_text(cell)
    own = {fold(name): name for name in names if fold(name)}
    if kind := written if written in names else own.get(fold(written)) or TYPES.get(fold(written)):
        return kind
    raise not_one_of(cell, map(type_name, names))


def _category(cell: Cell) -> str:
    if fold(cell) not in CATEGORY_NAMES:
        raise not_one_of(cell, (Text(f"term.{name}") for name in CATEGORIES))
    return CATEGORY_NAMES[fold(cell)]


def _length_m(cell: Cell) -> float:
    length_m, limits = cell_number(cell, "m"), TrainWagon.limits("length_m")
    if limits.low <= length_m / 1000 <= limits.high:
        raise InputError(Text("files.length_in_mm", value=quoted(cell), metres=length_m / 1000))
    return limits(length_m)


def _mark(cell: Cell) -> bool:
    meaning = TICKS.get(str(cell)) or MARKS.get(fold(cell)) or HEADERS.get(fold(cell))
    if meaning not in ("yes", "no", "do_not_hump"):
        raise not_one_of(cell, [Text("term.yes"), Text("term.no")])
    return meaning != "no"


def _load(record: Record, count: int) -> dict[str, object]:
    """A wagon's axles, and its gross mass and category, one of which may be unknown."""
    category = record.read("category", _category)
    column, mass_t = _gross_t(record, count)
    axles = record.read("axles", partial(_axles, count, mass_t)) or AXLES_PER_WAGON
    if mass_t is None:
        if category is None:
            raise record.error(Text("files.mass_or_category"), column)
    elif not mass_limits(axles).low <= mass_t <= mass_limits(axles).high:
        raise record.error(_doubt(mass_t, count, axles), column)
    elif category not in (None, right := category_of(mass_t, axles)):
        names = {"given": Text(f"term.{category}"), "right": Text(f"term.{right}")}
        raise record.error(Text("files.category_disagrees", mass=mass_t, **names), "category")
    return {"mass_t": mass_t, "category": category, "axles": axles}


def _axles(count: int, mass_t: float | None, cell: Cell) -> int:
    """A row of several wagons may give their axles together: 8 for two is four each, if four carry them."""
    axles = cell_number(cell)
    if axles == AXLES_PER_WAGON * count and (mass_t or 0) <= _GROSS.high:
        return AXLES_PER_WAGON
    for each in (axles, axles / count):
        if each in AXLE_COUNTS:
            return int(each)
    raise InputError(Text("files.bad_axles", value=quoted(cell)))


def shares_axles(record: Record, wagon: TrainWagon) -> bool:
    """Whether a number of axles that one wagon could have was read as that of the row's wagons together."""
    return record.read("axles", cell_number) in set(AXLE_COUNTS) - {wagon.axles}


def _gross_t(record: Record, count: int) -> tuple[str, float | None]:
    """The column that gives a wagon's gross mass, and the mass. All that give it must agree."""
    plain = "gross_t" if "gross_t" in record.headings else "mass_t"
    stated_t, tare_t, net_t, cut_t = (
        _tonnes(record, key) for key in (plain, "tare_t", "net_t", "cut_mass_t")
    )
    masses_t = {
        plain: stated_t,
        "cut_mass_t": None if cut_t is None else round(cut_t / count, 9),
        "net_t": None if tare_t is None or net_t is None else round(tare_t + net_t, 9),
    }
    given = [(column, mass_t) for column, mass_t in masses_t.items() if mass_t is not None]
    if not given:
        return next((key for key in (*masses_t, "category") if key in record.headings), plain), None
    column, mass_t = given[0]
    for other, other_t in given[1:]:
        if abs(other_t - mass_t) > _ROUNDING_T:
            raise record.error(Text("files.masses_disagree", first=mass_t, second=other_t), other)
    if tare_t is not None and mass_t < tare_t - _ROUNDING_T:
        raise record.error(Text("files.under_tare", mass=mass_t, tare=tare_t), column)
    return column, mass_t


def _tonnes(record: Record, column: str) -> float | None:
    if record.is_merged(column) and record.cell(column) != "":
        raise record.error(Text("files.merged_mass"), column)
    return record.read(column, partial(cell_number, unit="t"))


def _doubt(mass_t: float, count: int, axles: int) -> Text:
    """The likely cause of a mass that no wagon on so many axles has."""
    gross = mass_limits(axles)
    if 0 <= mass_t < gross.low:
        return Text("files.mass_net", mass=mass_t, low=gross.low)
    if gross.low <= mass_t / count <= gross.high:
        return Text("files.mass_of_cut", mass=mass_t, each=mass_t / count)
    if gross.low <= mass_t / 1000 <= gross.high * count:
        return Text("files.mass_in_kg", mass=mass_t, tonnes=mass_t / 1000)
    if gross.high < mass_t <= mass_limits(max(AXLE_COUNTS)).high:
        return Text("files.mass_needs_axles", mass=mass_t, axles=axles, high=gross.high)
    return gross.reason(Text("input.not_allowed", value=mass_t))
