"""The list of studies, the chosen one's options, and the place for its result."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from hump.studies.factors import FACTORS, RESPONSES, WITH_ZEROS, factor_label, level_label
from hump.studies.published import PAPERS
from hump.studies.settings import STUDIES, Custom
from hump.text import Label, Text

from ..shared import (
    Job,
    Visit,
    address,
    attributes,
    button,
    choice_field,
    hint,
    number_field,
    options_of,
    pairs,
    section,
    workspace,
)
from ..shared.fields import LIST_LOOK, REMEMBERED
from ..views.layout import controls
from .order import study_of

JOBS = {name: Job(f"studies-{name}") for name in STUDIES}
ASKED = "studies-asked"


def field_id(study: Any, key: Any) -> dict[str, Any]:
    return {"study": study, "option": key}


def levels_id(factor: Any) -> dict[str, Any]:
    return {"levels": factor}


def layout(visit: Visit) -> Component:
    name = study_of(visit)
    study = STUDIES[name]
    used = {
        "group": study is Custom,
        "mode": study.uses_cut,
        "cut": study.uses_cut,
        "route": study.uses_route,
    }
    once_settled = attributes(data_once_settled=ASKED)  # what was just typed counts too
    run = button(visit, "studies-run", Text("study_page.run"), primary=True, **once_settled)
    side = [
        _chooser(visit, name),
        section(visit, Text("study_page.options"), _options(visit, name)),
        html.Div(run, className="run"),
        *controls(visit, hidden=[part for part in used if not used[part]]),
        dcc.Store(ASKED),
    ]
    main = [
        html.Div(id="studies-heading"),
        JOBS[name].status("studies-state"),
        html.Div(id="studies-out", className="cards live"),
    ]
    return html.Div(workspace(visit, side, main), className="studies")


def _chooser(visit: Visit, chosen: str) -> Component:
    def link(name: str) -> Component:
        label, href = visit.say(Text(f"studies.{name}")), address("studies", name)
        marks = attributes(aria_current="true") if name == chosen else {}
        return html.A(label, href=href, id=f"studies-to-{name}", **marks)

    papers = [hint(visit, Text("study_page.papers")), *map(link, PAPERS)]
    beyond = [hint(visit, Text("study_page.beyond")), *(link(name) for name in STUDIES if name not in PAPERS)]
    return html.Nav(papers + beyond, **attributes(aria_label=visit.say(Text("study_page.title"))))


def _listed(visit: Visit, levels: Sequence[Any]) -> str:
    return "; ".join(visit.say(level_label(level)) for level in levels)


def _options(visit: Visit, name: str) -> list[Component]:
    usual = STUDIES[name]()
    fields = {
        key: _field(visit, name, key, _listed(visit, value) if isinstance(value, tuple) else value)
        for key, value in usual
        if key not in ("factors", "response")
    }
    wide = _custom(visit, usual) if isinstance(usual, Custom) else []
    if "speeds" in fields:
        wide.append(fields.pop("speeds"))
    return [*wide, *pairs(list(fields.values()))]


def _field(visit: Visit, name: str, key: str, value: Any, placeholder: Label = "") -> Component:
    label, help = Text(f"study_page.{key}"), Text(f"study_page.{key}_help")
    return number_field(visit, field_id(name, key), label, value, help=help, placeholder=placeholder)


def _custom(visit: Visit, usual: Custom) -> list[Component]:
    factors = dmc.MultiSelect(
        id=field_id("custom", "factors"),
        label=visit.say(Text("study_page.factors")),
        description=visit.say(Text("study_page.factors_help")),
        value=list(usual.factors),
        data=options_of(visit, {name: factor_label(name) for name in FACTORS}),
        hidePickedOptions=True,
        **LIST_LOOK | REMEMBERED,
    )
    levels = [
        html.Div(
            number_field(visit, field_id("custom", name), factor_label(name), _listed(visit, factor.example)),
            id=levels_id(name),
            hidden=name not in usual.factors,
        )
        for name, factor in FACTORS.items()
    ]
    responses = {name: Text(f"study_response.{name}") for name in RESPONSES if name not in WITH_ZEROS}
    return [
        factors,
        *levels,
        choice_field(
            visit, field_id("custom", "response"), Text("studies.response"), usual.response, responses
        ),
        _field(visit, "custom", "at_m", None, Text("page_view.automatic")),
    ]
