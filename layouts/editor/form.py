"""The editor's empty fields and tables, which assets/editor/sheets.js fills from the draft.

They are HTML with every text escaped here, since a component a cell would slow Dash down.
"""

from collections.abc import Iterable
from html import escape
from typing import get_args

from hump.model import Assumptions, Hump
from hump.model.assumptions import RunnerBuild, WagonBuild
from hump.model.elements import LISTS
from hump.model.generated_yards import Layout, QuickStart
from hump.model.tables import AIR_ANGLES_DEG, RETARDER_PRESETS, SHAPES, Runner
from hump.text import Label, Language, Text, catalogue, say

from ..shared.blocks import markup
from .checking import row_name
from .draft import COLUMNS, DEFAULTS, GENERAL, MODELS, field_names, typed

_SIGNS = {"insert": "+", "duplicate": "", "delete": "×"}  # few fonts have a sign for a copy, so CSS draws it
_TYPED = 'autocomplete="off" spellcheck="false"'
_NUMBER = "{number}"  # the browser fills it in


def _assumed(label: Label) -> Text:
    return Text("editor.with_origin", name=label, origin="A")


def _column_label(table: str, key: str) -> Text:
    name = field_names(MODELS[table])[key]
    return Text(f"editor.{name}" if name in ("area_m2", "cx_leading") else f"field.{name}")


class Form:
    def __init__(self, lang: Language) -> None:
        self.lang = lang

    def shown(self, label: Label) -> str:
        return markup(label, self.lang)

    def said(self, label: Label) -> str:
        return escape(say(label, self.lang))

    def words(self, key: str) -> str:
        return self.shown(Text(f"editor.{key}"))

    def hint(self, key: str) -> str:
        return f'<p class="hint">{self.words(key)}</p>'

    def button(self, action: str, label: str = "", more: str = "", look: str = "") -> str:
        marks = f'type="button" class="button {look}" data-action="{action}" {more}'
        return f"<button {marks}>{self.words(label or action)}</button>"

    def general(self) -> str:
        return self._fields({key: Text(f"field.{field_names(Hump)[key]}") for key in GENERAL})

    def rows(self, table: str) -> str:
        """A table's head, and the template of its rows."""
        heads, cells = [], []
        for key in COLUMNS[table]:
            label = _column_label(table, key)
            if key == "units":
                heads.append(f'<th scope="col" class="preset">{self.words("preset")}</th>')
                cells.append(self._presets())
            short = Text(name) if (name := f"editor.short_{key}") in catalogue() else label
            origin = ' [<span class="origin">A</span>]' if key == "exit_error" else ""
            heads.append(
                f'<th scope="col" class="{key}" title="{self.said(label)}">{self.shown(short)}{origin}</th>'
            )
            empty = f' placeholder="{self.said(Text("editor.all"))}"' if key == "tracks" else ""
            cells.append(
                f'<input data-key="{key}" data-label="{self._cell_name(table, label)}" {_TYPED}{empty}>'
            )
            if key == "gradient":
                heads.append(f'<th scope="col">{self.shown(Text("field.length_m"))}</th>')
                cells.append('<span class="length"></span>')
        signs = (sign for sign in _SIGNS if table != "tracks" or sign != "duplicate")
        cells.append("".join(self._row_button(action, table) for action in signs))
        named = self.said(row_name(table, _NUMBER))
        clear = self.button("clear", more=f'data-table="{table}"') if table in LISTS else ""
        add = self.button("insert", "add_track" if table == "tracks" else "add_row", f'data-table="{table}"')
        return (
            f'<div class="sheet" data-rows="{table}" data-named="{named}"><table><thead><tr><td></td>'
            f"{''.join(heads)}<td></td></tr></thead><tbody></tbody></table><template><tr>"
            f'<th scope="row"></th><td>{"</td><td>".join(cells)}</td></tr></template></div>'
            f'<div class="row below">{add}{clear}</div>'
        )

    def _cell_name(self, table: str, label: Label) -> str:
        return self.said(Text("field.within", part=row_name(table, _NUMBER), name=label))

    def _row_button(self, action: str, table: str) -> str:
        named = Text(f"editor.{action}_track" if table == "tracks" else f"editor.{action}")
        return (
            f'<button type="button" class="button quiet" data-action="{action}" data-table="{table}" '
            f'data-label="{self._cell_name(table, named)}" title="{self.said(named)}">'
            f"{_SIGNS[action]}</button>"
        )

    def _presets(self) -> str:
        options = "".join(
            f'<option value="{name}" data-power="{power_m}" data-entry="{entry_m_s}">'
            f"{self.words(name)}</option>"
            for name, (power_m, entry_m_s) in RETARDER_PRESETS.items()
        )
        named = self._cell_name("retarders", Text("editor.preset"))
        own = f'<option value="">{self.words("own_figures")}</option>'
        return f'<select data-label="{named}">{own}{options}</select>'

    def _input(self, path: str, *names: Label) -> str:
        usual = Text("editor.default", value=DEFAULTS[path]) if path in DEFAULTS else ""
        named = ": ".join(map(self.said, names))
        return f'<input name="{path}" {_TYPED} aria-label="{named}" title="{self.said(usual)}">'

    def _labelled(self, label: Label, control: str) -> str:
        return f"<label><span>{self.shown(label)}</span>{control}</label>"

    def _fields(self, labels: dict[str, Text]) -> str:
        each = (self._labelled(label, self._input(path, label)) for path, label in labels.items())
        return f'<div class="fields">{"".join(each)}</div>'

    def wagons(self) -> str:
        sizes = {name: Text(f"field.{name}") for name in WagonBuild.model_fields if name != "cx_following"}
        drag = {
            f"cx_following.{k}": Text("editor.angle", angle=angle) for k, angle in enumerate(AIR_ANGLES_DEG)
        }
        return self._builds("built_in", SHAPES, sizes) + self._builds("cx_following", SHAPES, drag)

    def assumptions(self) -> str:
        scalars = (name for name in Assumptions.model_fields if f"assumptions.{name}" in DEFAULTS)
        runners = {name: Text(f"field.{name}") for name in RunnerBuild.model_fields}
        fields = self._fields({f"assumptions.{name}": _assumed(Text(f"field.{name}")) for name in scalars})
        return fields + self._builds("runners", get_args(Runner), runners)

    def _builds(self, title: str, kinds: Iterable[str], labels: dict[str, Text]) -> str:
        head = "".join(f'<th scope="col">{self.shown(label)}</th>' for label in labels.values())
        body = ""
        for kind in kinds:
            name = Text(f"term.{kind}")
            cells = (self._input(f"assumptions.{kind}.{key}", name, label) for key, label in labels.items())
            body += f'<tr><th scope="row">{self.shown(name)}</th><td>{"</td><td>".join(cells)}</td></tr>'
        table = f"<table><thead><tr><td></td>{head}</tr></thead><tbody>{body}</tbody></table>"
        return f'<h3>{self.shown(_assumed(Text(f"editor.{title}")))}</h3><div class="sheet">{table}</div>'

    def paste_panel(self) -> str:
        """A panel's fields are `data-given` to its action, and are no part of the draft."""
        box = '<textarea data-given="text" rows="6" spellcheck="false"></textarea>'
        tracks = f'<input data-given="tracks" {_TYPED} placeholder="{self.said(Text("editor.all"))}">'
        start = f'<input data-given="start" {_TYPED} value="0">'
        return (
            f'<details data-panel="paste"><summary>{self.words("paste_title")}</summary>'
            f"{self.hint('paste_help')}"
            f'{self._labelled(Text("editor.paste_text"), box)}<div class="fields">'
            f"{self._labelled(Text('editor.paste_start'), start)}"
            f"{self._labelled(Text('editor.paste_tracks'), tracks)}"
            f"{self.button('paste')}</div></details>"
        )

    def quick_start_panel(self) -> str:
        layouts = "".join(f'<option value="{name}">{self.words(name)}</option>' for name in get_args(Layout))
        fields = [
            self._labelled(Text("editor.quick_layout"), f'<select data-given="layout">{layouts}</select>')
        ]
        ticks = []
        for name, usual in list(QuickStart())[1:]:
            label = Text(f"editor.quick_{name}")
            if isinstance(usual, bool):
                box = f'<input type="checkbox" data-given="{name}" checked>'
                ticks.append(f'<label class="tick">{box}{self.shown(label)}</label>')
                continue
            automatic = f'placeholder="{self.said(Text("field.automatic"))}"'
            value = automatic if usual is None else f'value="{typed(usual, self.lang)}"'
            fields.append(self._labelled(label, f'<input data-given="{name}" {_TYPED} {value}>'))
        return (
            f'<section class="card" data-panel="generate" hidden><h2>{self.words("quick")}</h2>'
            f'{self.hint("quick_help")}<div class="fields">{"".join(fields)}</div>'
            f'<div class="row below">{"".join(ticks)}'
            f"{self.button('generate', look='primary')}</div></section>"
        )
