"""Showing a run: all its humpings, the one that is played, and the trade."""

from typing import Any

from dash import Input, Output
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.figures.humping.replay import humping_name
from hump.humping.verdict import LEADING, comparison, does_not_fit, estimate_text, verdict
from hump.text import Label, Text

from ..lessons import open_lesson
from ..shared import SCENARIO, Visit, callback, static_notes
from ..shared.blocks import mounted
from ..shared.headings import hump_heading
from ..shared.wiring import sentence
from .film import film_block
from .layout import RUN, TRADE, is_lesson
from .reports import all_report, one_report
from .runs import of_this_yard, result_of
from .totals import totals_block

_KEEPS_LIMITS = {"within_limits": True, "over_limits": False, "undecided": None}
_RUN = [Input(RUN.done, "data"), Input("humping-control", "value")]


@callback(Output("humping-lesson", "children"), Input("humping-opened", "data"))
def show_lesson(visit: Visit, _: None) -> list[Component]:
    """Its figures take a simulation, which the rest of the page need not wait for."""
    return open_lesson(visit) if is_lesson(visit) else []


@callback(Output("humping-heading", "children"), Input(RUN.done, "data"), Input(SCENARIO, "data"))
def name_the_hump(visit: Visit, job: object, _: str) -> Component:
    humped = of_this_yard(visit, job)
    means: Label = Text("humping_page.means", humpings=humped.asked.humpings) if humped else ""
    return mounted(hump_heading(visit, after=means))


@callback(
    Output("humping-out", "hidden"),
    Output("humping-totals", "children"),
    Output("humping-verdict", "children"),
    Output("humping-compared", "children"),
    Output("humping-levels", "children"),
    Output("humping-level-tables", "children"),
    Output("humping-all", "children"),
    Output("humping-all-tables", "children"),
    *_RUN,
)
def show_all(visit: Visit, job: Any, control: Any) -> tuple[Any, ...]:
    if not RUN.finished(job):
        return True, [], [], [], [], [], [], []
    result, shown = result_of(job, control), all_report(visit, [job, control, None])
    # The tiles say the verdict's first sentence, and the player its last. The rest would push the plan about.
    _, *judged, _ = verdict(result)
    unfit = list(does_not_fit(result))
    limits = [note for note in judged if note not in unfit]
    return (
        False,
        [mounted(totals_block(visit, result)), static_notes(visit, unfit, False) if unfit else None],
        static_notes(visit, [*limits, *result.warnings], _KEEPS_LIMITS[result.verdict]),
        static_notes(visit, list(comparison(result))),
        shown.plot("controls"),
        [shown.table("controls"), shown.table("differences")],
        [*shown.plots(["cut-risks", "cut-windows"]), shown.table("cuts")],
        [shown.table("tracks"), shown.table("rules")],
    )


@callback(
    Output("humping-trade", "children"),
    Output("humping-trade-table", "children"),
    Output("humping-downloads", "children"),
    *_RUN,
    Input(TRADE.done, "data"),
)
def show_trade(visit: Visit, job: Any, control: Any, trade_job: Any) -> tuple[Any, ...]:
    if not RUN.finished(job):
        return [], [], []
    shown = all_report(visit, [job, control, trade_job])
    if "trade" not in shown.report.short_tables:
        return [], [], shown.downloads()
    return shown.plot("trade", clicks="humping-trade-click"), shown.table("trade"), shown.downloads()


@callback(
    Output("humping-played", "children"),
    Output("humping-film", "children"),
    Output("humping-one", "children"),
    Output("humping-one-tables", "children"),
    Output("humping-one-downloads", "children"),
    *_RUN,
    Input("humping-which", "value"),
    Input("humping-number", "value"),
    marks={"number": "humping-number"},
)
def show_one(visit: Visit, job: Any, control: Any, which: Any, number: Any) -> tuple[Any, ...]:
    if not RUN.finished(job):
        raise PreventUpdate
    shown = one_report(visit, [job, control, number if which == "number" else which])
    one: Any = shown.report.results[0]
    counts = {name: estimate_text(name, one.per_humping[name]) for name in LEADING}
    name = humping_name(one.single, "" if which == "number" else which)
    title = Text("humping_page.played", humping=name, figures=Text("humping.leading", **counts))
    return (
        sentence(visit.say(title)),
        mounted(film_block(visit, result_of(job, control), one.single)),
        shown.plots(["yard", "humping-diagram"]),
        [shown.table("tracks"), shown.table("events")],
        shown.downloads(),
    )
