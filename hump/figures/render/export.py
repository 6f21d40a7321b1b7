"""A figure as a file: a picture for print, or its data."""

from hump.figures.description import Figure
from hump.figures.render.data import figure_table
from hump.figures.render.look import PICTURE_ENDINGS, Look
from hump.files.tables.table_file import TABLE_FORMATS, table_file
from hump.files.writing import Writable, format_for, write_to
from hump.text import Language, check_choice

FIGURE_FORMATS = PICTURE_ENDINGS + TABLE_FORMATS


def figure_file(figure: Figure, format: str, lang: Language = "en", look: Look | None = None) -> bytes:
    """The content of a picture's file, or of a "csv" or "xlsx" file."""
    check_choice(format, FIGURE_FORMATS)
    if format in TABLE_FORMATS:
        return table_file([figure_table(figure)], format, lang)
    from hump.figures.render.printed import to_print  # matplotlib is slow to load

    return to_print(figure, format, lang, look)


def save_figure(
    figure: Figure, path: Writable, lang: Language = "en", look: Look | None = None, format: str | None = None
) -> None:
    """Write the figure to a path or an open file: by default, in the format that its name ends in."""
    write_to(path, figure_file(figure, format_for(path, format, FIGURE_FORMATS), lang, look))
