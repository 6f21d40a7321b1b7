"""What the Calibration page does."""

from typing import TYPE_CHECKING, NamedTuple

from dash import Input, Output, State, html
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
    on_upload,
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


_ERROR, _DONE = State("calibration-error", "value"), State(RUN.done, "data")
_MARKS = {"error": "calibration-error", "pasted": "calibration-pasted"}
_opening: list[Run] = []  # the example's, which every visitor meets first


def _example() -> Log:
    return Log(example_log(), EXAMPLE_NAME, is_example=True)


def _start(visit: Visit, log: Log, error: object, *, keep_last: bool = False, unasked: bool = False) -> None:
    with about_field("error"):
        error_m_s = SPEED_ERROR(error)
    hump = example_hump() if log.is_example else visit.scenario.hump
    is_usual = log.is_example and error_m_s == USUAL_SPEED_ERROR_M_S

    def work(progress: Progress) -> Run:
        if is_usual and _opening:
            return _opening[0]
        read = read_log(log.content, hump, Weather(), log.name, progress.part(0, 0.1))
        run = Run(log, fit_log(read, hump, error_m_s, 1, progress.part(0.1, 1)))
        if is_usual:
            _opening[:] = [run]
        return run

    RUN.start(work, keep_last=keep_last, unasked=unasked)


# The output is never set: one on the page has this called when the page opens.
@callback(Output("calibration-opened", "clear_data"), Input("calibration-opened", "data"), _DONE)
def open_page(visit: Visit, _: None, job: object) -> None:
    if not RUN.finished(job):
        _start(visit, _example(), USUAL_SPEED_ERROR_M_S, unasked=True)


@on_click("calibration-example", _ERROR, marks=_MARKS)
def fit_example(visit: Visit, error: object) -> None:
    _start(visit, _example(), error)


@on_upload("calibration-file", State("calibration-file", "filename"), _ERROR, marks=_MARKS)
def fit_file(visit: Visit, data: bytes, name: object, error: object) -> None:
    _start(visit, Log(data, quoted(name or "", 80)), error)


@on_click("calibration-read", State("calibration-pasted", "value"), _ERROR, marks=_MARKS)
def fit_pasted(visit: Visit, pasted: object, error: object) -> None:
    if not isinstance(pasted, str) or not pasted.strip():
        raise InputError(Text("calibration_page.nothing_pasted"), ("pasted",))
    _start(visit, Log(pasted), error)


@on_click("calibration-again", _DONE, _ERROR, marks=_MARKS)
def fit_again(visit: Visit, job: object, error: object) -> None:
    if not (run := RUN.finished(job)):
        raise InputError(Text("calibration_page.no_log"))
    _start(visit, run.log, error, keep_last=True)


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
    from hump.calibration import notes  # slow to import, and the server's start need not wait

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
    help = [Text("calibration_page.apply_help")]
    if hump.format == 1:
        help.append(Text("calibration_page.will_convert"))
    is_stale = not run.log.is_example and hump != run.result.hump
    stale = static_notes(visit, [Text("calibration_page.other_hump")]) if is_stale else None
    return html.P(" ".join(map(visit.say, help)), className="hint"), False, stale


@on_click("calibration-apply", _DONE)
def apply(visit: Visit, job: object) -> None:
    scenario = visit.scenario
    set_scenario(scenario.replace(hump=RUN.result(job).result.applied_to(scenario.hump, visit.lang)))
