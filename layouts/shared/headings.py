"""The line over a page's results, which says what they are of."""

from html import escape

from hump.model.naming import hump_title, is_illustrative, route_title
from hump.text import Label, Text

from .blocks import Block, caption, markup
from .visit import Visit


def heading_block(
    visit: Visit, *titles: Label, illustrative: bool, fitted: bool = False, about: Label = ""
) -> Block:
    lang = visit.lang
    named = " · ".join(f"<bdi>{markup(title, lang)}</bdi>" for title in titles)
    marks = [Text("page_view.illustrative")] * illustrative + [Text("laws.badge")] * fitted
    badges = "".join(f' <span class="badge">{markup(mark, lang)}</span>' for mark in marks)
    return {
        "name": "heading",
        "look": "heading wide",
        "head": f"<h2>{named}{badges}</h2>",
        "body": caption(about, lang),
    }


def hump_heading(visit: Visit, *before: Label, after: Label = "", about: Label = "") -> Block:
    hump = visit.scenario.hump
    name = hump_title(hump) or Text("page_view.unnamed")
    titles = [*before, name, after] if after else [*before, name]
    return heading_block(
        visit, *titles, illustrative=is_illustrative(hump), fitted=hump.fitted.has_resistance, about=about
    )


def scenario_heading(visit: Visit) -> Block:
    block = hump_heading(visit, after=route_title(visit.scenario))
    return block | {"head": block["head"] + pin_buttons(visit)}


def pin_buttons(visit: Visit) -> str:
    def button(action: str) -> str:
        label, help = Text(f"page_view.{action}"), escape(visit.say(Text(f"page_view.{action}_help")))
        marks = f'type="button" class="button" data-pin="{action}" title="{help}"'
        return f"<button {marks}>{markup(label, visit.lang)}</button>"

    return "".join(map(button, ("unpin", "swap", "repin") if visit.pinned_token else ("pin",)))
