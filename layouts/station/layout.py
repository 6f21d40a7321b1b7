"""The page's frame, and the controls of the station that the tab holds."""

from collections.abc import Mapping, Sequence

from dash import dcc, html
from dash.development.base_component import Component

from hump.station.humping_times import MADE_UP_TRAINS
from hump.station.names import policy_name
from hump.station.process import POLICIES
from hump.station.settings import example_station
from hump.station.tables import operations_table
from hump.text import Label, Text

from ..shared import (
    Job,
    Pin,
    Visit,
    button,
    choice_field,
    hint,
    number_field,
    row,
    section,
    static_table,
    upload,
    workspace,
)
from ..shared.blocks import mounted
from ..shared.headings import heading_block
from .draft import Draft, observed_count
from .form import HUMPING, POLICY, Field, groups, run_fields
from .order import ALL_POLICIES, with_humping

RUN, REPLAY = Job("station"), Job("station-day")
PIN = Pin(RUN, [(RUN.done, "data")])
DRAFT, TYPED, OPENED = "station-draft", "station-typed", "station-opened"
STORES = [
    dcc.Store(DRAFT, storage_type="session"),
    dcc.Store(TYPED, storage_type="session"),
    dcc.Store(OPENED),
    PIN.store(),
]
_FOLDED = ("destinations", "model")


def field_id(key: object) -> dict[str, object]:
    return {"station": key}


def _words(name: str) -> Text:
    return Text(f"station_page.{name}")


def layout(visit: Visit) -> Component:
    def source(name: str) -> list[Component]:
        remove = button(visit, f"station-remove-{name}", _words(f"remove_{name}"), hidden=True)
        return [
            row(upload(visit, f"station-open-{name}", _words(f"open_{name}")), remove),
            html.P(id=f"station-has-{name}", className="label", role="status"),
            hint(visit, _words(f"{name}_help")),
        ]

    files = [
        upload(visit, "station-open-file", _words("open")),
        button(visit, "station-save", _words("save")),
        button(visit, "station-reset", _words("reset")),
    ]
    side = [
        html.Div(button(visit, "station-run", _words("run"), primary=True), className="run"),
        html.Div(id="station-form"),
        section(visit, _words("section_file"), [row(*files), hint(visit, _words("file_help"))]),
        section(visit, _words("section_data"), [*source("timetable"), *source("observed")]),
    ]
    operations = [hint(visit, _words("operations_help")), html.Div(id="station-durations")]
    main = [
        PIN.beside(visit, html.Div(id="station-heading")),
        html.Div(id="station-read"),
        RUN.status("station-state"),
        html.Div(id="station-out", className="cards live"),
        section(visit, _words("section_operations"), operations, open=False, id="station-operations"),
    ]
    return html.Div(workspace(visit, side, main), className="station")


def heading(visit: Visit, draft: Draft) -> Component:
    station = draft.station
    name = Text("station_page.example") if station.name == example_station().name else station.name
    title = name or Text("station_page.unnamed")
    return mounted(heading_block(visit, title, illustrative=station.is_illustrative))


def durations(visit: Visit, draft: Draft, humping: object) -> list[Component]:
    station, awaits_times = with_humping(visit, draft.station, humping)
    table = static_table(visit, operations_table(station))
    return [hint(visit, Text("humping_station.awaited")), table] if awaits_times else [table]


def holdings(visit: Visit, draft: Draft) -> dict[str, str]:
    """What there is of a timetable and of observed times; nothing is said of one that is absent."""
    station, count = draft.station, observed_count(draft.observed)
    trains, days = len(station.timetable), station.timetable_period_days
    timetable = Text("station_page.has_timetable", trains=trains, days=days) if trains else ""
    observed = Text("station_page.has_observed", count=count) if count else ""
    return {"timetable": visit.say(timetable), "observed": visit.say(observed)}


def form(visit: Visit, draft: Draft) -> list[Component]:
    run = [_line(visit, draft, run_fields()), *_choices(visit, draft)]
    sections = [section(visit, _words("section_run"), run)]
    for name, rows in groups(draft.station).items():
        if rows:
            lines = [*(_line(visit, draft, fields) for fields in rows), hint(visit, _words(f"{name}_help"))]
            sections.append(section(visit, _words(f"section_{name}"), lines, open=name not in _FOLDED))
    return sections


def _choices(visit: Visit, draft: Draft) -> list[Component]:
    def choice(key: str, options: Mapping[str, Label]) -> Component:
        value = draft.typed[key] if draft.typed.get(key) in options else next(iter(options))
        return choice_field(visit, field_id(key), Text(f"station_page.{key}"), value, options, remember=False)

    policies = {ALL_POLICIES: Text("station_page.all_policies")}
    policies |= {name: policy_name(name) for name in POLICIES}
    humping = {}
    if own := draft.station.humping:
        humping["file"] = Text("station_page.humping_file", speed=own.speed_m_s)
    elif draft.station.simulated:
        humping["file"] = Text("humping_station.from_file")
    humping["formula"] = Text("station_page.humping_formula")
    humping["scenario"] = Text("station_page.humping_scenario", speed=visit.scenario.hump.humping_speed_m_s)
    humping["simulation"] = Text("humping_station.choice")
    help = hint(visit, Text("humping_station.help", trains=MADE_UP_TRAINS))
    return [choice(POLICY, policies), choice(HUMPING, humping), help]


def _line(visit: Visit, draft: Draft, fields: Sequence[Field]) -> Component:
    """A lone field stands beside its name. Several stand under theirs, with any mistakes below them all."""
    lone = len(fields) == 1
    boxes = [
        number_field(
            visit,
            field_id(field.key),
            (field.row or field.heading) if lone else field.heading,
            field.held(draft.typed),
            remember=False,
            inputProps={"aria-label": visit.say(field.label), "inputMode": "decimal"},
        )
        for field in fields
    ]
    if lone:
        return html.Div(boxes, className="station-lone")
    title = [html.P(html.Bdi(visit.say(fields[0].row)), className="label")] if fields[0].row else []
    lines = [
        html.Div(boxes[start : start + 4], className="station-line") for start in range(0, len(boxes), 4)
    ]
    return html.Div([*title, *lines])
