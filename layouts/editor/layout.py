"""The editor's frame. assets/editor/ fills its slots with the form, and keeps the drawing up to date."""

from html import escape

from dash import html
from dash.development.base_component import Component

from hump.files.documents import MAX_DOCUMENT_MB
from hump.files.reading import MB
from hump.model.hump import EXAMPLES
from hump.text import Text

from ..shared import Visit
from ..shared.blocks import markup, mounted, table_block
from .published import published_tables

_SLOTS = ("general", "profile", "switches", "curves", "retarders", "assumptions")


def layout(visit: Visit) -> Component:
    def words(key: str) -> str:
        return markup(Text(f"editor.{key}"), visit.lang)

    def button(action: str, label: str = "", more: str = "") -> str:
        shown = words(label or action)
        return f'<button type="button" class="button" data-action="{action}"{more}>{shown}</button>'

    tools = [button("example", f"load_{name}", f' data-example="{name}"') for name in EXAMPLES]
    tools += [button("choose"), button("save"), button("undo", more=" disabled")]
    paste = (
        f'<details class="paste"><summary>{words("paste_title")}</summary>'
        f'<p class="hint">{words("paste_help")}</p>'
        f'<label><span>{words("paste_text")}</span><textarea rows="6" spellcheck="false"></textarea></label>'
        f'<div class="row"><label><span>{words("paste_start")}</span><input value="0"></label>'
        f"{button('paste')}</div></details>"
    )
    extras = {"profile": paste, "assumptions": button("reset")}
    cards = "".join(
        f'<section class="card"><h2>{words(slot)}</h2><p class="hint">{words(f"{slot}_help")}</p>'
        f'<div data-slot="{slot}"></div>{extras.get(slot, "")}</section>'
        for slot in _SLOTS
    )
    published = "".join(
        f"<h3>{markup(table.title, visit.lang)}</h3>{table_block(visit, table, downloads=False)['body']}"
        for table in published_tables()
    )
    too_large = Text("editor.bad_file", reason=Text("files.too_large", limit=MAX_DOCUMENT_MB))
    body = (
        f'<hump-editor aria-busy="true" data-unsaved="{escape(visit.say(Text("editor.unsaved")))}" '
        f'data-most-bytes="{MAX_DOCUMENT_MB * MB}" data-too-large="{escape(visit.say(too_large))}">'
        f'<div class="row tools">{"".join(tools)}<input type="file" hidden><div></div></div>'
        '<div class="drawing"><div></div><div></div></div>'
        f'<div class="sheets">{cards}<section class="card table"><h2>{words("published")}</h2>'
        f'<p class="hint">{words("published_help")}</p>{published}</section></div></hump-editor>'
    )
    return html.Div(mounted({"name": "editor", "look": "", "head": "", "body": body}))
