"""What the Studies page does."""

from collections.abc import Sequence
from typing import Any

from dash import ALL, Input, Output, State, html
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.figures.of_results import figures_of
from hump.model.naming import route_title
from hump.results import Column, Table
from hump.studies.report import plan_note
from hump.studies.result import Study
from hump.studies.settings import STUDIES, Custom
from hump.text import InputError, Label, Text

from ..shared import SCENARIO, Report, Visit, callback, reported, static_notes
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from ..shared.load import heavy
from ..shared.wiring import sentence
from .layout import ASKED, JOBS, field_id, levels_id
from .order import Order, command_of, study_of

FIELDS = field_id(ALL, ALL)
_DONE = [Input(job.done, "data") for job in JOBS.values()]
AT_ONCE = ("speed-scatter", "five-zones", "sensitivity")  # quick enough to run when they are opened, ...
_AT_ONCE_ROLLS = 5_000_000  # ... unless the scenario makes them larger than this


def _order(visit: Visit, values: Sequence[Any], ids: Sequence[dict[str, str]]) -> Order:
    if not ids or ids[0]["study"] != study_of(visit):  # the page is being left
        raise PreventUpdate
    return Order.of(visit, {id["option"]: value for id, value in zip(ids, values, strict=False)})


def _own(visit: Visit, done: Sequence[Any]) -> Any:
    """Of the stores of all the jobs, that of the study in view."""
    return dict(zip(JOBS, done, strict=True))[study_of(visit)]


def _finished(visit: Visit, done: Sequence[Any]) -> Study | None:
    return JOBS[study_of(visit)].finished(_own(visit, done))


@callback(
    Output(ASKED, "clear_data"),  # never set: an output on the page has this called when the page opens
    Input(ASKED, "data"),
    State(FIELDS, "value"),
    State(FIELDS, "id"),
    *(State(job.done, "data") for job in JOBS.values()),
)
def start(visit: Visit, asked: object, values: list[Any], ids: list[dict[str, str]], *done: Any) -> None:
    if not asked and (study_of(visit) not in AT_ONCE or _finished(visit, done)):
        return
    try:
        order = _order(visit, values, ids)
    except InputError:
        if asked:
            raise
        return  # `check` says why
    if asked or order.options.rolls(order.scenario) <= _AT_ONCE_ROLLS:
        JOBS[order.name].start(order.run, unasked=not asked)


@callback(Output("studies-heading", "children"), Input(SCENARIO, "data"))
def name_the_hump(visit: Visit, _: object) -> Component:
    name = study_of(visit)
    route = route_title(visit.scenario) if STUDIES[name].uses_route else Text("study_page.every_route")
    about = Text("study_page.about_on", about=Text(f"studies.about_{name}"), route=route)
    return mounted(hump_heading(visit, Text(f"studies.{name}"), about=about))


@callback(
    Output(levels_id(ALL), "hidden"),
    Input(field_id("custom", "factors"), "value"),
    State(levels_id(ALL), "id"),
)
def show_levels(visit: Visit, chosen: object, ids: list[dict[str, str]]) -> list[bool]:
    return [not (isinstance(chosen, list) and id["levels"] in chosen) for id in ids]


@callback(
    Output(FIELDS, "error"),
    Output("studies-state", "children"),
    Output("studies-out", "className"),
    Input(SCENARIO, "data"),
    Input(FIELDS, "value"),
    *_DONE,
    State(FIELDS, "id"),
)
def check(visit: Visit, _: object, values: list[Any], *rest: Any) -> tuple[list[str | None], Any, str]:
    """Mark the field at fault, and say whether the result is that of the present settings."""
    *done, ids = rest
    study, keys = _finished(visit, done), [id["option"] for id in ids]
    faded = "cards live outdated" if study else "cards live"  # a result may arrive before the next check
    try:
        with heavy():  # a large plan has many points to check
            order = _order(visit, values, ids)
    except InputError as error:
        blamed = next((step for step in error.where[::-1] if step in keys), None)
        marks = [sentence(visit.say(error.reason)) if key == blamed else None for key in keys]
        refusal = Text("study_page.cannot_run", reason=error.reason if blamed else error.text)
        return marks, static_notes(visit, [refusal], False), faded
    if study and order.gave(study):
        return [None] * len(keys), None, "cards live"
    said: list[Label] = [Text("study_page.outdated" if study else "study_page.ready")]
    if isinstance(order.options, Custom):
        said.append(plan_note(order.options.plan))
    return [None] * len(keys), static_notes(visit, said), faded


@reported("studies")
def report(visit: Visit, job: object) -> Report:
    study: Study = JOBS[study_of(visit)].result(job)
    return Report(
        [study],
        lambda: figures_of(study),
        tables=[_claims(study)] if study.claims else [],
        command=command_of(study),
        scenario=study.scenario,
    )


def _claims(study: Study) -> Table:
    columns = [
        Column(key, Text(f"study_page.{key}"), [getattr(claim, key) for claim in study.claims])
        for key in ("statement", "outcome", "evidence")
    ]
    return Table("claims", Text("study_page.claims"), columns)


@callback(Output("studies-out", "children"), *_DONE)
def show(visit: Visit, *done: Any) -> list[Component]:
    if not (study := _finished(visit, done)):
        return []
    shown, (main, *others) = report(visit, _own(visit, done)), study.shown
    names = list(shown.report.figures)
    about = [html.P(visit.rich(text)) for text in study.background()]
    return [
        static_notes(visit, [study.verdict, *study.warnings], study.agrees or None),
        *shown.plots(names[:2]),
        shown.table(main.name),
        *([shown.table("claims")] if study.claims else []),
        *shown.plots(names[2:]),
        *(shown.table(table.name) for table in others),
        html.Div([html.H2(visit.say(Text("study_page.about"))), *about], className="card wide about"),
        shown.downloads(),
    ]
