"""One cut of the plan: its polygon, and its mode set by hand."""

from typing import Any

from dash import ClientsideFunction, Input, Output, State, clientside_callback, ctx, set_props
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.figures.train import cut_near
from hump.model import Mode
from hump.model.value import read_number
from hump.text import Text, number
from hump.trains.report import Plan, PlannedCut
from hump.trains.tables import effect

from ..shared import Visit, callback, on_click, static_notes, static_table
from . import runs
from .layout import KEY, KEY_INPUT, KEY_STATE, OPEN_CUT, OVERRIDES, PIN, WORDS
from .plan_callbacks import view_or_none
from .reports import cut_number, cut_report

_SPEEDS = {name: f"train-{name}" for name in Mode.model_fields}
_SHOWN = ("value", "disabled", "description")  # of each speed's field


def _point(click: Any) -> tuple[float, float]:
    if not isinstance(click, dict):
        raise PreventUpdate
    return read_number(click.get("x")), read_number(click.get("y"))


@callback(
    Output("train-cut", "value", allow_duplicate=True),
    Input("train-diagram-click", "data"),
    Input("train-axis-click", "data"),
    KEY_STATE,
    prevent_initial_call=True,
)
def pick_cut(visit: Visit, on_diagram: object, on_axis: object, key: list[Any]) -> str:
    along = runs.view_of(key).along
    if ctx.triggered_id == "train-diagram-click":
        return str(cut_near(along, *_point(on_diagram)))
    x, _ = _point(on_axis)
    return str(min((one.cut.number for one in along), key=lambda number: abs(number - x)))


@callback(
    Output("train-polygon", "children"),
    Output("train-effect", "children"),
    Output("train-around", "disabled"),
    Output("train-reset", "disabled"),
    {field: {prop: Output(field, prop) for prop in _SHOWN} for field in _SPEEDS.values()},
    Input("train-cut", "value"),
    KEY_INPUT,
    Input(PIN.pinned, "data"),
    State(OPEN_CUT, "data"),
    marks=_SPEEDS,
)
def show_cut(visit: Visit, selected: Any, key: list[Any], pinned: object, opened: object) -> tuple[Any, ...]:
    if not (selected and (view := view_or_none(key))):
        raise PreventUpdate
    with view.drawing():
        polygon = cut_report(visit, [key, pinned, selected]).plot("cut-domain", clicks="train-polygon-click")
    cut, settings = _selected(view.plan, selected), view.plan.settings
    return (
        polygon,
        _effect(visit, view, cut.number) if settings.overrides else [],
        not settings.keep_others,
        not settings.overrides,
        _speed_fields(visit, view.plan, cut, _unapplied(opened, key, selected)),
    )


def _selected(plan: Plan, given: object) -> PlannedCut:
    return plan.cuts[cut_number(plan, given) - 1]


def _effect(visit: Visit, view: runs.View, cut: int) -> list[Component]:
    verdict = static_notes(visit, view.plan.notes(), view.plan.holds_in_a_humping)
    return [verdict, static_table(visit, effect(view.base, view.plan, cut))]


def _unapplied(opened: Any, key: list[Any], cut: str) -> dict[str, object]:
    """What was typed for this cut of this very plan, by field."""
    same = isinstance(opened, dict) and (opened.get("key"), opened.get("cut")) == (key, cut)
    return opened["typed"] if same and isinstance(opened.get("typed"), dict) else {}


def _speed_fields(visit: Visit, plan: Plan, cut: PlannedCut, unapplied: dict[str, object]) -> dict[str, Any]:
    mode, track = dict(plan.settings.overrides.get(cut.number) or cut.mode or {}), cut.cut.track
    if cut.number not in plan.settings.overrides and plan.settings.method == "risk":
        mode["v3"] = "aim"  # so that it follows a new V1 or V2
    fields = {}
    for position, (name, field) in enumerate(_SPEEDS.items(), 1):
        is_absent = position not in plan.scenario.hump.route(track).positions
        why = Text("train_page.absent", number=position, track=track)
        fields[field] = {
            "value": str(unapplied.get(field, _written(visit, mode[name]))),
            "disabled": is_absent,
            "description": visit.say(why) if is_absent else None,
        }
    return fields


def _written(visit: Visit, speed: float | str | None) -> str:
    speed = "free" if speed is None else speed
    return visit.say(Text(f"page_view.{speed}")) if isinstance(speed, str) else number(speed, visit.lang)


@callback(
    Input("train-apply", "n_clicks"),
    {name: Input(field, "n_submit") for name, field in _SPEEDS.items()},
    {name: State(field, "value") for name, field in _SPEEDS.items()},
    State("train-cut", "value"),
    KEY_STATE,
    marks=_SPEEDS,
    prevent_initial_call=True,
)
def override(
    visit: Visit,
    clicks: object,
    enters: dict[str, Any],
    typed: dict[str, Any],
    selected: object,
    key: list[Any],
) -> None:
    """The words of a mode may be typed in the page's language."""
    if clicks or any(enters.values()):
        plan, words = runs.view_of(key).plan, {_written(visit, word): word for word in WORDS}
        speeds: dict[str, Any] = {
            name: words.get(str(text).strip().lower(), text) for name, text in typed.items()
        }
        _set_mode(plan, _selected(plan, selected), Mode(**speeds))


@callback(
    Input("train-polygon-click", "data"),
    State("train-cut", "value"),
    KEY_STATE,
    marks=_SPEEDS,
    prevent_initial_call=True,
)
def override_on_the_polygon(visit: Visit, click: object, selected: object, key: list[Any]) -> None:
    """With one upper position, the plot has its command along the x axis. With none, there is no choice."""
    point, plan = _point(click), runs.view_of(key).plan
    cut = _selected(plan, selected)
    if upper := plan.scenario.hump.route(cut.cut.track).upper_positions:
        speeds: dict[str, Any] = {"v1": "free", "v2": "free", "v3": "aim"}
        for position, speed_m_s in zip(upper, point, strict=False):
            speeds[f"v{position}"] = round(max(speed_m_s, 0), 2)
        _set_mode(plan, cut, Mode(**speeds))


def _set_mode(plan: Plan, cut: PlannedCut, mode: Mode) -> None:
    mode.check_on(plan.scenario.hump.route(cut.cut.track), cut.cut.track)
    modes = plan.settings.overrides | {cut.number: mode}
    set_props(OVERRIDES, {"data": {number: one.to_dict() for number, one in modes.items()}})


@on_click("train-around", KEY_STATE)
def plan_around(visit: Visit, key: list[Any]) -> None:
    runs.start_around(runs.view_of(key))


@on_click("train-reset")
def reset(visit: Visit) -> None:
    set_props(OVERRIDES, {"data": {}})


# Its output is on the page and the store is not, so that Dash does not call it from another page.
clientside_callback(
    ClientsideFunction("train", "noteCut"),
    Output("train-cut-noted", "data"),
    Input("train-cut", "value"),
    *(Input(*part) for part in KEY),
    State(OPEN_CUT, "data"),
)
clientside_callback(
    ClientsideFunction("train", "showCut"),
    Input("train-diagram-click", "data"),
    Input("train-axis-click", "data"),
    prevent_initial_call=True,
)
