"""What the Calibration page does."""

from typing import TYPE_CHECKING, NamedTuple

from dash import Input, Output, State, ctx, html
from dash.development.base_component import Component

from hump.calibration.run import fit_log
from hump.figures.of_results import figures_of
from hump.files.speed_log.log_file import EXAMPLE_NAME, example_log, read_log
from hump.files.tables.sheets import is_workbook
from hump.model import Hump, Scenario, Weather, example_hump
from hump.model.naming import hump_title, is_illustrative
from hump.model.speed_log import SPEED_ERROR, USUAL_SPEED_ERROR_M_S
from hump.text import InputError, Text, about_field, quoted
from hump.work import Progress

from ..shared import (
    SCENARIO,
    Report,
    Visit,
    address,
    callback,
    on_click,
    read_upload,
    reported,
    send_file,
    set_scenario,
    static_notes,
)
from ..shared.blocks import mounted
from ..shared.headings import heading_block
from .layout import RUN

if TYPE_CHECKING:
    from hump.calibration.result import Calibration


class Log(NamedTuple):
    content: bytes | str
    name: str = ""
    is_example: bool = False  # it was made on the reference hump, whatever the scenario's is


class Run(NamedTuple):
    log: Log
    result: "Calibration"


_opening: list[Run] = []  # the example's, which every visitor meets first


def _start(log: Log, hump: Hump, error_m_s: float, **how: bool) -> None:
    hump = example_hump() if log.is_example else hump
    is_usual = log.is_example and error_m_s == USUAL_SPEED_ERROR_M_S

    def work(progress: Progress) -> Run:
        if is_usual and _opening:
            return _opening[0]
        read = read_log(log.content, hump, Weather(), log.name, progress.part(0, 0.1))
        run = Run(log, fit_log(read, hump, error_m_s, 1, progress.part(0.1, 1)))
        if is_usual:
            _opening[:] = [run]
        return run

    RUN.start(work, **how)


@callback(
    Output("calibration-read", "disabled"),  # never set: an output on the page has this called when it opens
    Input("calibration-file", "contents"),
    Input("calibration-example", "n_clicks"),
    Input("calibration-read", "n_clicks"),
    Input("calibration-again", "n_clicks"),
    State("calibration-file", "filename"),
    State("calibration-pasted", "value"),
    State("calibration-error", "value"),
    State(RUN.done, "data"),
    marks={"error": "calibration-error", "pasted": "calibration-pasted"},
)
def start(visit: Visit, contents: object, *given: object) -> None:
    *clicks, name, pasted, error, done = given
    example = Log(example_log(), EXAMPLE_NAME, is_example=True)
    if not contents and not any(clicks):
        if not ctx.triggered_id and not RUN.finished(done):
            _start(example, example_hump(), USUAL_SPEED_ERROR_M_S, unasked=True)
        return
    match ctx.triggered_id:
        case "calibration-file":
            log = Log(read_upload("calibration-file", contents), quoted(name or "", 80))
        case "calibration-read":
            if not isinstance(pasted, str) or not pasted.strip():
                raise InputError(Text("calibration_page.nothing_pasted"), ("pasted",))
            log = Log(pasted)
        case "calibration-again":
            if not (run := RUN.finished(done)):
                raise InputError(Text("calibration_page.no_log"))
            log = run.log
        case _:
            log = example
    with about_field("error"):
        error_m_s = SPEED_ERROR(error)
    _start(log, visit.scenario.hump, error_m_s, keep_last=ctx.triggered_id == "calibration-again")


@on_click("calibration-template")
def save_template(visit: Visit) -> None:
    send_file(EXAMPLE_NAME, example_log())


@reported("calibration")
def report(visit: Visit, job: object) -> Report:
    log, result = RUN.result(job)
    stored_as = "log.xlsx" if is_workbook(log.content) else "log.csv"
    return Report(
        [result],
        lambda: figures_of(result),
        tables=[result.long_tables()["set_aside"]()] if result.rows_set_aside else [],
        command=["calibrate", stored_as, "--speed-error", str(result.speed_error_m_s)],
        scenario=Scenario(hump=result.hump),
        files={stored_as: log.content},
    )


@callback(
    Output("calibration-heading", "children"),
    Output("calibration-verdict", "children"),
    Output("calibration-out", "children"),
    Output("calibration-top", "hidden"),
    Input(RUN.done, "data"),
)
def show(visit: Visit, job: object) -> tuple[Component, Component | None, list[Component], bool]:
    from hump.calibration import notes

    run: Run | None = RUN.finished(job)
    hump = run.result.hump if run else visit.scenario.hump
    titles = [
        hump_title(hump) or Text("page_view.unnamed"),
        *([notes.log_title(run.result.log)] if run else []),
    ]
    about = Text("calibration_page.about")
    heading = mounted(heading_block(visit, *titles, illustrative=is_illustrative(hump), about=about))
    if not run:
        return heading, None, [], True
    shown, result = report(visit, job), run.result
    verdict = static_notes(
        visit, [*notes.verdict(result), *result.warnings], None if result.warnings else True
    )
    remarks = [html.P(visit.rich(text)) for text in notes.remarks(result, listing_rows=False)]
    title = html.H2(visit.say(Text("calibration_page.remarks")))
    out = [*shown.plots(list(shown.report.figures)), *shown.tables()]
    out += [html.Div([title, *remarks], className="card wide about")] if remarks else []
    return heading, verdict, [*out, shown.downloads()], False


def _is_applied(result: "Calibration", hump: Hump) -> bool:
    return bool(hump.fitted_figures) and result.applied_to(hump).fitted_figures == hump.fitted_figures


@callback(
    Output("calibration-applied", "children"),
    Output("calibration-apply", "disabled"),
    Output("calibration-stale", "children"),
    Input(SCENARIO, "data"),
    Input(RUN.done, "data"),
)
def follow_the_hump(visit: Visit, _: object, job: object) -> tuple[object, bool, Component | None]:
    """Say whether the hump has these figures, and whether it is still the one that they were fitted on."""
    run, hump = RUN.finished(job), visit.scenario.hump
    if not run or not run.result.fitted_count:
        return None, True, None
    if _is_applied(run.result, hump):
        editor = html.A(visit.say(Text("calibration_page.to_editor")), href=address("hump"))
        return html.P([visit.say(Text("calibration_page.applied")), " ", editor], role="status"), False, None
    help = [
        Text("calibration_page.apply_help"),
        *[Text("calibration_page.will_convert")] * (hump.format == 1),
    ]
    is_stale = not run.log.is_example and hump != run.result.hump
    stale = static_notes(visit, [Text("calibration_page.other_hump")]) if is_stale else None
    return html.P(" ".join(map(visit.say, help)), className="hint"), False, stale


@on_click("calibration-apply", State(RUN.done, "data"))
def apply(visit: Visit, job: object) -> None:
    scenario = visit.scenario
    set_scenario(scenario.replace(hump=RUN.result(job).result.applied_to(scenario.hump, visit.lang)))
