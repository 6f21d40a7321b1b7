"""What every result offers: tables, notes and JSON. The command, the page and the exports rely on no more."""

import json
import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from hump.model.scenario import Scenario
from hump.model.value import Value
from hump.text import LANGUAGES, Label, Language, Text, check_choice, say
from hump.version import __version__

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd


@dataclass(frozen=True)
class Column:
    key: str  # the pandas column, with its unit: `speed_m_s`
    label: Label  # the header that people read, with its unit
    values: (
        "Sequence[Any] | np.ndarray"  # numbers, bools, Texts, users' strings; None or NaN where there is none
    )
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

    @property
    def shown_columns(self) -> list[Column]:
        """Those for the screen and the terminal."""
        return [column for column in self.columns if not column.in_files_only]

    def frame(self, lang: Language = "en") -> "pd.DataFrame":
        import pandas as pd

        def cells(values: "Sequence[object] | np.ndarray") -> "Sequence[object] | np.ndarray":
            if hasattr(values, "dtype"):
                return values
            return [say(cell, lang) if isinstance(cell, Text) else cell for cell in values]

        return pd.DataFrame({column.key: cells(column.values) for column in self.columns})


class Result(ABC):
    """What every computation gives: tables, notes and JSON. Two are equal if their inputs and findings are.

    Examples
    --------
    >>> isinstance(hump.roll(), hump.Result)
    True
    """

    def __init_subclass__(cls) -> None:
        """Or `dataclass` would write an `==` of its own, which raises on arrays."""
        cls.__eq__, cls.__hash__ = Result.__eq__, Result.__hash__  # type: ignore[method-assign]

    def __eq__(self, other: object) -> bool:
        """Whether the inputs and the findings are the same."""
        if self is other:
            return True
        return isinstance(other, Result) and type(other) is type(self) and self.to_dict() == other.to_dict()

    def __hash__(self) -> int:
        return hash(json.dumps(plain(self.inputs()), sort_keys=True))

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
        """The verdict first, then any warnings."""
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
        tables, long = {table.name: table for table in self.tables()}, self.long_tables()
        name = next(iter(tables)) if name is None else name
        check_choice(name, [*tables, *long])
        return (long[name]() if name in long else tables[name]).frame()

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

    def to_dict(self, lang: Language = "en") -> dict[str, Any]:
        return super().to_dict(lang) | {
            "track": self.scenario.track_number,
            "aim_point_m": self.scenario.route.aim_point_m,
        }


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
