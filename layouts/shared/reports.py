"""A page's results, drawn on screen and downloaded from one description."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dash.development.base_component import Component

from hump.figures.description import Figure
from hump.model import Scenario
from hump.results import Result, Table
from hump.text import InputError, Label, Text, catalogue, chosen, quoted

from .blocks import Block, markup, mounted, notes_block, plot_block, save_button, table_block, table_buttons
from .visit import Visit


@dataclass(frozen=True)
class Report:
    results: Sequence[Result] = ()
    make_figures: Callable[[], Iterable[Figure]] = tuple  # called once, and only if a figure is wanted
    tables: Sequence[Table] = ()  # besides the results' own
    # The rest is for the bundle, as `figures.render.bundle` takes it. Without a command there is none.
    command: Sequence[str] = ()
    scenario: Scenario | None = None
    files: Mapping[str, bytes | str] = field(default_factory=dict)
    workbook: bool = False  # whether all the short tables are offered as one file
    bundled: Callable[[], "Report"] | None = None  # what the bundle holds, if it is more than this

    @cached_property
    def figures(self) -> dict[str, Figure]:
        return {figure.name: figure for figure in self.make_figures()}

    @cached_property
    def short_tables(self) -> dict[str, Table]:
        own = [table for result in self.results for table in result.tables()]
        return {table.name: table for table in (*own, *self.tables)}

    @cached_property
    def long_tables(self) -> dict[str, Callable[[], Table]]:
        return {name: make for result in self.results for name, make in result.long_tables().items()}


Reporter = Callable[[Visit, Any], Report]
REPORTERS: dict[str, Reporter] = {}


@dataclass(frozen=True)
class Shown:
    """A report on a page. Each part carries its origin, from which a download makes the report again."""

    visit: Visit
    source: str
    key: Any
    report: Report

    def traced(self, block: Block) -> Block:
        origin = {"source": self.source, "key": self.key, "visit": self.visit.keys()}
        return block | {"origin": origin}

    def notes(self, good: bool | None = None) -> Component:
        notes = [note for result in self.report.results for note in result.notes()]
        return mounted(notes_block(self.visit, notes, good))

    def plot(self, name: str, *, wide: bool = False, clicks: str = "") -> Component:
        block = plot_block(self.visit, chosen(name, self.report.figures), wide=wide)
        return mounted(self.traced(block | {"clicks": clicks}))

    def plots(self, names: Sequence[str]) -> list[Component]:
        """In pairs; one that is left over takes the whole width."""
        return [self.plot(name, wide=len(names) % 2 == 1 and name == names[-1]) for name in names]

    def table(self, name: str) -> Component:
        return mounted(self.traced(table_block(self.visit, chosen(name, self.report.short_tables))))

    def tables(self) -> list[Component]:
        return [self.table(name) for name in self.report.short_tables]

    def downloads(self) -> Component:
        return mounted(self.downloads_block())

    def downloads_block(self) -> Block:
        """A long table is called by the catalogue's `page_table.NAME`."""
        lang, parts = self.visit.lang, []
        if self.report.workbook:
            whole = Text("design_page.workbook")
            saved = save_button("XLSX", "workbook", "", "xlsx", f"XLSX: {self.visit.say(whole)}")
            parts.append(f"<span>{markup(whole, lang)}{saved}</span>")
        for name in self.report.long_tables:
            title: Label = Text(key) if (key := f"page_table.{name}") in catalogue() else name
            parts.append(f"<span>{markup(title, lang)}{table_buttons(name, title, lang)}</span>")
        if self.report.command:
            zipped = save_button("ZIP", "bundle", "", "zip", self.visit.say(Text("page.bundle_named")))
            parts.append(f"<span>{markup(Text('page.bundle'), lang)}{zipped}</span>")
        return self.traced(
            {"name": "downloads", "look": "downloads wide", "head": "", "body": "".join(parts)}
        )

    def everything(self) -> list[Component]:
        return [self.notes(), *self.plots(list(self.report.figures)), *self.tables(), self.downloads()]


def key_parts(key: object, count: int) -> list[Any]:
    """Of a key that is a list. It has been to the browser, and may have come back as anything."""
    if not isinstance(key, list) or len(key) != count:
        raise InputError(Text("input.not_list", value=quoted(key)))
    return key


def reported(source: str) -> Callable[[Reporter], Callable[[Visit, Any], Shown]]:
    """Register a function from a visit and a JSON key to a `Report`; calling it then gives a `Shown`."""

    def register(reporter: Reporter) -> Callable[[Visit, Any], Shown]:
        REPORTERS[source] = reporter
        return lambda visit, key: Shown(visit, source, key, reporter(visit, key))

    return register
