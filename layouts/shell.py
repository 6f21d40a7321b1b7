"""The frame round every page, and how an address becomes a page."""

import json
import secrets
from dataclasses import replace
from typing import Any

import dash_mantine_components as dmc
from dash import ClientsideFunction, Input, Output, clientside_callback, dcc, html
from dash.development.base_component import Component

from hump.files.reading import MAX_FILE_MB, MB
from hump.files.scenario.link import encode_link
from hump.text import InputError, Text
from hump.text.glossary import glossary
from hump.version import __version__

from .downloads import bundle_panel, export_dialog
from .navigation import header
from .pages import PAGES
from .shared.blocks import static_notes
from .shared.fields import attributes
from .shared.job import STARTED, Job
from .shared.visit import ADDRESS, FILE, NOTICE, PINNED, PLACE, SCENARIO, Visit, opening_scenario, scenario_of
from .shared.wiring import callback, sentence

_BLUES = ["#e8f3fa", "#d0e6f4", "#a3cdea", "#72b2de", "#4a9bd3", "#2385c3", "#0072b2", "#00639b", "#005485"]
_THEME: Any = {
    "fontFamily": "system-ui, -apple-system, 'Segoe UI', Roboto, 'Helvetica Neue', Arial, sans-serif",
    "colors": {"blue": [*_BLUES, "#00446c"]},
    "defaultRadius": "sm",
    "respectReducedMotion": True,
}


def root() -> Component:
    names = (ADDRESS, f"{ADDRESS}-wanted", PLACE, SCENARIO, PINNED, NOTICE, STARTED)
    stores = [dcc.Store(name) for name in names]
    stores += [job.store() for job in Job.every] + [store for page in PAGES.values() for store in page.stores]
    return dmc.MantineProvider(
        [*stores, dcc.Download(FILE), html.Div(id="frame")], theme=_THEME, forceColorScheme="light"
    )


@callback(
    Output("frame", "children"),
    Output(PLACE, "data"),
    Output(SCENARIO, "data"),
    Output(PINNED, "data"),
    Input(ADDRESS, "data"),
    prevent_initial_call=True,
)
def open_address(before: Visit, keys: object) -> tuple[Component, dict[str, Any], str, str]:
    visit, complaint = Visit.of(keys), ""
    # Stored links that bring a scenario or a lesson, and name no page, were made for this view.
    page = (
        PAGES.get(visit.page)
        or PAGES["rolling" if visit.token or visit.pinned_token or visit.topic else "overview"]
    )
    try:
        for token in filter(None, (visit.token, visit.pinned_token)):
            scenario_of(token)
    except InputError as error:
        kept = Text("page.link_kept") if before.token else Text("page.link_example")
        complaint = sentence(visit.say(Text("page.bad_link", reason=error.text, kept=kept)))
        visit = replace(visit, token=before.token, pinned_token=before.pinned_token)
    visit = replace(visit, page=page.name, token=visit.token or encode_link(opening_scenario()))
    title = f"{visit.say(page.title)} · hump"
    place = visit.keys() | {"title": title, "complaint": complaint}
    return _frame(visit), place, visit.token, visit.pinned_token or ""


def _frame(visit: Visit) -> Component:
    page = PAGES[visit.page]
    words = {
        name: sentence(visit.say(Text(f"page.{name}")))
        for name in ("offline", "crashed", "cancel", "cancelled", "close", "working")
    }
    words["too_large"] = sentence(visit.say(Text("files.too_large", limit=MAX_FILE_MB)))
    for_scripts = attributes(data_words=json.dumps(words), data_most_bytes=MAX_FILE_MB * MB)
    # The key makes React build a new page, where it would otherwise reuse the last one's fields.
    key = secrets.token_hex(4)
    main = [html.H1(visit.say(page.title), className="unseen"), _content(visit)]
    parts = [
        html.A(visit.say(Text("page.skip")), href="#main", className="skip"),
        header(visit),
        html.P(visit.say(Text("files.too_large_for_link")), id="needs-file", role="status"),
        html.Main(html.Div(main, id=f"page-{key}"), id="main", tabIndex=-1),
        html.Footer(visit.say(Text("page.caveat", version=__version__))),
        export_dialog(visit),
        bundle_panel(),
        _explanation(visit),
    ]
    return html.Div(parts, id="shell", **for_scripts)


def _explanation(visit: Visit) -> Component:
    """Where assets/shell/terms.js explains a term, and the glossary that it does so from."""
    terms = {term.key: [visit.say(part) for part in term[1:]] for term in glossary()}
    return html.Div(id="explanation", role="tooltip", hidden=True, **attributes(data_terms=json.dumps(terms)))


def _content(visit: Visit) -> Component:
    try:
        return PAGES[visit.page].layout(visit)
    except InputError as error:  # the navigation must still appear
        return html.Div(static_notes(visit, [sentence(visit.say(error.text))], False), className="results")


def _in_browser(function: str, *stores: str, **options: Any) -> None:
    clientside_callback(
        ClientsideFunction("hump", function), *(Input(name, "data") for name in stores), **options
    )


clientside_callback(
    ClientsideFunction("hump", "wanted"), Output(ADDRESS, "data"), Input(f"{ADDRESS}-wanted", "data")
)
_in_browser("arrived", PLACE, prevent_initial_call=True)
_in_browser("scenarioReplaced", SCENARIO, PINNED, prevent_initial_call=True)
_in_browser("notified", NOTICE, prevent_initial_call=True)
_in_browser("jobStarted", STARTED, prevent_initial_call=True)
