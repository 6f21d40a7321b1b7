"""One cut of the plan: its polygon, and its mode set by hand."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, ctx, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.figures.train import cut_near
from hump.model import Mode
from hump.model.route import Route
from hump.model.value import read_number
from hump.text import Text, number
from hump.trains.report import Plan
from hump.trains.tables import effect

from ..shared import Visit, callback, on_click, static_notes, static_table
from . import runs
from .layout import KEY, OPEN_CUT, OVERRIDES, PIN, WORDS
from .plan_callbacks import view_or_none
from .reports import cut_number, cut_report

_SPEEDS = {name: f"train-{name}" for name in Mode.model_fields}
_KEY_STATES = [State(*name) for name in KEY]


def _point(click: Any) -> tuple[float, float]:
    if not isinstance(click, dict):
        raise PreventUpdate
    return read_number(click.get("x")), read_number(click.get("y"))


@callback(
    Output("train-cut", "value", allow_duplicate=True),
    Input("train-diagram-click", "data"),
    Input("train-axis-click", "data"),
    *_KEY_STATES,
    prevent_initial_call=True,
)
def pick_cut(visit: Visit, on_diagram: Any, on_axis: Any, *key: Any) -> str:
    by_time = ctx.triggered_id == "train-diagram-click"
    (x, y), along = _point(on_diagram if by_time else on_axis), runs.view_of(list(key)).along
    numbers = [one.cut.number for one in along]
    picked = cut_near(along, x, y) if by_time else min(numbers, key=lambda number: abs(number - x))
    return str(picked)


@callback(
    Output("train-polygon", "children"),
    Output("train-effect", "children"),
    Output("train-around", "disabled"),
    Output("train-reset", "disabled"),
    *(Output(field, "value") for field in _SPEEDS.values()),
    *(Output(field, "disabled") for field in _SPEEDS.values()),
    *(Output(field, "description") for field in _SPEEDS.values()),
    Input("train-cut", "value"),
    *(Input(*name) for name in KEY),
    Input(PIN.pinned, "data"),
    State(OPEN_CUT, "data"),
    marks=_SPEEDS,
)
def show_cut(visit: Visit, selected: Any, *given: Any) -> tuple[Any, ...]:
    *key, pinned, opened = given
    if not (selected and (view := view_or_none(key))):
        raise PreventUpdate
    plan = view.plan
    with view.drawing():
        polygon = cut_report(visit, [key, pinned, selected]).plot("cut-domain", clicks="train-polygon-click")
    cut = plan.cuts[cut_number(plan, selected) - 1]
    typed = dict(plan.settings.overrides.get(cut.number) or cut.mode or {})
    if cut.number not in plan.settings.overrides and plan.settings.method == "risk":
        typed["v3"] = "aim"  # so that it follows a new V1 or V2
    speeds = [_written(visit, "free" if speed is None else speed) for speed in typed.values()]
    unapplied = _unapplied(opened, key, selected)
    speeds = [str(unapplied.get(field, own)) for field, own in zip(_SPEEDS.values(), speeds, strict=True)]
    reasons = _why_disabled(visit, plan, cut.cut.track)
    changed = bool(plan.settings.overrides)
    return (
        polygon,
        _effect(visit, view, cut.number) if changed else [],
        not plan.settings.keep_others,
        not changed,
        *speeds,
        *map(bool, reasons),
        *reasons,
    )


def _unapplied(opened: Any, key: list[Any], cut: str) -> dict[str, object]:
    """What was typed for this cut of this very plan, by field."""
    same = isinstance(opened, dict) and (opened.get("key"), opened.get("cut")) == (key, cut)
    return opened["typed"] if same and isinstance(opened.get("typed"), dict) else {}


def _why_disabled(visit: Visit, plan: Plan, track: int) -> list[str | None]:
    present = plan.scenario.hump.route(track).positions
    return [
        None if position in present else visit.say(Text("train_page.absent", number=position, track=track))
        for position in (1, 2, 3)
    ]


def _clicked(click: Any, route: Route) -> list[Any]:
    """With one upper position, the plot has its command along the x axis. With none, there is no choice."""
    if not route.upper_positions:
        raise PreventUpdate
    speeds = dict(
        zip(route.upper_positions, (round(max(speed, 0), 2) for speed in _point(click)), strict=False)
    )
    return [speeds.get(1, "free"), speeds.get(2, "free"), "aim"]


def _written(visit: Visit, speed: float | str) -> str:
    return visit.say(Text(f"page_view.{speed}")) if isinstance(speed, str) else number(speed, visit.lang)


def _typed(visit: Visit, text: Any) -> Any:
    """The words of a mode may be typed in the page's language."""
    words = {visit.say(Text(f"page_view.{word}")): word for word in WORDS}
    return words.get(str(text).strip().lower(), text)


def _effect(visit: Visit, view: runs.View, cut: int) -> list[Component]:
    verdict = static_notes(visit, view.plan.notes(), view.plan.holds_in_a_humping)
    return [verdict, static_table(visit, effect(view.base, view.plan, cut))]


@callback(
    Input("train-apply", "n_clicks"),
    Input("train-polygon-click", "data"),
    *(Input(field, "n_submit") for field in _SPEEDS.values()),
    State("train-cut", "value"),
    *(State(field, "value") for field in _SPEEDS.values()),
    *_KEY_STATES,
    marks=_SPEEDS,
    prevent_initial_call=True,
)
def override(visit: Visit, clicks: int | None, on_polygon: Any, *given: Any) -> None:
    submits, (selected, *speeds), key = given[:3], given[3:7], list(given[7:])
    by_click = ctx.triggered_id == "train-polygon-click"
    if not (by_click or clicks or any(submits)):
        raise PreventUpdate
    plan = runs.view_of(key).plan
    track = plan.cuts[cut_number(plan, selected) - 1].cut.track
    route = plan.scenario.hump.route(track)
    speeds = _clicked(on_polygon, route) if by_click else speeds
    mode = Mode(**{name: _typed(visit, speed) for name, speed in zip(_SPEEDS, speeds, strict=True)})
    mode.check_on(route, track)
    modes = plan.settings.overrides | {cut_number(plan, selected): mode}
    set_props(OVERRIDES, {"data": {cut: mode.to_dict() for cut, mode in modes.items()}})


@on_click("train-around", *_KEY_STATES)
def plan_around(visit: Visit, *key: Any) -> None:
    runs.start_around(runs.view_of(list(key)))


@on_click("train-reset")
def reset(visit: Visit) -> None:
    set_props(OVERRIDES, {"data": {}})


# Its output is on the page and the store is not, so that Dash does not call it from another page.
clientside_callback(
    ClientsideFunction("train", "noteCut"),
    Output("train-cut-noted", "data"),
    Input("train-cut", "value"),
    *(Input(*name) for name in KEY),
    State(OPEN_CUT, "data"),
)
clientside_callback(
    ClientsideFunction("train", "showCut"),
    Input("train-diagram-click", "data"),
    Input("train-axis-click", "data"),
    prevent_initial_call=True,
)
