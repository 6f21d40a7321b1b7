"""A small streaming XLSX writer. openpyxl and XlsxWriter both round to 16 digits, where a float needs 17."""

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

from hump.files.writing import unique_names

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_MAX_NAME, _MAX_TEXT = 28, 32_767  # a sheet's name may have 31 letters, with any number added to it

# Cell styles: 0 numbers, 1 text that stays text when it is edited, 2 the header, 3 Excel's Text format.
_STYLES = (
    f'<styleSheet {_MAIN}><fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
    '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts><fills count="2">'
    '<fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>'
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
    '<cellXfs count="4"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0" quotePrefix="1"/>'
    '<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" quotePrefix="1" applyFont="1" '
    'applyAlignment="1"><alignment vertical="top" wrapText="1"/></xf>'
    '<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>'
    '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
)


class Sheet(NamedTuple):
    name: str
    rows: int
    widths: Sequence[int]
    blocks: Iterable[Sequence[Sequence[str]]]  # rows of `cell`s; the first block is the header
    text_columns: Sequence[int] = ()  # from 0; what is typed there later stays text, such as 11-12


def cell(value: float | str | None) -> str:
    if isinstance(value, str) and value:
        text = _NOT_XML.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value[:_MAX_TEXT], quote=False))
        return f'<c s="1" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    return "<c/>" if value is None or value == "" else f"<c><v>{value!r}</v></c>"


def text_cell(value: str) -> str:
    """A cell of one of the `text_columns`."""
    return cell(value).replace('s="1"', 's="3"', 1) if value else '<c s="3"/>'


def write(sheets: Sequence[Sheet], file: IO[bytes]) -> None:
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as book:
        for name, texts in _parts(sheets):
            with book.open(name, "w") as part:  # dated 1980, so that equal tables give equal bytes
                part.write(_HEAD.encode())
                for text in texts:
                    part.write(text.encode())


def _parts(sheets: Sequence[Sheet]) -> Iterator[tuple[str, Iterable[str]]]:
    paths = [f"worksheets/sheet{number}.xml" for number in range(1, len(sheets) + 1)]
    kinds = dict.fromkeys(paths, "worksheet") | {"styles.xml": "styles"}
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.{kind}+xml"/>'
        for path, kind in (kinds | {"workbook.xml": "sheet.main"}).items()
    )
    defaults = (
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
    )
    listed = "".join(
        f'<sheet name="{name}" sheetId="{number}" r:id="rId{number}"/>'
        for number, name in enumerate(unique_names(sheet.name[:_MAX_NAME] for sheet in sheets), 1)
    )
    yield (
        "[Content_Types].xml",
        [f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">{defaults}{types}</Types>'],
    )
    yield "_rels/.rels", [_relations({"xl/workbook.xml": "officeDocument"})]
    yield "xl/workbook.xml", [f'<workbook {_MAIN} xmlns:r="{_RELATION}"><sheets>{listed}</sheets></workbook>']
    yield "xl/_rels/workbook.xml.rels", [_relations(kinds)]
    yield "xl/styles.xml", [_STYLES]
    for path, sheet in zip(paths, sheets, strict=True):
        yield f"xl/{path}", _worksheet(sheet)


def _relations(kinds: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{path}"/>'
        for number, (path, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def _worksheet(sheet: Sheet) -> Iterator[str]:
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{width}" customWidth="1"'
        + (' style="3"/>' if number - 1 in sheet.text_columns else "/>")
        for number, width in enumerate(sheet.widths, 1)
    )
    yield (
        f'<worksheet {_MAIN}><dimension ref="A1:{_letters(len(sheet.widths))}{sheet.rows}"/>'
        '<sheetViews><sheetView workbookViewId="0">'
        '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{columns}</cols><sheetData>"
    )
    done = 0
    for rows in sheet.blocks:
        text = "".join(f'<row r="{number}">{"".join(row)}</row>' for number, row in enumerate(rows, done + 1))
        yield text if done else text.replace('<c s="1"', '<c s="2"')
        done += len(rows)
    yield "</sheetData></worksheet>"


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column else ""
