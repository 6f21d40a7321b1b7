import csv
import io
import re
import tracemalloc
from zipfile import ZipFile

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hump.files.tables.table_file import table_file, write_csv, write_xlsx
from hump.files.writing import replacing
from hump.results import Column, Table
from hump.text import InputError, Text
from hump.work import Cancelled, Progress

FORMULAS = ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1+1", "\t=1+1", "a;=1+1", "a,=1+1", "a\n=1+1"]


def table(values, name="t", label=None):
    return Table(
        name, "", [Column("a", label or Text("term.speed"), values), Column("n", "n", range(len(values)))]
    )


def csv_rows(values, lang="en", delimiter=",", label=None):
    text = table_file([table(values, label=label)], "csv", lang).decode("utf-8-sig")
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def workbook(*tables):
    return openpyxl.load_workbook(io.BytesIO(table_file(tables, "xlsx")))


def test_csv_is_what_excel_expects_in_each_language():
    values = [1.5, None, np.nan, np.int64(3), np.True_, Text("term.v1")]
    english = '\ufeff"Speed v, m/s",n\r\n1.5,0\r\n,1\r\n,2\r\n3,3\r\nyes,4\r\nV1,5\r\n'
    ukrainian = "\ufeffШвидкість v, м/с;n\r\n1,5;0\r\n;1\r\n;2\r\n3;3\r\nтак;4\r\nV1;5\r\n"
    assert table_file([table(values)], "csv").decode() == english
    assert table_file([table(values)], "csv", "uk").decode() == ukrainian


@given(st.lists(st.floats(-1e307, 1e307), max_size=5))  # a spreadsheet's range
def test_csv_keeps_every_digit_and_xlsx_fifteen(values):
    values = [0.1 + 0.2, *values]  # needs all 17
    assert [float(row[0]) for row in csv_rows(np.array(values))[1:]] == values
    stored = [cell.value for cell in workbook(table(values)).active["A"][1:]]
    assert stored == pytest.approx(values, rel=1e-15, abs=0)


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize("delimiter", ",;\t")
def test_no_csv_cell_is_a_formula_however_it_is_split(lang, delimiter):
    cells = [cell for row in csv_rows(FORMULAS, lang, delimiter, "=2+2") for cell in row]
    assert [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))] == []


def test_a_workbook_holds_text_as_typed():
    typed = [*FORMULAS, "<b>x</b> & y", "007", "#N/A"]
    cells = workbook(table(typed, label="=2+2")).active["A"]
    assert [(cell.value, cell.data_type) for cell in cells] == [(text, "s") for text in ["=2+2", *typed]]


def test_empty_cells_keep_the_others_in_their_columns():
    rows = list(workbook(table([None, np.nan, np.inf, "a\x00b"])).active.values)
    assert rows[1:4] == [(None, 0), (None, 1), ("∞", 2)]


def test_a_workbook_carries_no_date_so_equal_tables_give_equal_bytes():
    with ZipFile(io.BytesIO(table_file([table([1.5])], "xlsx"))) as book:
        assert {part.date_time[0] for part in book.infolist()} == {1980}
        assert not re.search(rb"\d{4}-\d\d-\d\dT", b"".join(map(book.read, book.namelist())))


def test_sheet_names_are_safe_and_distinct():
    book = workbook(table([], "a"), table([], "A"), table([], "../x[1]"), table([], "y" * 50))
    assert book.sheetnames == ["a", "A-2", "x-1", "y" * 28]


def test_more_rows_than_a_sheet_holds_are_refused():
    with pytest.raises(InputError, match="1,048,575"):
        table_file([table(range(1_048_576))], "xlsx")


@pytest.mark.parametrize("write", [write_csv, lambda table, file: write_xlsx([table], file)])
def test_memory_does_not_grow_with_the_rows(write, tmp_path):
    def peak(rows):
        long = table(np.random.default_rng(1).random(rows))
        with (tmp_path / "long").open("wb") as file:
            tracemalloc.start()
            write(long, file)
            _, most = tracemalloc.get_traced_memory()
            tracemalloc.stop()
        return most

    assert peak(12_000) < 1.5 * peak(4_000)


def test_a_cancelled_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "old.csv").write_text("old")
    (progress := Progress()).cancel()
    with pytest.raises(Cancelled), replacing(path) as file:
        write_csv(table([1.0]), file, progress=progress)
    assert [found.read_text() for found in tmp_path.iterdir()] == ["old"]
