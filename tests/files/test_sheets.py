from datetime import datetime, time, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hump.files.tables.cells import cell_number, vocabulary
from hump.files.tables.sheets import read_sheets, read_table
from hump.text import InputError
from tests.files.books import rewritten, workbook
from tests.files.strategies import damaged, value_or_clear_error

BOOK = workbook([["a", "b"], [1, 2.5]])


def cells(data):
    return [(row.number, row.cells) for row in read_sheets(data)[0].rows]


def before_end(xml):
    return lambda sheet: sheet.replace(b"</sheetData>", xml + b"</sheetData>")


def test_rows_keep_their_numbers():
    assert cells('sep=;\n\na;b\n;\n"x\ny"; 2,5 \n3;4') == [
        (3, ("a", "b")),
        (5, ("x\ny", "2,5")),
        (6, ("3", "4")),
    ]


def test_dates_and_times_stay_as_such():
    row = (datetime(2024, 2, 1, 6, 30), time(6, 30), timedelta(hours=30), True, 7)
    assert cells(workbook([[], row])) == [(2, row)]


def test_one_column_keeps_its_decimal_commas():
    table = read_table("Простій, хв\n12,5\n13\n", vocabulary(dwell="простій"), ["dwell"])
    assert [record.read("dwell", cell_number) for record in table.records] == [12.5, 13]
    assert table.header.headings["dwell"].unit == "min"


@pytest.mark.parametrize(
    ("cell", "value"), [("1\u00a0234,5", 1234.5), ("−1,5", -1.5), ("23,5 т", 23.5), ("1E1", 10)]
)
def test_numbers(cell, value):
    assert cell_number(cell, "t") == value


@pytest.mark.parametrize("cell", ["1,234.5", "23 кг", "1 2", "1_0", "inf", "2²", True, time(1, 5)])
def test_what_is_no_number_in_tonnes(cell):
    with pytest.raises(InputError):
        cell_number(cell, "t")


def test_a_huge_declared_dimension_or_merged_range_costs_nothing():
    merge = b'</sheetData><mergeCells><mergeCell ref="C3:XFD1048576"/></mergeCells>'
    far = b'<row r="1048576"><c r="A1048576"><v>9</v></c><c r="XFD1048576"/></row>'
    data = rewritten(
        BOOK, lambda xml: xml.replace(b"A1:B2", b"A1:XFD1048576").replace(b"</sheetData>", far + merge)
    )
    assert cells(data) == [(1, ("a", "b")), (2, (1, 2.5)), (1048576, (9,))]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: rewritten(BOOK, before_end(b" " * 53_000_000)), "50 MB"),
        (lambda: rewritten(BOOK, before_end(b"<row/>" * 700_000)), "holds too much"),
        (lambda: rewritten(BOOK, before_end(b'<row r="3"><c r="XFD3"><v>1</v></c></row>')), "256 columns"),
        (lambda: rewritten(BOOK, lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml), "damaged"),
        (lambda: rewritten(BOOK, before_end(b'<row r="1"><c><v>1</v></c></row>')), "damaged"),
        (lambda: rewritten(BOOK, before_end(b'<row r="9999999999"><c><v>1</v></c></row>')), "holds too much"),
        (lambda: BOOK[:-40], "damaged"),
        (lambda: b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500), r"old \.xls"),
        (lambda: b"%PDF-1.4\n", "this kind of file"),
        (lambda: b"<html><table>", "this kind of file"),
        (lambda: workbook([]), "empty"),
        (lambda: b"1\n" * 3_000_000, "5 MB"),
        (lambda: b"1\n" * 2_000_000, "100,000 rows"),
        (lambda: 'a,b\n1,"x\n2,y\n', "row 2: a quotation mark"),
        (lambda: 'a,b\n1,"x\n2,y"\n3,z\n', "row 2: a quotation mark"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        read_sheets(make())


@given(st.data())
def test_any_damaged_workbook_gives_rows_or_a_clear_error(data):
    value_or_clear_error(read_sheets, data.draw(damaged(BOOK)))
    value_or_clear_error(read_sheets, rewritten(BOOK, lambda xml: data.draw(damaged(xml))))
