"""What openpyxl does not tell of a read-only sheet: its true size, hidden rows, merges and formulas."""

import posixpath
from typing import IO, NamedTuple
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import BadZipFile, ZipFile

from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange

from hump.files.tables.cells import Uncomputed, check_table_size

_MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_LINK = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


class RowOutline(NamedTuple):
    width: int  # up to the last cell that holds anything
    hidden: bool
    uncomputed: dict[int, Uncomputed]  # by column, from 0


class Outline(NamedTuple):
    rows: dict[int, RowOutline]  # by number, and only those that hold anything
    merged: list[CellRange]


def outlines(package: ZipFile) -> dict[str, Outline]:
    """By the sheets' names."""
    folder, name = posixpath.split(next(part for part in package.namelist() if part.endswith("workbook.xml")))
    links = fromstring(package.read(posixpath.join(folder, "_rels", f"{name}.rels")))
    parts = {link.get("Id"): posixpath.join("/", folder, link.get("Target", "")) for link in links}
    found = {}
    for sheet in fromstring(package.read(posixpath.join(folder, name))).iter(f"{_MAIN}sheet"):
        if link := sheet.get(_LINK):
            found[sheet.attrib["name"]] = posixpath.normpath(parts.pop(link)).lstrip("/")
    if len(set(found.values())) < len(found):  # one part would be read over and over
        raise BadZipFile
    return {sheet: _outline(package.open(part)) for sheet, part in found.items()}


def _outline(part: IO[bytes]) -> Outline:
    outline, number = Outline({}, []), 0
    with part:
        for _, element in iterparse(part):
            if element.tag == f"{_MAIN}mergeCell":
                outline.merged.append(CellRange(element.attrib["ref"]))
            elif element.tag == f"{_MAIN}row":
                before, number = number, int(float(element.get("r", number + 1)))
                if number <= before:  # openpyxl would drop it without a word
                    raise BadZipFile
                if (row := _row(element)).width:
                    outline.rows[number] = row
                    check_table_size(len(outline.rows), row.width)
                element.clear()
    return outline


def _row(row: Element) -> RowOutline:
    column, width, uncomputed = 0, 0, {}
    for cell in row:
        column = coordinate_to_tuple(cell.attrib["r"])[1] if cell.get("r") else column + 1
        formula = cell.find(f"{_MAIN}f")
        if cell.findtext(f"{_MAIN}v") or cell.find(f"{_MAIN}is") is not None:
            width = max(width, column)
        elif formula is not None and cell.get("t") != "str":
            width, uncomputed[column - 1] = max(width, column), Uncomputed(formula.text or "")
    return RowOutline(width, row.get("hidden") in ("1", "true"), uncomputed)
