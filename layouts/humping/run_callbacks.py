"""Any change of a setting starts a run, and the earlier results stay in sight until it ends."""

from typing import Any

from dash import Input, Output, State, ctx, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.humping.settings import Rules, check_size
from hump.humping.trade import TradePoint
from hump.model import Hump
from hump.model.value import Within
from hump.text import InputError, Text, about_field

from ..shared import SCENARIO, Visit, callback, on_click, set_scenario, static_notes
from ..train.inputs import scenario_with
from ..train.layout import LIST, OVERRIDES
from ..train.layout import RUN as PLAN
from ..train.runs import conditions_of
from . import runs
from .layout import FOLLOWING, MOST_HUMPINGS, PLANNING, RUN, STARTED, TRADE, WEATHER, speed_slider
from .order import Asked, lists_of, occupation_of, read, settings_of, with_overrides

_SPEED = Hump.limits("humping_speed_m_s")
_HUMPINGS = Within(1, MOST_HUMPINGS, whole=True)
_TYPED = ("humpings", "occupation", *Rules.model_fields)
_FOLLOWED = ("min", "max", "value", "persistence")
_BAD_LIST = "bad-list"


@callback(
    *(Input(f"humping-{name}", "value") for name in WEATHER),
    marks={name: f"humping-{name}" for name in WEATHER},
    prevent_initial_call=True,
)
def change_conditions(visit: Visit, *typed: Any) -> None:
    if (scenario := scenario_with(visit, [visit.scenario.hump.humping_speed_m_s, *typed])) != visit.scenario:
        set_scenario(scenario)


@callback(
    Output("humping-speed-shown", "children"),
    Output("humping-planned", "children"),
    Output("humping-replan", "hidden"),
    Input("humping-speed", "value"),
    Input(SCENARIO, "data"),
)
def show_speed(visit: Visit, speed: object, _: str) -> tuple[str, list[Any], bool]:
    speed_m_s, planned_m_s = _SPEED(speed), visit.scenario.hump.humping_speed_m_s
    planned = visit.rich(Text("humping_page.planned_for", speed=planned_m_s))
    return visit.say(Text("humping_page.m_s", speed=speed_m_s)), planned, speed_m_s == planned_m_s


@callback(
    *(Output("humping-speed", name) for name in _FOLLOWED),
    Input(SCENARIO, "data"),
    State("humping-speed", "persistence"),
    prevent_initial_call=True,
)
def follow_the_planned_speed(visit: Visit, _: str, before: object) -> list[Any]:
    if (slider := speed_slider(visit))["persistence"] == before:
        raise PreventUpdate
    return [slider[name] for name in _FOLLOWED]


@callback(Input("humping-trade-click", "data"), State(TRADE.done, "data"), prevent_initial_call=True)
def take_the_nearest_speed(visit: Visit, click: object, job: object) -> None:
    if isinstance(click, dict) and isinstance(rate := click.get("x"), int | float):
        points: list[TradePoint] = TRADE.result(job).points
        nearest = min(points, key=lambda point: abs(point.per_humping["wagons_per_h"].mean - rate))
        set_props("humping-speed", {"value": nearest.humping_speed_m_s})


@on_click("humping-replan", State("humping-speed", "value"))
def plan_for_this_speed(visit: Visit, speed: object) -> None:
    set_scenario(visit.scenario.replace(hump=visit.scenario.hump.replace(humping_speed_m_s=speed)))


@callback(
    Output("humping-wanted", "data"),
    Input("humping-again", "n_clicks"),
    Input("humping-speed", "value"),
    *(Input(name, "data") for name in (SCENARIO, LIST, FOLLOWING)),
    *(Input(f"humping-{name}", "value") for name in _TYPED),
    *(State(name, "data") for name in (PLANNING, PLAN.done, OVERRIDES, STARTED[RUN], RUN.done)),
    marks={name: f"humping-{name}" for name in _TYPED},
)
def run(
    visit: Visit, clicks: int | None, speed: object, _: str, first: object, following: object, *given: Any
) -> str:
    humpings, occupation, *rules, planning, plan_job, overrides, started, done = given
    settings = settings_of(visit, planning)
    try:
        trains = tuple(read(visit, one, settings).train for one in lists_of(visit, first, following))
    except InputError:
        return _BAD_LIST  # what is wrong is said beside the train
    with about_field("humpings"):
        check_size(trains, count := _HUMPINGS(humpings))
    typed = {
        name: value for name, value in zip(Rules.model_fields, rules, strict=True) if str(value or "").strip()
    }
    asked = Asked(
        trains,
        conditions_of(visit.scenario),
        with_overrides(visit, settings, trains[0], plan_job, overrides).model_dump_json(),
        tuple(occupation_of(visit, occupation).items()),
        Rules(**typed),
        count,
    )
    anew = bool(clicks) and ctx.triggered_id == "humping-again"
    return runs.start(asked, _SPEED(speed), started, done, anew=anew)


@callback(
    Output("humping-trade-wanted", "data"),
    Input(RUN.done, "data"),
    Input("humping-wanted", "data"),
    State(STARTED[TRADE], "data"),
    State(TRADE.done, "data"),
)
def run_trade(visit: Visit, job: object, wanted: object, started: object, done: object) -> str:
    if not (humped := RUN.finished(job)) or humped.stamp != wanted:
        raise PreventUpdate
    return runs.start_trade(humped, started, done)


@callback(
    Output("humping-state", "children"),
    Output("humping-out", "className"),
    Input(RUN.done, "data"),
    Input("humping-wanted", "data"),
)
def mark_stale(visit: Visit, job: object, wanted: object) -> tuple[Component | None, str]:
    """Results must not pass for those of settings that came after them."""
    if (humped := runs.of_this_yard(visit, job)) and humped.stamp == wanted:
        return None, ""
    look = "outdated" if humped else "gone"
    if wanted == _BAD_LIST:
        return static_notes(visit, [Text("humping_page.bad_list")], False), look
    return static_notes(visit, [Text("humping_page.stale" if humped else "humping_page.none")]), look
