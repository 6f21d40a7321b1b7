"""The line over a page's results, which says what they are of."""

from html import escape

from hump.model.naming import hump_title, is_illustrative
from hump.text import Label, Text

from .blocks import Block, markup
from .visit import Visit


def heading_block(visit: Visit, *titles: Label, illustrative: bool, about: Label = "") -> Block:
    lang = visit.lang
    named = " · ".join(f"<bdi>{markup(title, lang)}</bdi>" for title in titles)
    badge = f' <span class="badge">{markup(Text("page_view.illustrative"), lang)}</span>'
    return {
        "name": "heading",
        "look": "heading wide",
        "head": f"<h2>{named}{badge if illustrative else ''}</h2>",
        "body": f'<p class="caption">{markup(about, lang)}</p>' if about else "",
    }


def hump_name(visit: Visit) -> Label:
    return hump_title(visit.scenario.hump) or Text("page_view.unnamed")


def scenario_heading(visit: Visit) -> Block:
    """The hump's name, and the buttons that pin the scenario."""
    block = heading_block(visit, hump_name(visit), illustrative=is_illustrative(visit.scenario.hump))
    for action in ("unpin", "swap", "repin") if visit.pinned_token else ("pin",):
        label, help = Text(f"page_view.{action}"), escape(visit.say(Text(f"page_view.{action}_help")))
        marks = f'type="button" class="button" data-pin="{action}" title="{help}"'
        block["head"] += f"<button {marks}>{markup(label, visit.lang)}</button>"
    return block
