"""What the optimiser may change, and the place for its result."""

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from hump.design.settings import JUDGING_CUTS, JUDGING_TRAINS, USUALLY_BINDING
from hump.text import Label, Text

from ..check.form import settings_form
from ..shared import (
    Job,
    Visit,
    attributes,
    button,
    check_field,
    number_field,
    options_of,
    pair,
    section,
    workspace,
)
from ..shared.fields import LIST_LOOK, REMEMBERED

RUN = Job("optimise")
ASKED, TAKEN = "optimise-asked", "optimise-taken"
PINS, WAIVE, ONE_OUT = "optimise-pinned_rows", "optimise-waive", "optimise-one_out"
NUMBERS = {name: f"optimise-{name}" for name in ("max_earthwork_m", "trains", "cuts", "trial_speed_m_s")}


def _number(visit: Visit, name: str, usual: int | None, placeholder: Label = "") -> Component:
    label, help = Text(f"design_page.{name}"), Text(f"design_page.{name}_help")
    return number_field(visit, NUMBERS[name], label, usual, help=help, placeholder=placeholder)


def _several(visit: Visit, id: str, name: str, options: list[dict[str, str]]) -> Component:
    return dmc.MultiSelect(
        id=id,
        label=visit.say(Text(f"design_page.{name}")),
        description=visit.say(Text(f"design_page.{name}_help")),
        placeholder=visit.say(Text("design_page.choose")),
        value=[],
        data=options,
        hidePickedOptions=True,
        **LIST_LOOK | REMEMBERED,
    )


def layout(visit: Visit) -> Component:
    checks = options_of(visit, {name: Text(f"design_check.{name}") for name in USUALLY_BINDING})
    search = [
        _number(visit, "max_earthwork_m", None, Text("design_page.no_limit")),
        _several(visit, PINS, "pinned_rows", []),
        _several(visit, WAIVE, "waive", checks),
        check_field(visit, ONE_OUT, Text("design_page.one_out"), Text("design_page.one_out_help")),
        pair(_number(visit, "trains", JUDGING_TRAINS), _number(visit, "cuts", JUDGING_CUTS)),
        _number(visit, "trial_speed_m_s", None, Text("design_page.own_speed")),
    ]
    run = button(
        visit, "optimise-run", Text("design_page.run"), primary=True, **attributes(data_once_settled=ASKED)
    )
    side = [
        section(visit, Text("design_page.search"), search),
        html.Div(run, className="run"),
        *settings_form(visit),
        dcc.Store(ASKED),
        dcc.Store(TAKEN),
    ]
    main = [
        html.Div(id="optimise-heading"),
        RUN.status("optimise-state"),
        html.Div(id="optimise-out", className="cards"),
    ]
    return html.Div(workspace(visit, side, main), className="design optimise")
