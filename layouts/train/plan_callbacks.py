"""Running a plan, and showing it."""

from functools import partial
from typing import Any

from dash import Input, Output, State, set_props
from dash.development.base_component import Component

from hump.text import InputError, Text
from hump.trains.report import PlannedCut
from hump.trains.settings import PlanSettings

from ..shared import SCENARIO, Visit, callback, on_click, options_of, set_scenario, static_notes
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from ..shared.pin import DIFFERENCES
from . import runs
from .inputs import CONDITION_STATES, MARKS, reading_of, scenario_with
from .layout import CONDITIONS, KEY_INPUT, LIST, OPEN_CUT, OVERRIDES, PIN, RUN, SETTINGS
from .layout import KEY as KEY  # scripts import it from here
from .reports import plan_report, played

_ASKED = {name: State(*place) for name, place in SETTINGS.items()}, State(LIST, "data"), CONDITION_STATES


@callback(Output("train-heading", "children"), Input(SCENARIO, "data"))
def name_the_hump(visit: Visit, _: object) -> Component:
    return mounted(hump_heading(visit))


@callback(
    {name: Input(f"train-{name}", "value") for name in CONDITIONS}, marks=MARKS, prevent_initial_call=True
)
def change_conditions(visit: Visit, conditions: dict[str, Any]) -> None:
    if (scenario := scenario_with(visit, conditions)) != visit.scenario:
        set_scenario(scenario)


@on_click("train-run", *_ASKED, marks=MARKS)
def run(
    visit: Visit, typed: dict[str, Any], stored: object, conditions: dict[str, Any], *, compare: bool = False
) -> None:
    scenario, settings = scenario_with(visit, conditions), PlanSettings(**typed)
    train = reading_of(stored, scenario, settings.max_cut_wagons).train
    runs.start(train, scenario, settings, compare=compare)
    set_props(OVERRIDES, {"data": {}})


on_click("train-compare", *_ASKED, marks=MARKS)(partial(run, compare=True))


@callback(
    Output("train-stale", "children"),
    Output("train-plan", "className"),
    Input(RUN.done, "data"),
    Input(SCENARIO, "data"),
    {name: Input(*place) for name, place in SETTINGS.items()},
    Input(LIST, "data"),
)
def mark_stale(
    visit: Visit, job: Any, _: str, typed: dict[str, Any], stored: object
) -> tuple[Component | None, str]:
    """A plan must not pass for that of a list or of settings that came after it."""
    if not (planned := RUN.finished(job)):
        return static_notes(visit, [Text("train_page.gone" if job else "train_page.no_plan")]), ""
    try:
        settings = PlanSettings(**typed)
        plan, train = planned.by(settings), reading_of(stored, visit.scenario, settings.max_cut_wagons).train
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
    KEY_INPUT,
    Input(PIN.pinned, "data"),
    State("train-cut", "value"),
    State(OPEN_CUT, "data"),
)
def show_plan(
    visit: Visit, key: list[Any], pinned: object, selected: object, opened: object
) -> tuple[Any, ...]:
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
    figures, tables = shown.report.figures, shown.report.short_tables
    differences = [shown.table(name) for name in DIFFERENCES if name in tables]
    top = [shown.notes(plan.holds_in_a_humping), *(differences or PIN.why_alone(visit, pinned))]
    if "methods" in tables:
        top += [shown.table("methods"), shown.plot("train-methods", wide=True, clicks="train-axis-click")]
    top += [shown.plot("train-diagram", wide=True, clicks="train-diagram-click"), shown.table("plan")]
    rest = []
    if "train-intervals" in figures:
        rest.append(shown.plot("train-intervals", wide=True, clicks="train-axis-click"))
    others = [shown.table(name) for name in tables if name not in (*DIFFERENCES, "methods", "plan")]
    return top, [*rest, played(visit, view), *others, shown.downloads()]
