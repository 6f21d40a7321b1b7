"""The draft as a form. It is HTML with every text escaped here, since a field apiece would slow Dash down."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import pairwise
from math import isclose
from typing import get_args

from hump.model import Assumptions, Hump
from hump.model.assumptions import RunnerBuild, WagonBuild
from hump.model.hump import Retarder
from hump.model.naming import hump_title
from hump.model.tables import AIR_ANGLES_DEG, RETARDER_PRESETS, SHAPES, Runner
from hump.text import Label, Language, Text, say

from ..shared.blocks import markup
from .draft import DEFAULTS, GENERAL, TABLES, Draft, field_names, number_in, row_limits, rows_of, typed

_SIGNS = {"insert": "+", "delete": "×"}


class Form:
    def __init__(self, draft: Draft, lang: Language) -> None:
        self.draft, self.lang = draft, lang

    def parts(self) -> dict[str, str]:
        """The content of each of the page's slots."""
        general = {key: Text(f"field.{field_names(Hump)[key]}") for key in GENERAL}
        return {
            "general": self._fields(general),
            **{table: self._elements(table) for table in ("profile", "switches", "curves")},
            "retarders": self._retarders(),
            "assumptions": self._assumptions(),
        }

    def _shown(self, label: Label) -> str:
        return markup(label, self.lang)

    def _said(self, label: Label) -> str:
        return escape(say(label, self.lang))

    def _input(self, path: str, *names: Label) -> str:
        usual = Text("editor.default", value=DEFAULTS[path]) if path in DEFAULTS else ""
        return (
            f'<input name="{path}" value="{escape(self.draft[path])}" autocomplete="off" spellcheck="false" '
            f'aria-label="{": ".join(map(self._said, names))}" title="{self._said(usual)}">'
        )

    def _fields(self, labels: dict[str, Text]) -> str:
        each = (
            f"<label><span>{self._shown(label)}</span>{self._input(path, label)}</label>"
            for path, label in labels.items()
        )
        return f'<div class="fields">{"".join(each)}</div>'

    def _table(self, headers: Iterable[Label], rows: Iterable[tuple[Label, Sequence[str]]]) -> str:
        head = "".join(
            f'<th scope="col">{self._shown(text)}</th>' if text else "<td></td>" for text in headers
        )
        body = "".join(
            f'<tr><th scope="row">{self._shown(name)}</th><td>{"</td><td>".join(cells)}</td></tr>'
            for name, cells in rows
        )
        table = f"<table><thead><tr><td></td>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f'<div class="sheet">{table}</div>'

    def _row_button(self, action: str, table: str, row: int, allowed: bool, sign: Label = "") -> str:
        named = self._said(
            sign or Text(f"editor.{action}", row=Text(f"field.one_of_{table}", number=row + 1))
        )
        return (
            f'<button type="button" class="button{"" if sign else " quiet"}" data-action="{action}" '
            f'data-table="{table}" data-row="{row}" aria-label="{named}" title="{named}"'
            f"{'' if allowed else ' disabled'}>{self._shown(sign or _SIGNS[action])}</button>"
        )

    def _elements(self, table: str) -> str:
        labels = {key: Text(f"field.{name}") for key, name in field_names(TABLES[table]).items()}
        count, (least, most), rows = len(rows_of(self.draft, table)), row_limits(table), []
        for row in range(count):
            element = Text(f"field.one_of_{table}", number=row + 1)
            cells = [self._input(f"{table}.{row}.{key}", element, label) for key, label in labels.items()]
            if table == "profile":
                cells.append(f'<span data-follows="profile.{row}.length"></span>')
            cells.append(
                self._row_button("insert", table, row, count < most)
                + self._row_button("delete", table, row, count > least)
            )
            rows.append((str(row + 1), cells))
        headers: list[Label] = [
            *labels.values(),
            *([Text("field.length_m")] if table == "profile" else []),
            "",
        ]
        adder = self._row_button("insert", table, count - 1, count < most, Text("editor.add_row"))
        return (self._table(headers, rows) if rows else "") + adder

    def _retarders(self) -> str:
        positions = [Text("term.position", number=number) for number in (1, 2, 3)]
        rows: list[tuple[Label, list[str]]] = [(Text("editor.preset"), [*map(self._presets, range(3))])]
        for key, name in field_names(Retarder).items():
            label = Text(f"field.{name}")
            cells = [self._input(f"retarders.{at}.{key}", one, label) for at, one in enumerate(positions)]
            rows.append((_assumed(label) if key == "exit_error" else label, cells))
        return self._table(positions, rows)

    def _presets(self, index: int) -> str:
        named = Text("field.within", part=Text("term.position", number=index + 1), name=Text("editor.preset"))
        options = "".join(
            f'<option value="{name}" data-power="{power_m}" data-entry="{entry_m_s}">'
            f"{self._shown(Text(f'editor.{name}'))}</option>"
            for name, (power_m, entry_m_s) in RETARDER_PRESETS.items()
        )
        return (
            f'<select data-follows="retarders.{index}.preset" aria-label="{self._said(named)}">'
            f'<option value="">{self._shown(Text("editor.own_figures"))}</option>{options}</select>'
        )

    def _assumptions(self) -> str:
        scalars = (name for name in Assumptions.model_fields if f"assumptions.{name}" in DEFAULTS)
        sizes = {name: Text(f"field.{name}") for name in WagonBuild.model_fields if name != "cx_following"}
        drag = {
            f"cx_following.{k}": Text("editor.angle", angle=angle) for k, angle in enumerate(AIR_ANGLES_DEG)
        }
        runners = {name: Text(f"field.{name}") for name in RunnerBuild.model_fields}
        return (
            self._fields({f"assumptions.{name}": _assumed(Text(f"field.{name}")) for name in scalars})
            + self._builds(Text("editor.wagons"), list(SHAPES)[:5], sizes)
            + self._builds(Text("editor.cx_following"), list(SHAPES)[:5], drag)
            + self._builds(Text("editor.runners"), get_args(Runner), runners)
        )

    def _builds(self, title: Text, kinds: Iterable[str], labels: dict[str, Text]) -> str:
        rows = [
            (name, [self._input(f"assumptions.{kind}.{key}", name, label) for key, label in labels.items()])
            for kind, name in ((kind, Text(f"term.{kind}")) for kind in kinds)
        ]
        return f"<h3>{self._shown(_assumed(title))}</h3>{self._table(labels.values(), rows)}"


def _assumed(label: Label) -> Text:
    return Text("editor.with_origin", name=label, origin="A")


def followers(draft: Draft, hump: Hump | None, lang: Language) -> dict[str, str]:
    """What follows from the fields: the gradients' lengths, and a valid hump's name and presets."""
    starts_m = [number_in(row["from"]) for row in rows_of(draft, "profile")]
    lengths_m = [round(after - before, 6) for before, after in pairwise(starts_m)]
    lengths = [typed(length_m, lang) if length_m > 0 else "" for length_m in lengths_m]
    shown = {f"profile.{row}.length": length for row, length in enumerate([*lengths, "∞"])}
    if hump:
        shown["name"] = say(hump_title(hump), lang)
        shown |= {f"retarders.{at}.preset": _preset_of(one) for at, one in enumerate(hump.retarders)}
    return shown


def _preset_of(retarder: Retarder) -> str:
    matching = (
        name
        for name, (power_m, entry_m_s) in RETARDER_PRESETS.items()
        if isclose(power_m * retarder.units, retarder.power_m) and entry_m_s == retarder.max_entry_speed_m_s
    )
    return next(matching, "")
