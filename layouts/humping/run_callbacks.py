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
from ..train.layout import LIST, OVERRIDES
from ..train.layout import RUN as PLAN
from ..train.plan_callbacks import change_conditions
from ..train.runs import conditions_of
from . import runs
from .layout import CONDITION_FIELDS, FOLLOWING, MOST_HUMPINGS, PLANNING, RUN, STARTED, TRADE, speed_slider
from .order import Asked, lists_of, occupation_of, read, settings_of, with_overrides

_SPEED = Hump.limits("humping_speed_m_s")
_HUMPINGS = Within(1, MOST_HUMPINGS, whole=True)
_TYPED = {name: f"humping-{name}" for name in ("humpings", "occupation", *Rules.model_fields)}
_BAD_LIST = "bad-list"


callback(
    {name: Input(field, "value") for name, field in CONDITION_FIELDS.items()},
    marks=CONDITION_FIELDS,
    prevent_initial_call=True,
)(change_conditions)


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
    {prop: Output("humping-speed", prop) for prop in ("min", "max", "value", "persistence")},
    Input(SCENARIO, "data"),
    State("humping-speed", "persistence"),
    prevent_initial_call=True,
)
def follow_the_planned_speed(visit: Visit, _: str, before: object) -> dict[str, Any]:
    if (slider := speed_slider(visit))["persistence"] == before:
        raise PreventUpdate
    return slider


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
    Input(SCENARIO, "data"),
    {name: Input(field, "value") for name, field in _TYPED.items()},
    {store: Input(store, "data") for store in (LIST, FOLLOWING)}
    | {store: State(store, "data") for store in (PLANNING, PLAN.done, OVERRIDES, STARTED[RUN], RUN.done)},
    marks=_TYPED,
)
def run(
    visit: Visit, clicks: object, speed: object, _: str, typed: dict[str, Any], held: dict[str, Any]
) -> str:
    """`held` has what is in the stores."""
    settings = settings_of(visit, held[PLANNING])
    try:
        trains = tuple(
            read(visit, one, settings).train for one in lists_of(visit, held[LIST], held[FOLLOWING])
        )
    except InputError:
        return _BAD_LIST  # what is wrong is said beside the train
    with about_field("humpings"):
        check_size(trains, count := _HUMPINGS(typed["humpings"]))
    asked = Asked(
        trains,
        conditions_of(visit.scenario),
        with_overrides(visit, settings, trains[0], held[PLAN.done], held[OVERRIDES]).model_dump_json(),
        tuple(occupation_of(visit, typed["occupation"]).items()),
        Rules(**{name: typed[name] for name in Rules.model_fields if str(typed[name] or "").strip()}),
        count,
    )
    anew = bool(clicks) and ctx.triggered_id == "humping-again"
    return runs.start(asked, _SPEED(speed), None if anew else held[STARTED[RUN]], held[RUN.done])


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
