"""The page's controls, and the places that its callbacks fill."""

from dash import dcc, html
from dash.development.base_component import Component

from hump.model.speed_log import MAX_LOG_ROWS, USUAL_SPEED_ERROR_M_S
from hump.text import Text

from ..shared import Job, Visit, button, hint, number_field, row, section, upload, workspace
from ..shared.fields import paste_field

RUN = Job("calibration")


def _words(key: str, **values: object) -> Text:
    return Text(f"calibration_page.{key}", **values)


def layout(visit: Visit) -> Component:
    main = [
        html.Div(id="calibration-heading"),
        RUN.status("calibration-stale"),
        html.Div(
            [
                html.Div(id="calibration-verdict"),
                row(
                    button(visit, "calibration-apply", _words("apply"), primary=True),
                    html.Div(id="calibration-applied"),
                ),
            ],
            id="calibration-top",
            hidden=True,
        ),
        html.Div(id="calibration-out", className="cards"),
        dcc.Store("calibration-opened"),
    ]
    return html.Div(workspace(visit, [_source(visit), _settings(visit)], main), className="calibration")


def _source(visit: Visit) -> Component:
    pasted = paste_field(visit, "calibration-pasted", _words("pasted"), _words("pasted_example"))
    children = [
        row(
            upload(visit, "calibration-file", _words("open")),
            button(visit, "calibration-example", _words("example")),
        ),
        hint(visit, _words("open_help", limit=MAX_LOG_ROWS)),
        row(button(visit, "calibration-template", _words("template"))),
        pasted,
        row(button(visit, "calibration-read", _words("read"))),
    ]
    return section(visit, _words("log"), children)


def _settings(visit: Visit) -> Component:
    error = number_field(
        visit,
        "calibration-error",
        _words("error"),
        USUAL_SPEED_ERROR_M_S,
        unit="m_s",
        help=_words("error_help"),
    )
    return section(visit, _words("fit"), [error, row(button(visit, "calibration-again", _words("again")))])
