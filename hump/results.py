"""What every result offers: tables, notes and JSON. The command, the page and the exports rely on no more."""

import json
import math
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hump.model.cards import on_route, yard_name
from hump.model.hump import Hump
from hump.model.scenario import Scenario
from hump.model.value import Value
from hump.text import LANGUAGES, Label, Language, Text, check_choice, chosen, say
from hump.text.display import Card, Displayed, Field, Listing
from hump.version import __version__

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd

    from hump.figures.result_figure import ResultFigure


@dataclass(frozen=True)
class Column:
    key: str  # the pandas column, with its unit: `speed_m_s`
    label: Label  # the header that people read, with its unit
    values: "Sequence[Any] | np.ndarray"  # numbers, bools, Texts or users' strings; None or NaN for none
    spec: str = ".2f"  # how floats are shown; files get every digit
    shown: Sequence[object] | None = None  # what people read in place of the values, such as “free (5.62)”
    in_files_only: bool = False

    @property
    def as_shown(self) -> "Sequence[Any] | np.ndarray":
        return self.values if self.shown is None else self.shown

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Column) and plain(vars(self)) == plain(vars(other))


@dataclass(frozen=True)
class Table:
    name: str  # ours, never a user's: it names files and sheets
    title: Label
    columns: Sequence[Column]  # of one length
    printed_as: str = ""  # for rows too wide for a terminal: the catalogue entry that words one by its keys
    fold_by: str = ""  # a column's key: many rows with 0 there are shown as one line

    @property
    def shown_columns(self) -> list[Column]:
        """Those for the screen and the terminal."""
        return [column for column in self.columns if not column.in_files_only]

    def listing(self) -> Listing:
        """As a notebook shows it."""
        fields = [
            Field(one.label, list(map(cell_value, one.as_shown)), one.spec) for one in self.shown_columns
        ]
        return Listing(self.title, fields, f'table("{self.name}")')

    def frame(self, lang: Language = "en") -> "pd.DataFrame":
        import pandas as pd

        def cells(values: "Sequence[object] | np.ndarray") -> "Sequence[object] | np.ndarray":
            if hasattr(values, "dtype"):
                return values
            return [say(cell, lang) if isinstance(cell, Text) else cell for cell in values]

        return pd.DataFrame({column.key: cells(column.values) for column in self.columns})


class Result(Displayed, ABC):
    """What every computation gives: tables, notes, figures and JSON. A notebook shows its notes and tables.

    Two results are equal if their inputs and their findings are.

    Examples
    --------
    >>> isinstance(hump.roll(), hump.Result)
    True
    """

    def __init_subclass__(cls) -> None:
        """Or `dataclass` would write an `==` of its own, which raises on arrays, and a repr of them all."""
        cls.__repr__ = vars(cls).get("__repr__", Result.__repr__)  # type: ignore[method-assign]
        cls.__eq__, cls.__hash__ = Result.__eq__, Result.__hash__  # type: ignore[method-assign]

    def __eq__(self, other: object) -> bool:
        """Whether the inputs and the findings are the same."""
        if self is other:
            return True
        return isinstance(other, Result) and type(other) is type(self) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(json.dumps(plain(self.inputs()), sort_keys=True))

    def __repr__(self) -> str:
        names = [*(table.name for table in self.tables()), *self.long_tables()]
        lines = [self.heading(), *self.notes(), Text("notebook.tables", names=names)]
        wrapped = (textwrap.fill(say(line), 100, subsequent_indent="   ") for line in lines)
        return f"<{type(self).__name__}: " + "\n ".join(wrapped) + ">"

    def _card(self) -> Card:
        return Card(self.heading(), self.notes(), [table.listing() for table in self.tables()])

    def heading(self) -> Label:
        """What it is about, for a notebook: by default the yard of its `scenario`, or its own `hump`."""
        yard = getattr(getattr(self, "scenario", self), "hump", None)
        return yard_name(yard) if isinstance(yard, Hump) else Text("notebook.result")

    @property
    def methods(self) -> Text | None:
        """How it was computed, as a bundle's README tells it. None leaves that to the usual paragraph."""
        return None

    @abstractmethod
    def inputs(self) -> dict[str, Any]:
        """All that decided the result, its `seed` included."""

    @abstractmethod
    def findings(self) -> dict[str, Any]:
        """The result's own JSON keys."""

    @abstractmethod
    def tables(self) -> list[Table]:
        """Short tables for people, the main one first."""

    def notes(self) -> list[Text]:
        """The verdict first, then any warnings.

        Returns
        -------
        list of Text
            Each prints as an English sentence. `to_dict("uk")["notes"]` has them in Ukrainian.

        Examples
        --------
        >>> result = hump.roll()
        >>> [str(note) for note in result.notes()] == result.to_dict()["notes"]
        True
        """
        return []

    def long_tables(self) -> dict[str, Callable[[], Table]]:
        """Tables too long to print, by name. Each is made only when it is asked for."""
        return {}

    def table(self, name: str | None = None) -> "pd.DataFrame":
        """One of the tables, for pandas.

        Parameters
        ----------
        name
            None is the main one. A wrong name lists the right ones.

        Returns
        -------
        pandas.DataFrame
            A column's name ends in its unit, and numbers keep every digit.

        Examples
        --------
        >>> list(hump.roll(at=[100, 200]).table()["at_m"])
        [100.0, 200.0]
        """
        tables = self.tables()
        return (tables[0] if name is None else table_named(name, tables, self.long_tables())).frame()

    def figure(self, name: str | None = None, *, lang: Language = "en", **look: Any) -> "ResultFigure":
        """One of the figures, which a notebook shows.

        Parameters
        ----------
        name
            None is the main one. A wrong name lists the right ones.
        lang
            "en" or "uk".
        **look
            As for `save_figure`, such as `width_mm` in mm, and `style`.

        Returns
        -------
        ResultFigure

        Examples
        --------
        >>> hump.roll().figure("histogram-time").name
        'histogram-time'
        """
        # The one import that points up the layers. pyproject.toml allows it by name.
        from hump.figures.result_figure import ResultFigure

        return ResultFigure(self, name, lang, **look)

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        """All the inputs and findings as plain data: what `--json` prints.

        Parameters
        ----------
        lang
            The language of its sentences: "en" or "uk". Keys never change.

        Returns
        -------
        dict

        Examples
        --------
        >>> hump.roll(hump.Scenario(seed=7)).to_dict()["seed"]
        7
        """
        check_choice(lang, LANGUAGES, "lang")
        inputs = self.inputs()
        record = {"notes": self.notes(), "inputs": inputs, "seed": inputs["seed"], "version": __version__}
        return plain(self.findings() | record, lang)


@dataclass(frozen=True)
class ScenarioResult(Result):
    scenario: Scenario = field(repr=False)

    def inputs(self) -> dict[str, Any]:
        return self.scenario.to_dict()

    def heading(self) -> Label:
        return on_route(self.scenario)

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        return super().to_dict(lang) | {
            "track": self.scenario.track_number,
            "aim_point_m": self.scenario.route.aim_point_m,
        }


def interval_columns(
    key: str, label: Label, rows: Iterable[Sequence[float]], spec: str = ".2f", ends: str | None = None
) -> list[Column]:
    """From rows of a value and the ends of its 95 % interval. The ends' keys start with `ends`, or `KEY_`."""
    rows, ends = list(rows), f"{key}_" if ends is None else ends
    headers = {key: label, f"{ends}low": Text("term.low"), f"{ends}high": Text("term.high")}
    return [Column(*header, [row[at] for row in rows], spec) for at, header in enumerate(headers.items())]


def table_named(name: object, short: Iterable[Table], long: Mapping[str, Callable[[], Table]]) -> Table:
    """A long table is made only if it is the one."""
    tables: dict[str, Table | Callable[[], Table]] = {**{table.name: table for table in short}, **long}
    table = chosen(name, tables)
    return table if isinstance(table, Table) else table()


def cell_value(value: object) -> object:
    """A column's value as people are to read it: a plain number, a label, or None."""
    value = value.item() if hasattr(value, "item") else value
    if isinstance(value, bool):
        return Text("term.yes") if value else Text("term.no")
    return None if isinstance(value, float) and math.isnan(value) else value


def plain(value: object, lang: Language = "en") -> Any:
    """Strict JSON data: None for what is not finite, words for Texts, lists for arrays."""
    if isinstance(value, Text):
        return say(value, lang)
    if isinstance(value, Value):
        return value.to_dict()
    if hasattr(value, "_asdict"):
        return plain(value._asdict(), lang)
    if hasattr(value, "tolist"):
        return plain(value.tolist(), lang)
    if isinstance(value, dict):
        return {key: plain(item, lang) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, lang) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
