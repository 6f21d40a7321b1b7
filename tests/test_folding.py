import csv
import io

import numpy as np

from hump.cli.printing import table_text
from hump.files.tables.table_file import table_file
from hump.results import Column, Table
from layouts.shared.blocks import table_block
from layouts.shared.visit import Visit


def risks(values, **more):
    values = np.array(values, dtype=float)
    columns = [
        Column("pair", "Pair", range(len(values))),
        Column("p", "Risk", values),
        Column("p_low", "From", values / 2),
        Column("p_high", "To", values + 0.0061),
        Column("kept", "Kept", [False] * len(values)),
    ]
    return Table("risks", "Risks", columns, **more)


def test_a_long_column_of_zeros_becomes_a_line_that_keeps_its_upper_bound():
    lines = table_text(risks([0] * 8), "en").splitlines()
    assert lines[1].split() == ["Pair", "Kept"]
    assert lines[-1] == "Risk: 0 in every row (the 95 % intervals end by 0.0061)."


def test_a_short_table_or_a_small_risk_is_not_folded():
    for table in (risks([0] * 7), risks([0] * 20 + [1e-9])):
        assert table_text(table, "en").splitlines()[1].split() == ["Pair", "Risk", "From", "To", "Kept"]


def test_rows_of_zeros_fold_on_the_page_and_the_terminal_and_stay_in_files():
    table = risks([0] * 5 + [0.25] + [0] * 5, fold_by="p")
    _, _, _, row, line = table_text(table, "en").splitlines()
    assert row.split()[:2] == ["5", "0.25"]
    assert line.startswith("Risk: 0 in 10 more rows")
    page = table_block(Visit(), table)["body"]
    assert page.count("<tr>") == 2
    assert "0 in 10 more rows" in page
    assert len(list(csv.reader(io.StringIO(table_file([table], "csv").decode())))) == 12
