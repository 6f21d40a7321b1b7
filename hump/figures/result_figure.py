"""A result's figure in a user's hands. The libraries that draw it load only when they are asked to."""

from typing import TYPE_CHECKING, Any

from hump.figures.of_results import figure_of
from hump.figures.render.data import figure_table
from hump.figures.render.export import figure_file, save_figure
from hump.figures.render.look import Look
from hump.files.writing import Writable
from hump.results import Result
from hump.text import LANGUAGES, Language, check_choice, say

if TYPE_CHECKING:
    import matplotlib.figure
    import pandas as pd
    import plotly.graph_objects

_INLINE_DPI = 216
_SHOWN_PX_PER_MM = 108 / 25.4  # half the pixels, so that it is sharp on a fine screen


class ResultFigure:
    """What `Result.figure` gives. A notebook shows it just as `save` would write it.

    Attributes
    ----------
    name
        Which of the result's figures it is.
    title, caption
        The words above and below it, as plain text.

    Examples
    --------
    >>> hump.sweep().figure().name
    's-curves'
    """

    name: str
    title: str
    caption: str

    def __init__(self, result: Result, name: str | None, lang: Language, **look: Any) -> None:
        check_choice(lang, LANGUAGES, "lang")
        self._lang, self._look, self._figure = lang, Look(**look), figure_of(result, name)
        self.name = name or self._figure.name
        self.title, self.caption = say(self._figure.title, lang), say(self._figure.caption, lang)

    def __repr__(self) -> str:
        return f"<ResultFigure {self.name!r}: {self.title}>"

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        picture = figure_file(self._figure, "png", self._lang, self._look.replace(dpi=_INLINE_DPI))
        return picture, {"width": round(self._look.width_mm * _SHOWN_PX_PER_MM)}

    def save(self, path: Writable, format: str | None = None) -> None:
        """Write the figure for print, or its data.

        Parameters
        ----------
        path
            A path, or an open file such as an `io.BytesIO`.
        format
            As for `save_figure`. With None, the file's ending picks it.

        Examples
        --------
        >>> hump.roll().figure("histogram", width_mm=85, style="bw").save("histogram.svg")
        """
        save_figure(self._figure, path, self._lang, self._look, format)

    def table(self) -> "pd.DataFrame":
        """The numbers that are drawn: a row for each point, box or cell.

        Returns
        -------
        pandas.DataFrame

        Examples
        --------
        >>> hump.roll().figure("profile").table().empty
        False
        """
        return figure_table(self._figure).frame(self._lang)

    def to_matplotlib(self) -> "matplotlib.figure.Figure":
        """A new matplotlib figure to restyle or add to, with ordinary axes, ticks, labels and a legend.

        It has your own matplotlib settings, and is not one of pyplot's figures.

        Returns
        -------
        matplotlib.figure.Figure
            Its `axes` begin with the panels, from the top.

        Examples
        --------
        >>> figure = hump.sweep().figure().to_matplotlib()
        >>> _ = figure.axes[0].set_xlim(4, 6)
        >>> figure.savefig("s-curves.png")
        """
        from hump.figures.render.for_matplotlib import matplotlib_figure

        return matplotlib_figure(self._figure, self._lang, self._look)

    def to_plotly(self) -> "plotly.graph_objects.Figure":
        """A new Plotly figure, as the dashboard draws it, to zoom and hover over. It is always in colour.

        Returns
        -------
        plotly.graph_objects.Figure

        Examples
        --------
        >>> figure = hump.sweep().figure().to_plotly()
        >>> figure.update_layout(height=600).layout.height
        600
        """
        from hump.figures.render.for_plotly import plotly_figure

        return plotly_figure(self._figure, self._lang, self._look.titles)
