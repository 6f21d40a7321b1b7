"""What stands around the wagons in a train's table: its header, totals and signatures."""

from collections.abc import Iterator, Sequence

from hump.files.tables.cells import cell_number, fold, is_number, is_total
from hump.files.tables.sheets import Record
from hump.files.train.words import CATEGORY_NAMES, TYPES
from hump.text import Text, quoted

_MASSES = ("gross_t", "mass_t", "cut_mass_t", "tare_t", "net_t")
_UNITS = dict.fromkeys(_MASSES, "t") | {"length_m": "m"}


def header_notes(header: Record) -> Iterator[Text]:
    """Refuse columns that cannot give a gross mass in tonnes, and say what is taken for granted."""
    has = header.headings
    for column, unit in (_UNITS | dict.fromkeys(("v1", "v2", "v3"), "m_s")).items():
        header.check_unit(column, unit)
    stated = {"gross_t", "mass_t", "cut_mass_t"} & set(has)
    if not stated and {"tare_t", "net_t"} <= set(has):
        yield Text("files.tare_plus_net")
    elif not stated and "category" not in has:
        raise header.error(Text("files.only_net" if "net_t" in has else "files.no_mass_column"))
    elif ("tare_t" in has) != ("net_t" in has):
        yield has["tare_t" if "tare_t" in has else "net_t"].passed_over()
        if stated == {"mass_t"}:
            yield Text("files.taken_as_gross", heading=quoted(has["mass_t"].text))
    if {"gross_t", "mass_t"} <= stated:
        yield has["mass_t"].passed_over()
    if stated == {"cut_mass_t"}:
        yield Text("files.cut_mass_shared", heading=quoted(has["cut_mass_t"].text))
    if "type" not in has:
        yield Text("files.all_gondolas")


def is_no_wagon(record: Record, above: Sequence[Record], last: bool) -> bool:
    """Whether the row is a total, a remark or a signature. `above` has the row of each wagon so far."""
    cells, track = record.row.cells, record.cell("track")
    if not above and len(cells) > 2 and list(map(str, cells)) == [str(n + 1) for n in range(len(cells))]:
        return True  # printed forms number their columns under the header
    typed = fold(record.cell("type")) in TYPES or fold(record.cell("category")) in CATEGORY_NAMES
    if is_total(record.row):
        return not (typed and is_number(track))
    if typed or is_number(track):
        return False
    if last and track == "" and len(above) > 1 and _total_gap(record, above) == 0:
        return True  # a sum without a label
    return not any(str(record.cell(key))[:1].isdigit() for key in (*_UNITS, "track", "wagons", "number"))


def _total_gap(total: Record, above: Sequence[Record]) -> float | None:
    """How far a total row's mass is from the sum over the wagons, or over the rows; 0 within rounding."""
    column = next((key for key in _MASSES if is_number(total.cell(key), "t")), None)
    if column is None or not all(is_number(record.cell(column), "t") for record in above):
        return None
    by_row = {record.row.number: cell_number(record.cell(column), "t") for record in above}
    sums_t = [sum(by_row[record.row.number] for record in above), sum(by_row.values())]
    gap_t = min((cell_number(total.cell(column), "t") - sum_t for sum_t in sums_t), key=abs)
    return 0 if abs(gap_t) <= 0.5 else gap_t


def total_notes(total: Record, above: Sequence[Record]) -> Iterator[Text]:
    if is_total(total.row) and (gap_t := _total_gap(total, above)):
        yield Text("files.total_differs", row=total.row.number, gap=abs(gap_t))
