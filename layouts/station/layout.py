"""The page's frame, and the controls of the station that the tab holds."""

from collections.abc import Mapping, Sequence

from dash import dcc, html
from dash.development.base_component import Component

from hump.station import report
from hump.station.settings import POLICIES
from hump.text import Label, Text

from ..shared import Job, Visit, button, choice_field, number_field, section, static_table, upload, workspace
from .draft import Draft, observed_count
from .form import HUMPING, POLICY, Field, groups, run_fields
from .order import ALL_POLICIES

RUN, REPLAY = Job("station"), Job("station-day")
DRAFT, TYPED, OPENED = "station-draft", "station-typed", "station-opened"
STORES = [
    dcc.Store(DRAFT, storage_type="session"),
    dcc.Store(TYPED, storage_type="session"),
    dcc.Store(OPENED),
]
_FOLDED = ("destinations", "model")


def field_id(key: object) -> dict[str, object]:
    return {"station": key}


def layout(visit: Visit) -> Component:
    def words(name: str) -> Text:
        return Text(f"station_page.{name}")

    def source(name: str) -> list[Component]:
        remove = button(visit, f"station-remove-{name}", words(f"remove_{name}"), hidden=True)
        return [
            html.Div([upload(visit, f"station-open-{name}", words(f"open_{name}")), remove], className="row"),
            html.P(id=f"station-has-{name}", className="label", role="status"),
            _hint(visit, words(f"{name}_help")),
        ]

    files = [
        upload(visit, "station-open-file", words("open")),
        button(visit, "station-save", words("save")),
        button(visit, "station-reset", words("reset")),
    ]
    side = [
        html.Div(button(visit, "station-run", words("run"), primary=True), className="station-run"),
        html.Div(id="station-form"),
        section(
            visit, words("section_file"), [html.Div(files, className="row"), _hint(visit, words("file_help"))]
        ),
        section(visit, words("section_data"), [*source("timetable"), *source("observed")]),
    ]
    main = [
        html.Div(id="station-heading", className="heading"),
        html.Div(id="station-read"),
        html.Div([RUN.panel(), html.Div(id="station-state")], className="station-status"),
        html.Div(id="station-out", className="cards live"),
        html.Div(id="station-operations"),
    ]
    return html.Div(workspace(visit, side, main), className="station")


def _hint(visit: Visit, text: Label) -> Component:
    return html.P(visit.say(text), className="hint")


def heading(visit: Visit, draft: Draft) -> Component:
    if not draft.station.is_illustrative:
        return html.H2(html.Bdi(draft.station.name or visit.say(Text("station_page.unnamed"))))
    badge = html.Span(visit.say(Text("page_view.illustrative")), className="badge")
    return html.H2([visit.say(Text("station_page.example")), " ", badge])


def operations(visit: Visit, draft: Draft) -> Component:
    children = [
        _hint(visit, Text("station_page.operations_help")),
        static_table(visit, report.operations(draft.station)),
    ]
    return section(visit, Text("station_page.section_operations"), children, open=False)


def holdings(visit: Visit, draft: Draft) -> dict[str, str]:
    """What there is of a timetable and of observed times; nothing is said of one that is absent."""
    station, count = draft.station, observed_count(draft.observed)
    trains, days = len(station.timetable), station.timetable_period_days
    return {
        "timetable": visit.say(Text("station_page.has_timetable", trains=trains, days=days))
        if trains
        else "",
        "observed": visit.say(Text("station_page.has_observed", count=count)) if count else "",
    }


def form(visit: Visit, draft: Draft) -> list[Component]:
    run = [_row(visit, draft, run_fields()), *_choices(visit, draft)]
    return [
        section(visit, Text("station_page.section_run"), run),
        *(
            section(
                visit,
                Text(f"station_page.section_{name}"),
                [*(_row(visit, draft, row) for row in rows), _hint(visit, Text(f"station_page.{name}_help"))],
                open=name not in _FOLDED,
            )
            for name, rows in groups(draft.station).items()
            if rows
        ),
    ]


def _choices(visit: Visit, draft: Draft) -> list[Component]:
    def choice(key: str, options: Mapping[str, Label]) -> Component:
        value = draft.typed[key] if draft.typed.get(key) in options else next(iter(options))
        return choice_field(visit, field_id(key), Text(f"station_page.{key}"), value, options, remember=False)

    policies = {ALL_POLICIES: Text("station_page.all_policies")}
    policies |= {name: report.policy_name(name) for name in POLICIES}
    own = draft.station.humping
    humping = {"file": Text("station_page.humping_file", speed=own.speed_m_s)} if own else {}
    humping["formula"] = Text("station_page.humping_formula")
    humping["scenario"] = Text("station_page.humping_scenario", speed=visit.scenario.hump.humping_speed_m_s)
    return [choice(POLICY, policies), choice(HUMPING, humping)]


def _row(visit: Visit, draft: Draft, fields: Sequence[Field]) -> Component:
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
