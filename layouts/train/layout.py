"""The page's controls, and the places that its callbacks fill."""

from typing import Any

from dash import Input, State, dcc, html
from dash.development.base_component import Component

from hump.model import Scenario
from hump.model.assumptions import type_name
from hump.model.tables import CATEGORIES
from hump.model.train import DEFAULT_CUT_WAGONS
from hump.text import Label, Text
from hump.trains.settings import METHODS

from ..shared import (
    Job,
    Pin,
    Visit,
    button,
    check_field,
    choice_field,
    grid,
    hint,
    number_field,
    pair,
    pairs,
    row,
    section,
    upload,
    workspace,
)
from ..shared.fields import paste_field

RUN = Job("train")
# {rows} as they were edited, and notes by language: `notes` of the file's reading last until any edit;
# `telegram_notes` and `table_notes`, on where the wagons and their tracks came from, while they are true.
LIST = "train-list"
DESTINATIONS = "train-tracks"  # {destination: track}, opened or edited; it serves the next telegram too
OVERRIDES = "train-overrides"  # {cut: {v1, v2, v3}}
SETTINGS = {  # the controls of `PlanSettings`
    "method": ("train-method", "value"),
    "switches_only": ("train-switches-only", "checked"),
    "max_cut_wagons": ("train-max-cut-wagons", "value"),
}
# The key of the plan on view, as `runs.view_of` takes it. Dash hands over a list in a list as one argument.
KEY = [(RUN.done, "data"), SETTINGS["method"], SETTINGS["switches_only"], (OVERRIDES, "data")]
KEY_INPUT, KEY_STATE = [[Input(*part) for part in KEY]], [[State(*part) for part in KEY]]
PIN = Pin(RUN, KEY)
OPEN_CUT = "train-open-cut"  # {key, cut, typed}: the selected cut of a plan, and its speeds before Apply
# The scenario's fields that decide a plan, with their units. Each has the control `train-NAME`.
CONDITIONS = {"humping_speed_m_s": "m_s", "wind_m_s": "m_s", "wind_angle_deg": "deg"}
CONDITIONS |= {"temperature_c": "celsius", "snow_n_kn": "n_kn", "replicas": "", "seed": ""}
WORDS = ("free", "full", "aim")  # that a command may be, besides a speed
HEADINGS = {  # of the list's table, by field
    "row": "train_page.row",
    "track": "train.track",
    "type": "train.type",
    "mass_t": "train.mass",
    "category": "page_view.category",
    "axles": "train_page.axles",
    "length_m": "train_page.length",
    "resistance_n_kn": "train_page.resistance",
    "number": "train.number",
    "destination": "destinations.destination",
    "do_not_hump": "train_page.do_not_hump",
}
_CLICKS = ("train-diagram-click", "train-axis-click", "train-polygon-click")


def layout(visit: Visit) -> Component:
    stores = [dcc.Store(name) for name in ("train-opened", "train-bad-cell", "train-cut-noted", *_CLICKS)]
    plan = [
        html.Div(id="train-top", className="cards"),
        _cut(visit),
        html.Div(id="train-rest", className="cards"),
    ]
    main = [
        PIN.beside(visit, html.Div(id="train-heading")),
        _list(visit),
        RUN.status("train-stale"),
        html.Div(plan, id="train-plan", hidden=True),
    ]
    return workspace(visit, [_method(visit), _source(visit), _conditions(visit)], [*main, *stores])


def _method(visit: Visit) -> Component:
    methods: dict[str, Text] = {name: Text(f"train.method_{name}") for name in METHODS}
    only = check_field(
        visit, "train-switches-only", Text("train_page.switches_only"), Text("train_page.switches_only_help")
    )
    run = button(visit, "train-run", Text("train_page.run"), primary=True)
    children = [
        choice_field(
            visit, "train-method", Text("train.method"), "risk", methods, help=Text("train_page.method_help")
        ),
        only,
        row(run, button(visit, "train-compare", Text("train_page.compare"))),
    ]
    return section(visit, Text("train.plan"), children)


def _source(visit: Visit) -> Component:
    pasted = paste_field(visit, "train-pasted", Text("train_page.pasted"), Text("train_page.pasted_example"))
    children = [
        row(
            upload(visit, "train-file", Text("train_page.open")),
            button(visit, "train-example", Text("train_page.example")),
        ),
        hint(visit, Text("train_page.open_help")),
        row(upload(visit, "train-destinations-file", Text("destinations.open"))),
        hint(visit, Text("destinations.open_help")),
        pasted,
        row(button(visit, "train-read", Text("train_page.read"))),
        pair(
            number_field(visit, "train-cuts", Text("train_page.cuts"), 25),
            number_field(visit, "train-random-seed", Text("train_page.random_seed"), 1),
        ),
        row(button(visit, "train-generate", Text("train_page.generate"))),
        number_field(
            visit,
            "train-max-cut-wagons",
            Text("train_page.max_cut_wagons"),
            DEFAULT_CUT_WAGONS,
            help=Text("train_page.max_cut_wagons_help"),
            debounce=True,
        ),
    ]
    return section(visit, Text("train_page.list"), children)


def condition_values(scenario: Scenario) -> dict[str, Any]:
    own = {"replicas": scenario.replicas, "seed": scenario.seed}
    return {"humping_speed_m_s": scenario.hump.humping_speed_m_s} | scenario.weather.to_dict() | own


def condition_field(visit: Visit, page: str, name: str) -> Component:
    label = Text("train_page.humping_speed" if name == "humping_speed_m_s" else f"page_view.{name}")
    value, unit = condition_values(visit.scenario)[name], CONDITIONS[name]
    return number_field(visit, f"{page}-{name}", label, value, unit=unit, remember="draft", debounce=True)


def _conditions(visit: Visit) -> Component:
    speed, *others = (condition_field(visit, "train", name) for name in CONDITIONS)
    shared = hint(visit, Text("train_page.conditions_help"))
    return section(visit, Text("train_page.conditions"), [speed, *pairs(others), shared])


def list_columns(visit: Visit) -> list[dict[str, Any]]:
    def column(field: str, **options: Any) -> dict[str, Any]:
        return {"field": field, "headerName": visit.say(Text(HEADINGS[field])), "editable": True, **options}

    def choice(names: dict[str, Label]) -> dict[str, Any]:
        return {
            "cellEditor": "agSelectCellEditor",
            "cellEditorParams": {"values": list(names)},
            "refData": {name: visit.say(label) for name, label in names.items()},
            # Another yard's own type stays in sight.
            "valueFormatter": {"function": "params.colDef.refData[params.value] || params.value"},
        }

    types = {name: type_name(name) for name in visit.scenario.hump.assumptions.type_names}
    categories: dict[str, Label] = {"": "", **{name: Text(f"term.{name}") for name in CATEGORIES}}
    counted = {
        "valueGetter": {"function": "params.node.rowIndex + 1"},
        "editable": False,
        "minWidth": 60,
        "maxWidth": 80,
    }
    return [
        column("row", **counted),
        column("track", minWidth=60),
        column("type", minWidth=130, **choice(types)),
        column("mass_t", minWidth=70),
        column("category", minWidth=84, **choice(categories)),
        column("axles", minWidth=60),
        column("length_m", minWidth=84),
        column("resistance_n_kn", minWidth=92),
        column("number", minWidth=90),
        column("destination", minWidth=108),
        column("do_not_hump", minWidth=100, cellDataType="boolean"),
    ]


def _list(visit: Visit) -> Component:
    table = grid(
        visit,
        "train-grid",
        list_columns(visit),
        [],
        dashGridOptions={"rowSelection": {"mode": "multiRow", "enableClickSelection": False}},
        style={"height": "22rem"},
    )
    buttons = row(
        *(
            button(visit, f"train-{name}", Text(f"train_page.{name}"))
            for name in ("add", "remove", "reverse", "save")
        )
    )
    editor = html.Details(
        [html.Summary(visit.say(Text("train_page.edit"))), table, buttons], id="train-editor"
    )
    return html.Div([html.Div(id="train-reading"), _destinations(visit), editor], className="card")


def _destinations(visit: Visit) -> Component:
    labels = {
        "destination": "destinations.destination",
        "wagons": "destinations.wagons",
        "track": "train.track",
    }
    columns = [
        {"field": field, "headerName": visit.say(Text(label)), "editable": field == "track"}
        for field, label in labels.items()
    ]
    table = grid(visit, "train-destinations-grid", columns, [], style={"height": "12rem"})
    buttons = row(
        button(visit, "train-save-destinations", Text("destinations.save")),
        button(visit, "train-in-order", Text("destinations.give_in_order")),
    )
    title = html.Summary(visit.say(Text("destinations.title")))
    return html.Details(
        [title, table, hint(visit, Text("destinations.edit_help")), buttons],
        id="train-destinations",
        open=True,
        hidden=True,
    )


def _cut(visit: Visit) -> Component:
    # With `debounce`, Enter sends the text along. Without it, Enter can overtake the last key.
    labels = {f"train-v{number}": Text("modes.command", number=number) for number in (1, 2, 3)}
    speeds = [number_field(visit, id, text, "", remember=False, debounce=True) for id, text in labels.items()]
    buttons = [button(visit, "train-apply", Text("train_page.apply"), primary=True)]
    buttons += [button(visit, f"train-{name}", Text(f"train_page.{name}")) for name in ("around", "reset")]
    children = [
        html.H2(visit.say(Text("train_page.one_cut"))),
        choice_field(
            visit, "train-cut", Text("train.cut"), None, {}, help=Text("train_page.cut_help"), remember=False
        ),
        pair(*speeds),
        hint(visit, Text("train_page.speeds_help", **{word: Text(f"page_view.{word}") for word in WORDS})),
        row(*buttons),
        html.Div(id="train-effect"),
    ]
    card = html.Div(children, className="card", id="train-override")
    return html.Div([html.Div(id="train-polygon"), card], className="cards", id="train-one-cut")
