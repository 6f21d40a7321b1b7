"""The bar over every page. It is one line high: only the open group spreads its pages along it."""

from collections.abc import Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from hump.text import LANGUAGES, Text, catalogue

from .pages import GROUPS
from .shared import Page, Visit, attributes


def header(visit: Visit) -> Component:
    groups = [_group(visit, name, pages) for name, pages in GROUPS.items()]
    languages = [
        _link(visit.say(Text(f"page.in_{lang}")), f"?lang={lang}", lang, lang == visit.lang, lang=lang)
        for lang in LANGUAGES
    ]
    other_size = f"?large={int(not visit.large)}"
    projector = _link(visit.say(Text("page.projector")), other_size, "projector", visit.large)
    named = visit.say(Text("tour.title"))
    tour = html.Button(
        "?", id="to-tour", type="button", title=named, **attributes(aria_label=named, data_tour="start")
    )
    return html.Header(
        [
            html.Span("hump", className="brand"),
            html.Nav(groups, **attributes(aria_label=visit.say(Text("page.pages")))),
            html.Div([tour, projector, *languages], className="switches"),
        ],
        className="top",
    )


def _group(visit: Visit, name: str, pages: Sequence[Page]) -> Component:
    """Its name leads to its first page. While another group is open, the rest drop down from it."""
    label, first = visit.say(Text(f"navigation.{name}")), pages[0].name
    if len(pages) == 1:
        return html.Div(_link(label, f"?page={first}", first, first == visit.page), className="group")
    links = [
        _link(visit.say(_tab(page)), f"?page={page.name}", page.name, page.name == visit.page)
        for page in pages
    ]
    return html.Div(
        [_link(label, f"?page={first}", f"group-{name}", False), html.Div(links, className="pages")],
        className="group open" if any(page.name == visit.page for page in pages) else "group shut",
        role="group",
        **attributes(aria_label=label),
    )


def _tab(page: Page) -> Text:
    """The title, unless that would only repeat the group's name."""
    return Text(key) if (key := f"navigation.tab_{page.name}") in catalogue() else page.title


def _link(label: str, href: str, name: str, current: bool, **props: Any) -> Component:
    if current:
        props["aria-current"] = "true"
    return html.A(label, href=href, id=f"to-{name}", **props)
