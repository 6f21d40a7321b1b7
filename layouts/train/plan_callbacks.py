"""Running a plan, and showing it."""

from typing import Any

from dash import Input, Output, State, ctx, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.text import InputError, Text
from hump.trains.report import PlannedCut
from hump.trains.settings import PlanSettings

from ..shared import SCENARIO, Visit, callback, options_of, set_scenario, static_notes
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from ..shared.pin import DIFFERENCES
from . import runs
from .inputs import CONDITION_STATES, MARKS, reading_of, scenario_with
from .layout import CONDITIONS, KEY, LIST, OPEN_CUT, OVERRIDES, PIN, RUN
from .reports import plan_report, played

_ASKED = [*KEY[1:3], ("train-max-cut-wagons", "value"), (LIST, "data")]


@callback(Output("train-heading", "children"), Input(SCENARIO, "data"))
def name_the_hump(visit: Visit, _: object) -> Component:
    return mounted(hump_heading(visit))


@callback(*(Input(f"train-{name}", "value") for name in CONDITIONS), marks=MARKS, prevent_initial_call=True)
def change_conditions(visit: Visit, *conditions: Any) -> None:
    if (scenario := scenario_with(visit, conditions)) != visit.scenario:
        set_scenario(scenario)


@callback(
    Input("train-run", "n_clicks"),
    Input("train-compare", "n_clicks"),
    *(State(*name) for name in _ASKED),
    *CONDITION_STATES,
    marks=MARKS,
    prevent_initial_call=True,
)
def run(
    visit: Visit, one: int, every: int, method: Any, only: Any, longest: Any, stored: object, *conditions: Any
) -> None:
    if not (one or every):
        raise PreventUpdate
    scenario = scenario_with(visit, conditions)
    settings = PlanSettings(method=method, switches_only=only, max_cut_wagons=longest)
    train = reading_of(stored, scenario, longest).train
    runs.start(train, scenario, settings, compare=ctx.triggered_id == "train-compare")
    set_props(OVERRIDES, {"data": {}})


@callback(
    Output("train-stale", "children"),
    Output("train-plan", "className"),
    Input(RUN.done, "data"),
    Input(SCENARIO, "data"),
    *(Input(*name) for name in _ASKED),
)
def mark_stale(
    visit: Visit, job: Any, _: str, method: Any, only: Any, longest: Any, stored: object
) -> tuple[Component | None, str]:
    """A plan must not pass for that of a list or of settings that came after it."""
    if not (planned := RUN.finished(job)):
        return static_notes(visit, [Text("train_page.gone" if job else "train_page.no_plan")]), ""
    try:
        settings = PlanSettings(method=method, switches_only=only, max_cut_wagons=longest)
        plan, train = planned.by(settings), reading_of(stored, visit.scenario, longest).train
        now = train, runs.conditions_of(visit.scenario), settings
        if plan and (plan.train, plan.scenario, plan.settings) == now:
            return None, ""
    except InputError:
        pass  # what is wrong is said where it was typed
    return static_notes(visit, [Text("train_page.stale")]), "outdated"


def view_or_none(key: list[Any]) -> runs.View | None:
    return runs.view_of(key) if RUN.finished(key[0]) else None


@callback(
    Output("train-plan", "hidden"),
    Output("train-top", "children"),
    Output("train-rest", "children"),
    Output("train-cut", "data"),
    Output("train-cut", "value"),
    *(Input(*name) for name in KEY),
    Input(PIN.pinned, "data"),
    State("train-cut", "value"),
    State(OPEN_CUT, "data"),
)
def show_plan(visit: Visit, *given: Any) -> tuple[Any, ...]:
    *key, pinned, selected, opened = given
    if not (view := view_or_none(key)):
        return True, [], [], [], None
    with view.drawing():
        top, rest = _cards(visit, view, key, pinned)
    plan = view.plan
    cuts = options_of(visit, {cut.number: _cut_name(cut) for cut in plan.cuts if cut.mode})
    if not selected and isinstance(opened, dict) and opened.get("key") == key:
        selected = opened.get("cut")
    if selected not in [cut["value"] for cut in cuts]:
        troubled = [*plan.settings.overrides, *(pair.follower for pair in plan.pairs_at_fault)]
        selected = str(troubled[0]) if troubled else cuts[0]["value"]
    return False, top, rest, cuts, selected


def _cut_name(cut: PlannedCut) -> Text:
    values = {"track": cut.cut.track, "wagons": cut.cut.wagons, "mass": cut.mass_t}
    return Text("train_page.cut_option", number=cut.number, **values)


def _cards(
    visit: Visit, view: runs.View, key: list[Any], pinned: object
) -> tuple[list[Component], list[Component]]:
    """Those above the one cut's, and those below."""
    plan, shown = view.plan, plan_report(visit, [key, pinned])
    figures, tables = shown.report.figures, dict(shown.report.short_tables)
    top = [shown.notes(plan.holds_in_a_humping)]
    differences = [name for name in DIFFERENCES if tables.pop(name, None)]
    top += list(map(shown.table, differences)) or PIN.why_alone(visit, pinned)
    if tables.pop("methods", None):
        top += [shown.table("methods"), shown.plot("train-methods", wide=True, clicks="train-axis-click")]
    top += [shown.plot("train-diagram", wide=True, clicks="train-diagram-click"), shown.table("plan")]
    rest = []
    if "train-intervals" in figures:
        rest.append(shown.plot("train-intervals", wide=True, clicks="train-axis-click"))
    rest += [
        played(visit, view),
        *(shown.table(name) for name in tables if name != "plan"),
        shown.downloads(),
    ]
    return top, rest
