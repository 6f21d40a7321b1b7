"""The editor's frame. assets/editor/ fills its tables, and draws the plan and the profile."""

import json
from html import escape

from dash import html
from dash.development.base_component import Component

from hump.files.reading import MAX_FILE_MB, MB
from hump.model.elements import LISTS
from hump.model.hump import EXAMPLES
from hump.text import Text

from ..shared import Visit
from ..shared.blocks import mounted, table_block
from .form import Form
from .published import published_tables


def layout(visit: Visit) -> Component:
    form = Form(visit.lang)
    body = (
        f'<hump-editor aria-busy="true" data-most-bytes="{MAX_FILE_MB * MB}" '
        f'data-words="{escape(json.dumps(_words(visit)))}">{_tools(form)}'
        f'<div class="sheets">{form.quick_start_panel()}<section class="card general">'
        f'<h2 class="unseen">{form.words("title")}</h2>{form.general()}</section>{_tabs(visit, form)}'
        f'<div data-place="notes"></div></div>{_drawings(form)}</hump-editor>'
    )
    return html.Div(mounted({"name": "editor", "look": "", "head": "", "body": body}))


def _words(visit: Visit) -> dict[str, str]:
    """For the scripts, which fill in what is in braces."""
    too_large = Text("files.too_large", limit=MAX_FILE_MB)
    words = {
        "unsaved": Text("editor.unsaved"),
        "too_large": Text("editor.bad_file", reason=too_large),
        "distance": Text("editor.distance"),
        "height": Text("figure.height"),
        "drag": Text("editor.drag_help"),
        "frozen": Text("editor.frozen"),
        "point": Text("editor.break_point", **{key: f"{{{key}}}" for key in ("at", "before", "after")}),
    }
    return {name: visit.say(text) for name, text in words.items()}


def _tools(form: Form) -> str:
    examples = (form.button("example", f"load_{name}", f'data-example="{name}"') for name in EXAMPLES)
    groups = [
        form.button("quick", more='aria-expanded="false"') + form.button("choose"),
        f'<span class="hint">{form.words("examples")}</span>{"".join(examples)}',
        "".join(form.button("save", f"save_{kind}", f'data-format="{kind}"') for kind in ("toml", "xlsx")),
        form.button("undo", more="disabled") + form.button("redo", more="disabled"),
        '<div data-place="pins"></div>',
    ]
    rows = "".join(f'<div class="row">{group}</div>' for group in groups)
    return f'<div class="row tools" data-panel="open">{rows}<input type="file" hidden></div>'


def _tabs(visit: Visit, form: Form) -> str:
    published = "".join(
        f"<h3>{form.shown(table.title)}</h3>{table_block(visit, table, downloads=False)['body']}"
        for table in published_tables()
    )
    own_types = (
        f"<h3>{form.words('wagon_types')}</h3>{form.hint('wagon_types_help')}{form.rows('wagon_types')}"
    )
    reset = f'<div class="row below">{form.button("reset")}</div>'
    contents = {table: form.rows(table) for table in ("tracks", *LISTS)} | {
        "wagons": form.wagons() + own_types,
        "assumptions": form.assumptions() + reset,
        "published": f'<div data-place="laws"></div><div class="table">{published}</div>',
    }
    contents["profile"] += form.paste_panel()
    tabs = "".join(
        f'<button type="button" data-tab="{name}" aria-pressed="false">'
        f"{form.words(name)} <small></small></button>"
        for name in contents
    )
    only = f'<label class="tick"><input type="checkbox" class="only">{form.words("only_route")}</label>'
    pages = "".join(
        f'<div data-page="{name}" hidden><div class="about">{form.hint(f"{name}_help")}</div>{content}</div>'
        for name, content in contents.items()
    )
    return (
        f'<section class="card tables"><h2 class="unseen">{form.words("tables")}</h2>'
        f'<div class="tabs">{tabs}</div>{only}{pages}{form.hint("keys_help")}</section>'
    )


def _drawings(form: Form) -> str:
    return (
        f'<div class="drawing"><section class="card"><div class="head"><h2>{form.words("plan")}</h2>'
        f'<label class="tick">{form.words("chosen_track")}<select class="track"></select></label>'
        '<div data-place="plan"></div></div>'
        '<div class="plan" tabindex="0" role="group" '
        f'aria-label="{form.said(Text("editor.plan_help"))}"></div>'
        f'</section><section class="card"><h2>{form.words("route_profile")} <span class="chosen"></span></h2>'
        '<div class="profile"></div><p class="hint readout" aria-live="polite"></p></section>'
        '<div data-place="energy"></div></div>'
    )
