"""The list of studies, the chosen one's options, and the place for its result."""

from collections.abc import Sequence
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from hump.model.naming import hump_title, is_illustrative
from hump.studies.factors import FACTORS, RESPONSES, factor_label, level_label
from hump.studies.published import PAPERS
from hump.studies.settings import STUDIES, Custom
from hump.text import Label, Text

from ..shared import Job, Visit, address, button, choice_field, number_field, section, workspace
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
    once_settled: dict[str, Any] = {"data-once-settled": ASKED}  # what was just typed counts too
    side = [
        _chooser(visit, name),
        section(visit, Text("study_page.options"), _options(visit, name)),
        html.Div(
            button(visit, "studies-run", Text("study_page.run"), primary=True, **once_settled),
            className="run",
        ),
        *_scenario_controls(visit, name),
        dcc.Store(ASKED),
    ]
    main = [
        html.Div(id="studies-heading", className="heading"),
        html.Div([JOBS[name].panel(), html.Div(id="studies-state")], className="status"),
        html.Div(id="studies-out", className="cards live"),
    ]
    return html.Div(workspace(visit, side, main), className="studies")


def heading(visit: Visit) -> list[Component]:
    name, hump = study_of(visit), visit.scenario.hump
    title = html.Bdi(visit.say(hump_title(hump) or Text("page_view.unnamed")))
    badge = [html.Span(visit.say(Text("page_view.illustrative")), className="badge")] * is_illustrative(hump)
    return [
        html.H2([visit.say(Text(f"studies.{name}")), " · ", title, " ", *badge]),
        html.P(visit.say(Text(f"studies.about_{name}"))),
    ]


def _chooser(visit: Visit, chosen: str) -> Component:
    def links(title: Text, names: Sequence[str]) -> list[Component]:
        marks: dict[str, Any] = {"aria-current": "true"}
        return [
            html.P(visit.say(title), className="hint"),
            *(
                html.A(
                    visit.say(Text(f"studies.{name}")),
                    href=address("studies", name),
                    id=f"studies-to-{name}",
                    **(marks if name == chosen else {}),
                )
                for name in names
            ),
        ]

    named: dict[str, Any] = {"aria-label": visit.say(Text("study_page.title"))}
    own = [name for name in STUDIES if name not in PAPERS]
    return html.Nav(
        links(Text("study_page.papers"), list(PAPERS)) + links(Text("study_page.beyond"), own), **named
    )


def _scenario_controls(visit: Visit, name: str) -> list[Component]:
    """Those that the study passes over are hidden, not left out, since they are all edited together."""
    unused = [] if name == "custom" else ["group"] if STUDIES[name].uses_cut else ["group", "mode", "cut"]
    titles = [visit.say(Text(f"page_view.section_{part}")) for part in unused]
    found: list[Any] = controls(visit)
    for part in found:
        if isinstance(part, html.Details):
            part.hidden = part.children[0].children in titles  # type: ignore[attr-defined]
    return found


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
    wide += [fields.pop("speeds")] if "speeds" in fields else []
    rest = list(fields.values())
    return [*wide, *(html.Div(rest[at : at + 2], className="pair") for at in range(0, len(rest), 2))]


def _field(visit: Visit, name: str, key: str, value: Any, placeholder: Label = "") -> Component:
    label, help = Text(f"study_page.{key}"), Text(f"study_page.{key}_help")
    return number_field(visit, field_id(name, key), label, value, help=help, placeholder=placeholder)


def _custom(visit: Visit, usual: Custom) -> list[Component]:
    factors = dmc.MultiSelect(
        id=field_id("custom", "factors"),
        label=visit.say(Text("study_page.factors")),
        description=visit.say(Text("study_page.factors_help")),
        value=list(usual.factors),
        data=[{"value": name, "label": visit.say(factor_label(name))} for name in FACTORS],
        hidePickedOptions=True,
        inputWrapperOrder=["label", "input", "error", "description"],
        comboboxProps={"keepMounted": False},
        persistence=True,
        persistence_type="session",
    )
    levels = [
        html.Div(
            number_field(visit, field_id("custom", name), factor_label(name), _listed(visit, factor.example)),
            id=levels_id(name),
            hidden=name not in usual.factors,
        )
        for name, factor in FACTORS.items()
    ]
    responses = {name: Text(f"study_response.{name}") for name in RESPONSES}
    return [
        factors,
        *levels,
        choice_field(
            visit, field_id("custom", "response"), Text("studies.response"), usual.response, responses
        ),
        _field(visit, "custom", "at_m", None, Text("page_view.automatic")),
    ]
