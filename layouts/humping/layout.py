"""The page's controls, and the places that its callbacks fill."""

from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from hump.humping.settings import CONTROLS, USUAL_HUMPINGS, Rules
from hump.text import Text

from ..lessons import TRIED, lesson_of
from ..shared import (
    Job,
    Visit,
    address,
    attributes,
    button,
    hint,
    number_field,
    options_of,
    pairs,
    row,
    section,
    upload,
    workspace,
)
from ..shared.fields import REMEMBERED
from ..train.layout import CONDITIONS, condition_field

RUN, TRADE = Job("humping"), Job("humping-trade")
FOLLOWING = "humping-following"  # [{name, rows}]: the trains after the Train page's
PLANNING = "humping-planning"  # as the Train page last had them: [method, switches only, longest cut]
STARTED = {job: f"{job.name}-started" for job in (RUN, TRADE)}  # the stamp of the work last asked for
# The Train page's conditions, with their fields here. The humping speed has the slider.
CONDITION_FIELDS = {name: f"humping-{name}" for name in CONDITIONS if name != "humping_speed_m_s"}
MOST_TRAINS, MOST_HUMPINGS = 10, 10_000
_SLIDER_M_S = (0.5, 3.5)


def is_lesson(visit: Visit) -> bool:
    """A lesson is of the example train under the usual settings, and leaves the user's own alone."""
    return bool((lesson := lesson_of(visit)) and lesson.view == "humping")


def _kept(visit: Visit) -> dict[str, Any]:
    """Dash's own memory is back before the first callback, so a reload does not start another run."""
    return {} if is_lesson(visit) else REMEMBERED


def layout(visit: Visit) -> Component:
    trade = html.Div([TRADE.panel(), html.Div(id="humping-trade")], id="humping-trading")
    shown = [
        html.Div(id="humping-totals"),
        _player(visit),
        html.Div(id="humping-verdict"),
        html.H2(visit.say(Text("humping_page.part_choices"))),
        html.Div(id="humping-compared"),
        html.Div([html.Div(id="humping-levels"), trade], className="cards"),
        hint(visit, Text("humping_page.trade_click")),
        _tables(visit, "choices", "humping-level-tables", "humping-trade-table"),
        html.H2(visit.say(Text("humping_page.part_one"))),
        html.Div(id="humping-one", className="cards"),
        _tables(visit, "one", "humping-one-tables"),
        html.Div(id="humping-one-downloads"),
        html.H2(visit.say(Text("humping_page.part_all"))),
        html.Div(id="humping-all", className="cards"),
        _tables(visit, "all", "humping-all-tables"),
        hint(visit, Text("humping.scope")),
        html.Div(id="humping-downloads"),
    ]
    main = [
        html.Div(id="humping-lesson"),
        html.Div(id="humping-heading"),
        RUN.status("humping-state"),
        html.Div(shown, id="humping-out", hidden=True),
        *(dcc.Store(f"humping-{name}") for name in ("opened", "wanted", "trade-wanted", "trade-click")),
    ]
    side = [_what_if(visit), _trains(visit), _occupation(visit), _conditions(visit), _rules(visit)]
    return workspace(visit, side, main)


def _tables(visit: Visit, part: str, *ids: str) -> Component:
    title = html.Summary(visit.say(Text(f"humping_page.tables_{part}")))
    return html.Details([title, *(html.Div(id=id, className="cards") for id in ids)], className="tables")


def speed_slider(visit: Visit) -> dict[str, Any]:
    """A what-if speed is remembered along with the planned one that it departs from."""
    planned_m_s = visit.scenario.hump.humping_speed_m_s
    ends = {"min": min(_SLIDER_M_S[0], planned_m_s), "max": max(_SLIDER_M_S[1], planned_m_s)}
    return ends | {"value": planned_m_s, "persistence": not is_lesson(visit) and planned_m_s}


def _what_if(visit: Visit) -> Component:
    label = visit.say(Text("train_page.humping_speed"))
    slider = dmc.Slider(
        id="humping-speed",
        step=0.1,
        precision=2,
        label={"function": "localNumber"},
        thumbLabel=label,
        thumbSize=24 if visit.large else 18,
        persistence_type="session",
        **speed_slider(visit),
    )
    levels = [
        dmc.Radio(
            value=level,
            label=visit.say(Text(f"humping_page.level_{level}")),
            description=visit.say(Text(f"humping_page.level_{level}_help")),
        )
        for level in CONTROLS
    ]
    control = dmc.RadioGroup(
        html.Div(levels, className="levels"),
        id="humping-control",
        label=visit.say(Text("humping_figure.control")),
        value="measured" if is_lesson(visit) and visit.topic.endswith(TRIED) else "track",
        **_kept(visit),
    )
    children = [
        html.P([label, html.Span(id="humping-speed-shown")], className="label speed"),
        slider,
        row(
            html.P(id="humping-planned", className="hint"),
            button(visit, "humping-replan", Text("humping_page.replan"), hidden=True),
        ),
        control,
        row(button(visit, "humping-again", Text("humping_page.again"))),
    ]
    return section(visit, Text("humping_page.what_if"), children)


def _trains(visit: Visit) -> Component:
    edit = html.A(visit.say(Text("humping_page.edit_first")), href=address("train"), className="button")
    adding = [
        html.P(visit.say(Text("humping_page.first")), className="label"),
        row(upload(visit, "humping-first-file", Text("train_page.open")), edit),
        html.P(visit.say(Text("humping_page.add")), className="label"),
        row(
            upload(visit, "humping-file", Text("humping_page.add_file")),
            button(visit, "humping-add-same", Text("humping_page.add_same")),
            button(visit, "humping-add-random", Text("humping_page.add_random")),
        ),
        hint(visit, Text("humping_page.add_help", most=MOST_TRAINS)),
    ]
    children = [html.Ol(id="humping-trains"), html.Div(adding, className="adding", hidden=is_lesson(visit))]
    return section(visit, Text("humping_page.trains"), children)


def _occupation(visit: Visit) -> Component:
    table = dmc.Textarea(
        id="humping-occupation",
        value="",
        label=visit.say(Text("humping_page.aim_points")),
        description=visit.say(Text("humping_page.aim_points_help")),
        placeholder=visit.say(Text("humping_page.aim_points_example")),
        inputWrapperOrder=["label", "input", "error", "description"],
        spellCheck=False,
        minRows=3,
        maxRows=8,
        autosize=True,
        debounce=True,
        **_kept(visit),
    )
    opener = row(upload(visit, "humping-occupation-file", Text("train_page.open")))
    return section(visit, Text("humping_page.occupation"), [table, opener])


def _conditions(visit: Visit) -> Component:
    fields = [condition_field(visit, "humping", name) for name in CONDITION_FIELDS]
    help = Text("humping_page.humpings_help", most=MOST_HUMPINGS)
    count = _setting(visit, "humpings", Text("humping_page.humpings"), str(USUAL_HUMPINGS), help=help)
    return section(
        visit,
        Text("train_page.conditions"),
        [count, *pairs(fields), hint(visit, Text("humping_page.conditions_help"))],
    )


def _rules(visit: Visit) -> Component:
    fields = [
        _setting(
            visit,
            name,
            Text(f"humping.rule_{name}"),
            "",
            placeholder=Text("humping_figure.number", value=usual),
        )
        for name, usual in Rules().to_dict().items()
    ]
    return section(visit, Text("humping.rules"), fields, open=False, id="humping-rules")


def _setting(visit: Visit, name: str, label: Text, value: str, **props: Any) -> Component:
    return number_field(
        visit, f"humping-{name}", label, value, remember=False, debounce=True, **_kept(visit), **props
    )


def _player(visit: Visit) -> Component:
    options = options_of(visit, {key: Text(f"humping_page.{key}") for key in ("median", "worst", "number")})
    which = dmc.SegmentedControl(
        id="humping-which",
        data=options,
        value="median",
        size="xs",
        **attributes(aria_label=visit.say(Text("humping_page.which"))),
        **_kept(visit),
    )
    number = _setting(visit, "number", Text("humping_page.its_number"), "1")
    ways = [html.Span(visit.say(Text(f"humping_page.{way}"))) for way in ("full_screen", "leave_full_screen")]
    full_screen = html.Button(ways, id="humping-full-screen", type="button", className="button quiet")
    head = html.Div([html.H2(id="humping-played"), which, number, full_screen], className="choosing")
    return html.Div([head, html.Div(id="humping-film")], className="card")
