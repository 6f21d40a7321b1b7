"""The unit of each column of a log, and columns that are not what their headers say."""

import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, time, timedelta
from itertools import pairwise
from statistics import median

from hump.files.speed_log.words import COMMANDS, POINT, WEATHER_UNITS, is_speed
from hump.files.tables.cells import Cell, fold
from hump.files.tables.sheets import HeadedTable, Record
from hump.model.speed_log import KM_H_PER_M_S, LoggedCut
from hump.text import InputError, Text, quoted

_FASTEST_USUAL_M_S = 11.0  # what a fall of 6 m gives
_FASTEST_USUAL_KM_H = _FASTEST_USUAL_M_S * KM_H_PER_M_S
_CLOCK = re.compile(r"\d:\d\d")


def units_of(header: Record) -> dict[str, str]:
    """That of each column of speeds or of weather. Without one in its header, a speed is in m/s."""
    units = {}
    for column, heading in header.headings.items():
        usual = "m_s" if is_speed(column) or column in COMMANDS else WEATHER_UNITS.get(column)
        if usual is None:
            continue
        unit = heading.unit or usual
        if column.startswith(POINT) and unit == "s" and re.search(r"\d m s$", fold(heading.text)):
            unit = "m_s"  # the m of "speed at 400, m/s" was taken for that of the distance
        if usual == "m_s" and unit in ("s", "min", "h"):
            raise InputError(Text("speed_log.times", columns=[quoted(heading.text)]))
        if usual and unit not in (usual, "km_h" if usual == "m_s" else usual):
            raise header.error(Text("files.wrong_unit", unit=Text(f"unit.{usual}")), column)
        units[column] = unit
    return units


def check_no_clock_times(table: HeadedTable) -> None:
    def is_clock(cell: Cell) -> bool:
        return isinstance(cell, time | timedelta) or bool(
            isinstance(cell, str | date) and _CLOCK.search(str(cell))
        )

    for column in filter(is_speed, table.header.headings):
        cells = [cell for record in table.records[:200] if (cell := record.cell(column)) != ""]
        if sum(map(is_clock, cells)) > len(cells) / 2:
            raise InputError(Text("speed_log.times", columns=_titles(table.header, [column])))


def check_speeds(cuts: Sequence[LoggedCut], header: Record, units: Mapping[str, str]) -> None:
    """Refuse whole columns whose numbers are times, or km/h."""
    rows = [{one.column: one.speed_m_s for one in cut.readings if one.speed_m_s > 0} for cut in cuts]
    usual = {
        column: median(speeds)
        for column in units
        if (speeds := [row[column] for row in rows if column in row])
    }
    too_fast = [column for column, speed in usual.items() if speed > _FASTEST_USUAL_M_S]
    # Times only grow along a route. So may two speeds, but hardly three.
    least = 2 if max(usual.values(), default=0) > _FASTEST_USUAL_KM_H else 3
    growing = [all(a < b for a, b in pairwise(row.values())) for row in rows if len(row) >= least]
    if too_fast and sum(growing) > 0.9 * len(growing):
        raise InputError(Text("speed_log.times", columns=_titles(header, list(usual))))
    too_fast += _out_of_step(cuts, rows)
    if unmarked := [column for column in dict.fromkeys(too_fast) if units[column] == "m_s"]:
        raise InputError(Text("speed_log.km_h", columns=_titles(header, unmarked)))


def _out_of_step(cuts: Sequence[LoggedCut], rows: Sequence[Mapping[str, float]]) -> Iterator[str]:
    """A position's command and its exit speed are near each other. One that is 3.6 times more is in km/h."""
    for number, command in enumerate(COMMANDS, 1):
        exit = f"exit_{number}"
        ratios = [
            cut.commands_m_s[number - 1] / row[exit]
            for cut, row in zip(cuts, rows, strict=True)
            if exit in row
        ]
        if numeric := [ratio for ratio in ratios if 0 < ratio < float("inf")]:
            if 0.85 < median(numeric) / KM_H_PER_M_S < 1.15:
                yield command
            if 0.85 < median(numeric) * KM_H_PER_M_S < 1.15:
                yield exit


def _titles(header: Record, columns: Sequence[str]) -> list[str]:
    return [quoted(header.headings[column].text) for column in columns]
