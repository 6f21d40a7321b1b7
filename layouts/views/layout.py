"""The scenario's controls, and the place where assets/shell/views.js draws a view."""

import json
import secrets
from collections.abc import Container, Iterable, Mapping
from functools import partial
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
from ..shared.blocks import mounted
from .contents import PICK_A_MODE, VIEWS
from .edits import COMMAND_WORDS, COMPARED, PICKED_MODES, RUNNERS, SLIDER_TOPS_M_S, control_values

Values = Mapping[str, dict[str, Any]]
STAMP, OPEN, SAVE = "controls-stamp", "scenario-open", "scenario-save"
_UNITS = {"mass_t": "t", "resistance_n_kn": "n_kn", "wind_m_s": "m_s", "wind_angle_deg": "deg"}
_UNITS |= {"temperature_c": "celsius", "snow_n_kn": "n_kn", "at_m": "m", "aim_point_m": "m"}
_PLACEHOLDERS = {"mass_t": "drawn", "resistance_n_kn": "drawn", "at_m": "automatic"}
# The glossary's entry for a button, by its value or its name.
_TERMS: dict[str | bool, str] = {word: word for word in ("free", "full", "aim", "best", "runner")}
_TERMS |= {"pick": "named_modes", **dict.fromkeys(COMPARED, "category")}
_CHOICES: dict[str, Mapping[str, Label]] = {
    "category": {name: Text(f"page_view.category_{name}") for name in CATEGORIES},
    "axles": {str(count): str(count) for count in AXLE_COUNTS},
    "overlay": {name: Text(f"polygon.overlay_{name}") for name in ("none", *get_args(Overlay))},
}


def layout(visit: Visit, view: str) -> Component:
    return workspace(visit, controls(visit, view), [*open_lesson(visit), live_view(view)])


def live_view(view: str) -> Component:
    """One of `VIEWS`, or the Overview, kept up to date with the scenario. A page may have one."""
    return html.Div(className="cards live", **attributes(data_view=view))


def controls(visit: Visit, view: str | None = None, *, hidden: Container[str] = ()) -> list[Component]:
    """For the side of a `workspace`, with the settings of `view` if it has any.

    `hidden` names sections. They are not left out, since all the controls are edited together.
    """
    values, settings = control_values(visit), VIEWS[view].settings if view else ()
    picks = _buttons(visit, "pick", PICKED_MODES)
    if view and PICK_A_MODE & {*VIEWS[view].figures}:
        picks.append(hint(visit, Text("page_view.click_help")))
    fields = partial(_fields, visit, values)
    sections = {
        "route": [fields("track", "aim_point_m")],
        "mode": [*(_command(visit, name, values) for name in SLIDER_TOPS_M_S), *picks],
        "view": [fields(*settings)] if settings else [],
        "cut": [fields("category", "type"), *_rest_of_cut(visit, values)],
        "group": [fields("switch_1", "switch_2")],
    }
    return [*_titled(visit, sections | _last_sections(visit, values), hidden), _stamp()]


def few_controls(visit: Visit) -> list[Component]:
    """The category, the mode and the two switches. All the rest is in one folded section."""
    values = control_values(visit)
    fields, label = partial(_fields, visit, values), Text("overview.compare")
    chips = [_edit_button(visit, name, True, Text(f"term.{category}")) for name, category in COMPARED.items()]
    compare = [html.P(visit.say(label), className="label"), _chip_group(visit, chips, label)]
    switches = [
        _field(visit, name, values[name], Text(f"overview.{name}")) for name in ("switch_1", "switch_2")
    ]
    few = {
        "cut": [_field(visit, "category", values["category"]), html.Div(compare, className="compare")],
        "mode": [_command(visit, name, values) for name in SLIDER_TOPS_M_S],
        "group": [pair(*switches)],
    }
    rest = {
        "mode": _buttons(visit, "pick", PICKED_MODES),
        "route": [fields("track", "aim_point_m")],
        "view": [fields("at_m", "band_sigmas")],
        "cut": [fields("type"), *_rest_of_cut(visit, values)],
    }
    folded = _titled(visit, rest | _last_sections(visit, values))
    return [
        *(html.Div(parts, className="few") for parts in few.values()),
        section(visit, Text("overview.rest"), folded, open=False),
        _stamp(),
    ]


def _stamp() -> Component:
    """Tells new controls from edited ones."""
    return dcc.Store(STAMP, data=secrets.token_hex(4))


def _titled(
    visit: Visit, sections: Mapping[str, list[Component]], hidden: Container[str] = ()
) -> list[Component]:
    return [
        section(visit, Text(f"page_view.section_{name}"), children, hidden=name in hidden)
        for name, children in sections.items()
        if children
    ]


def _rest_of_cut(visit: Visit, values: Values) -> list[Component]:
    pairs = _fields(visit, values, "wagons", "axles"), _fields(visit, values, "mass_t", "resistance_n_kn")
    return [*pairs, *_buttons(visit, "runner", (*RUNNERS, "random"))]


def _last_sections(visit: Visit, values: Values) -> dict[str, list[Component]]:
    fields = partial(_fields, visit, values)
    once_settled = attributes(data_once_settled=SAVE)  # what was just typed is saved too
    save = button(visit, f"{SAVE}-button", Text("page_view.save"), **once_settled)
    files = [save, dcc.Store(SAVE), upload(visit, OPEN, Text("page_view.open"))]
    files.append(_edit_button(visit, "reset", "example", Text("page_view.reset"), "button"))
    return {
        "weather": [fields("wind_m_s", "wind_angle_deg"), fields("temperature_c", "snow_n_kn")],
        "series": [fields("replicas", "seed")],
        "file": [row(*files), hint(visit, Text("page_view.file_help"))],
    }


def _fields(visit: Visit, values: Values, *names: str) -> Component:
    return pair(*(_field(visit, name, values[name]) for name in names))


def _field(visit: Visit, name: str, props: dict[str, Any], label: Label = "") -> Component:
    common: dict[str, Any] = {"help": Text(f"page_view.{name}_help"), "remember": False}
    given = (visit, {"control": name}, label or Text(f"page_view.{name}"), props["value"])
    if name in _CHOICES:
        return choice_field(*given, _CHOICES[name], **common)
    if "data" in props:
        options = {option["value"]: option["label"] for option in props["data"]}
        return choice_field(*given, options, disabled=props["disabled"], **common)
    placeholder = (
        Text(f"page_view.{_PLACEHOLDERS[name]}") if name in _PLACEHOLDERS else props.get("placeholder", "")
    )
    return number_field(*given, unit=_UNITS.get(name, ""), placeholder=placeholder, **common)


def _edit_button(visit: Visit, name: str, value: str | bool, label: Label, look: str = "chip") -> Component:
    """One whose value is True is a switch: pressed again, it gives False."""
    data = attributes(data_edit=json.dumps([name, value]), data_term=_TERMS.get(value, _TERMS.get(name)))
    return html.Button(visit.say(label), type="button", className=look, **data)


def _chips(visit: Visit, name: str, options: Mapping[str, Label], label: Label) -> Component:
    return _chip_group(
        visit, [_edit_button(visit, name, value, text) for value, text in options.items()], label
    )


def _chip_group(visit: Visit, chips: list[Component], label: Label) -> Component:
    return html.Div(chips, className="chips", role="group", **attributes(aria_label=visit.say(label)))


def _buttons(visit: Visit, name: str, values: Iterable[str]) -> list[Component]:
    label = Text(f"page_view.{name}")
    options = {value: Text(f"page_view.{name}_{value}") for value in values}
    return [html.P(visit.say(label), className="label"), _chips(visit, name, options, label)]


def _command(visit: Visit, name: str, values: Values) -> Component:
    position, speed_m_s = int(name[1]), values[f"{name}-slider"]["value"]
    # The browser's own slider: one of Dash's would have React draw the controls again before each request.
    slider = (
        f'<input type="range" id="{name}-slider" aria-label="{name.upper()}" autocomplete="off" '
        f'min="0" max="{SLIDER_TOPS_M_S[name]}" step="0.05" value="{speed_m_s}">'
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
            html.Span(visit.rich(Text(f"term.{name}")), className="symbol", **attributes(data_term="mode")),
            hint(visit, Text("page_view.command_help", number=position)),
            field,
            mounted({"name": f"{name}-slider", "look": "slider", "head": "", "body": slider}),
            _chips(visit, name, chips, Text("term.position", number=position)),
        ],
        className="command",
    )
