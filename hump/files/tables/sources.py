"""Where a table may come from: a path, an open file, or pandas.

A loader passes its argument through `read_source`, and what that gives to `read_table` or `read_sheets`.
"""

import os
import sys
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from typing import TYPE_CHECKING, TypeAlias

from hump.files.reading import Readable, check_not_huge, read_path
from hump.files.tables.cells import Cell, Row, Sheet, check_table_size, trimmed
from hump.text import Text, wrong_type

if TYPE_CHECKING:
    import pandas as pd

Source: TypeAlias = "Readable | pd.DataFrame | pd.Series | Mapping[str, pd.DataFrame]"
Content = bytes | str | list[Sheet]  # a file's bytes, pasted text, or a workbook's sheets


def read_source(source: Source) -> Content:
    """A DataFrame counts as a workbook's sheet, and a dict of them as the whole workbook."""
    if _is_from_pandas(source):
        return [_sheet("", source)]
    if isinstance(source, Mapping) and source and all(map(_is_from_pandas, source.values())):
        return [_sheet(str(name), frame) for name, frame in source.items()]
    if isinstance(source, Mapping) or not (isinstance(source, str | os.PathLike) or hasattr(source, "read")):
        raise wrong_type(source, Text("notebook.a_table"))
    return read_path(source)


def _is_from_pandas(source: object) -> bool:
    pandas = sys.modules.get("pandas")  # it is slow to import, and whoever has a DataFrame has done so
    return pandas is not None and isinstance(source, pandas.DataFrame | pandas.Series)


def _sheet(name: str, given: "pd.DataFrame | pd.Series") -> Sheet:
    """The header is row 1, so that rows keep the numbers of the file that they may have come from."""
    frame = given.to_frame() if given.ndim == 1 else given
    check_table_size(len(frame), len(frame.columns), frame.size)
    levels = [level for level in frame.index.names if level is not None and level not in frame.columns]
    headers = [_header(label) for label in (*levels, *frame.columns)]
    columns = [*map(frame.index.get_level_values, levels), *(column for _, column in frame.items())]
    cells = (
        ["" if blank else _cell(value) for value, blank in zip(column.array, column.isna(), strict=True)]
        for column in columns
    )
    has_header = not all(isinstance(label, int) for label in (*levels, *frame.columns))
    rows = [*([tuple(headers)] if has_header else []), *zip(*cells, strict=True)]
    return Sheet([Row(at, row) for at, row in enumerate(rows, 1) if any(cell != "" for cell in row)], name)


def _header(label: object) -> str:
    """A header of several rows is read as one. pandas calls a blank one “Unnamed: 3”."""
    parts = map(str, label if isinstance(label, tuple) else [label])
    return trimmed(" ".join(part for part in parts if not part.startswith("Unnamed: ")))


def _cell(value: object) -> Cell:
    import numpy as np

    if isinstance(value, float | np.floating):
        number = float(str(value))  # a float32 keeps the digits that it shows
        # One blank makes pandas turn a whole column of codes or counts into floats.
        return int(number) if number.is_integer() and abs(number) < 2**53 else number
    if isinstance(value, np.bool_ | np.integer):
        return value.item()
    check_not_huge(value)
    if isinstance(value, datetime):
        return datetime.combine(value.date(), value.time())  # by its own clock, whatever the time zone
    return value if isinstance(value, int | date | time | timedelta) else trimmed(str(value))
