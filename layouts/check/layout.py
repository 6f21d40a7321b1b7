"""The settings on the left, and the place for the check."""

from dash import html
from dash.development.base_component import Component

from hump.text import Label, Text

from ..lessons import open_lesson
from ..shared import Job, Visit, choice_field, section, workspace
from .form import settings_form

RUN = Job("check")
TRACK, WORST = "check-track", "worst"


def track_options(visit: Visit) -> dict[str, Label]:
    tracks = map(str, visit.scenario.hump.track_numbers)
    return {WORST: Text("design_page.worst"), **{track: track for track in tracks}}


def layout(visit: Visit) -> Component:
    label, help = Text("design_page.track"), Text("design_page.track_help")
    track = choice_field(visit, TRACK, label, WORST, {WORST: Text("design_page.worst")}, help=help)
    # A phone folds all sections but the first, which leaves the verdict in sight.
    route = section(visit, Text("page_view.section_route"), [track])
    side = [route, *settings_form(visit, unfolded=("weather", "limits"))]
    main = [
        *open_lesson(visit),
        html.Div(id="check-heading"),
        RUN.status("check-state"),
        html.Div(id="check-out", className="cards"),
    ]
    return html.Div(workspace(visit, side, main), className="design check")
