"""The scenario's controls, and the place where assets/shell/views.js draws a view."""

import json
import secrets
from collections.abc import Container, Iterable, Mapping
from typing import Any, get_args

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from hump.model.scenario import Overlay
from hump.model.tables import AXLE_COUNTS, CATEGORIES
from hump.text import Label, Text

from ..lessons import open_lesson
from ..shared import (
    Visit,
    attributes,
    button,
    choice_field,
    hint,
    number_field,
    pair,
    row,
    section,
    upload,
    workspace,
)
from .contents import PICK_A_MODE, VIEWS
from .edits import COMMAND_WORDS, PICKED_MODES, RUNNERS, SLIDER_TOPS_M_S, control_values

STAMP, OPEN, SAVE = "controls-stamp", "scenario-open", "scenario-save"
_UNITS = {"mass_t": "t", "resistance_n_kn": "n_kn", "wind_m_s": "m_s", "wind_angle_deg": "deg"}
_UNITS |= {"temperature_c": "celsius", "snow_n_kn": "n_kn", "at_m": "m", "aim_point_m": "m"}
_PLACEHOLDERS = {"mass_t": "drawn", "resistance_n_kn": "drawn", "at_m": "automatic"}
_CHOICES: dict[str, Mapping[str, Label]] = {
    "category": {name: Text(f"page_view.category_{name}") for name in CATEGORIES},
    "axles": {str(count): str(count) for count in AXLE_COUNTS},
    "overlay": {name: Text(f"polygon.overlay_{name}") for name in ("none", *get_args(Overlay))},
}


def layout(visit: Visit, view: str) -> Component:
    return workspace(visit, controls(visit, view), [*open_lesson(visit), live_view(view)])


def live_view(view: str) -> Component:
    """One of `VIEWS`, kept up to date with the scenario. A page may have one."""
    return html.Div(className="cards live", **attributes(data_view=view))


def controls(visit: Visit, view: str | None = None, *, hidden: Container[str] = ()) -> list[Component]:
    """For the side of a `workspace`, with the settings of `view` if it has any.

    `hidden` names sections. They are not left out, since all the controls are edited together.
    """
    values = control_values(visit)

    def fields(*names: str) -> Component:
        return pair(*(_field(visit, name, values[name]) for name in names))

    def titled(name: str, *children: Component) -> Component:
        return section(visit, Text(f"page_view.section_{name}"), children, hidden=name in hidden)

    picks = _buttons(visit, "pick", PICKED_MODES)
    if view and PICK_A_MODE & {*VIEWS[view].figures}:
        picks.append(hint(visit, Text("page_view.click_help")))
    cut = [fields("category", "type"), fields("wagons", "axles"), fields("mass_t", "resistance_n_kn")]
    settings = VIEWS[view].settings if view else ()
    once_settled = attributes(data_once_settled=SAVE)  # what was just typed is saved too
    save = button(visit, f"{SAVE}-button", Text("page_view.save"), **once_settled)
    files = [save, dcc.Store(SAVE), upload(visit, OPEN, Text("page_view.open"))]
    files.append(_edit_button(visit, "reset", "example", Text("page_view.reset"), "button"))
    return [
        titled("route", fields("track", "aim_point_m")),
        titled("mode", *(_command(visit, name, values) for name in SLIDER_TOPS_M_S), *picks),
        *([titled("view", fields(*settings))] if settings else []),
        titled("cut", *cut, *_buttons(visit, "runner", (*RUNNERS, "random"))),
        titled("group", fields("switch_1", "switch_2")),
        titled("weather", fields("wind_m_s", "wind_angle_deg"), fields("temperature_c", "snow_n_kn")),
        titled("series", fields("replicas", "seed")),
        titled("file", row(*files), hint(visit, Text("page_view.file_help"))),
        dcc.Store(STAMP, data=secrets.token_hex(4)),  # tells new controls from edited ones
    ]


def _field(visit: Visit, name: str, props: dict[str, Any]) -> Component:
    common: dict[str, Any] = {"help": Text(f"page_view.{name}_help"), "remember": False}
    given = (visit, {"control": name}, Text(f"page_view.{name}"), props["value"])
    if name in _CHOICES:
        return choice_field(*given, _CHOICES[name], **common)
    if "data" in props:
        options = {option["value"]: option["label"] for option in props["data"]}
        return choice_field(*given, options, disabled=props["disabled"], **common)
    placeholder = (
        Text(f"page_view.{_PLACEHOLDERS[name]}") if name in _PLACEHOLDERS else props.get("placeholder", "")
    )
    return number_field(*given, unit=_UNITS.get(name, ""), placeholder=placeholder, **common)


def _edit_button(visit: Visit, name: str, value: str, label: Label, look: str = "chip") -> Component:
    data = attributes(data_edit=json.dumps([name, value]))
    return html.Button(visit.say(label), type="button", className=look, **data)


def _chips(visit: Visit, name: str, options: Mapping[str, Label], label: Label) -> Component:
    chips = [_edit_button(visit, name, value, text) for value, text in options.items()]
    return html.Div(chips, className="chips", role="group", **attributes(aria_label=visit.say(label)))


def _buttons(visit: Visit, name: str, values: Iterable[str]) -> list[Component]:
    label = Text(f"page_view.{name}")
    options = {value: Text(f"page_view.{name}_{value}") for value in values}
    return [html.P(visit.say(label), className="label"), _chips(visit, name, options, label)]


def _command(visit: Visit, name: str, values: Mapping[str, dict[str, Any]]) -> Component:
    position, top_m_s = int(name[1]), SLIDER_TOPS_M_S[name]
    slider = dmc.Slider(
        id=f"{name}-slider",
        **values[f"{name}-slider"],
        min=0,
        max=top_m_s,
        step=0.05,
        precision=2,
        updatemode="drag",
        thumbLabel=name.upper(),
        label=None,
        thumbSize=24 if visit.large else 18,
    )
    named = attributes(aria_label=visit.say(Text("page_view.command_field", number=position)))
    field = dmc.TextInput(
        id={"control": name},
        autoComplete="off",
        className="speed",
        inputWrapperOrder=["input", "description", "error"],
        **values[name],
        **named,
    )
    chips = {word: Text(f"page_view.{word}") for word in COMMAND_WORDS[name]}
    return html.Div(
        [
            html.Span(visit.rich(Text(f"term.{name}")), className="symbol"),
            hint(visit, Text("page_view.command_help", number=position)),
            field,
            slider,
            _chips(visit, name, chips, Text("term.position", number=position)),
        ],
        className="command",
    )
