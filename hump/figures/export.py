"""A figure as a file: a picture for print, or its data."""

from pathlib import Path

from hump.figures.data import figure_table
from hump.figures.description import Figure
from hump.figures.look import PICTURE_FORMATS, TABLE_FORMATS, Look
from hump.files.reading import AnyPath
from hump.files.table_file import table_file
from hump.files.writing import replacing
from hump.text import InputError, Language, Text, quoted


def figure_file(figure: Figure, format: str, lang: Language = "en", look: Look | None = None) -> bytes:
    """The content of a "pdf", "svg", "png", "csv" or "xlsx" file."""
    if format in TABLE_FORMATS:
        return table_file([figure_table(figure)], format, lang)
    if format not in PICTURE_FORMATS:
        raise InputError(Text("input.choice", value=quoted(format), allowed=PICTURE_FORMATS + TABLE_FORMATS))
    from hump.figures.printed import to_print  # matplotlib is slow to load

    return to_print(figure, format, lang, look)


def save_figure(figure: Figure, path: AnyPath, lang: Language = "en", look: Look | None = None) -> None:
    """Write the figure in the format that the path ends in."""
    content = figure_file(figure, Path(path).suffix.lower().lstrip("."), lang, look)
    with replacing(path) as file:
        file.write(content)
