"""A long table's zeros folded into a line, for the terminal and the page. Files keep every row."""

from dataclasses import replace

from hump.results import Column, Table
from hump.text import Label, Text

_LONG = 8  # zeros; fewer are quicker to see than a sentence is to read


def folded(table: Table) -> tuple[Table, list[Text]]:
    """What is left to show, and a line for each thing that was taken out."""
    columns, lines = {column.key: column for column in table.shown_columns}, []
    if table.fold_by in columns:
        zeros = _zeros(columns[table.fold_by])
        if _LONG <= len(zeros) < len(columns[table.fold_by].values):
            lines.append(_line("folding.rows", columns, table.fold_by, zeros))
            columns = {key: _without(column, zeros) for key, column in columns.items()}
            return replace(table, columns=list(columns.values())), lines
    for key, column in list(columns.items())[1:]:
        zeros = _zeros(column)
        if _LONG <= len(zeros) == len(column.values) and not key.endswith(("_low", "_high")):
            lines.append(_line("folding.column", columns, key, zeros))
            for ending in ("", "_low", "_high"):
                columns.pop(key + ending, None)
    return replace(table, columns=list(columns.values())), lines


def _zeros(column: Column) -> list[int]:
    """A “no” is not a zero."""
    values = column.values.tolist() if hasattr(column.values, "tolist") else column.values
    return [row for row, value in enumerate(values) if not isinstance(value, bool) and value == 0]


def _line(key: str, columns: dict[str, Column], folded_key: str, rows: list[int]) -> Text:
    """None seen is not none possible, so the line keeps the upper end of the confidence intervals."""
    bound: Label = ""
    if high := columns.get(f"{folded_key}_high"):
        ends = [high.values[row] for row in rows if high.values[row] is not None and high.values[row] > 0]
        if ends:
            bound = Text("folding.bound", high=max(ends))
    return Text(key, label=columns[folded_key].label, rows=len(rows), bound=bound)


def _without(column: Column, rows: list[int]) -> Column:
    kept = sorted(set(range(len(column.values))) - set(rows))
    return replace(
        column, values=[column.values[row] for row in kept], shown=[column.as_shown[row] for row in kept]
    )
