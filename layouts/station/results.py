"""A finished run on the page, and the reports from which its downloads are made."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from hump.figures.differences import inputs_table
from hump.figures.findings import findings_table
from hump.figures.station import gantt, station_figures
from hump.files.station.observed import write_observed
from hump.files.station.station_file import write_station
from hump.station.names import policy_name
from hump.station.result import StationResult
from hump.station.tables import decisions_table
from hump.text import InputError, Text

from ..shared import Report, Visit, choice_field, number_field, reported
from ..shared.pin import DIFFERENCES
from ..shared.reports import key_parts
from . import comparison
from .draft import observed_count
from .layout import PIN, REPLAY, RUN


@reported("station")
def whole(visit: Visit, key: object) -> Report:
    """`key` is a run, and the key of the pinned one. A bundle holds what its command makes again."""
    job, pin = key_parts(key, 2)
    result, pinned = RUN.result(job), RUN.result(pin[0]) if PIN.is_kept(pin) else None
    alone = _alone(result)
    if not (pinned and (changed := comparison.changed_inputs(pinned, result))):
        return alone
    return replace(
        alone,
        make_figures=lambda: comparison.overlaid(pinned, result),
        tables=[findings_table(comparison.findings(pinned, result)), inputs_table(changed)],
        bundled=lambda: alone,
    )


def _alone(result: StationResult) -> Report:
    command, files = ["station", "station.toml"], {"station.toml": write_station(result.station)}
    for name, value in result.experiment.to_dict().items():
        if value is not None:
            command += [f"--{name}", str(value)]
    if observed_count(result.observed):
        command += ["--observed", "observed.csv"]
        files["observed.csv"] = write_observed(result.observed)
    return Report([result], lambda: station_figures(result), command=command, files=files)


@reported("station-decisions")
def decisions(visit: Visit, job: object) -> Report:
    return Report(tables=[decisions_table(RUN.result(job))])


@reported("station-day")
def day(visit: Visit, key: object) -> Report:
    """`key` is a run, one of its kept days and a policy; or else the job that played a later day again."""
    if isinstance(key, str):
        return Report(make_figures=lambda: [REPLAY.result(key)[-1]])
    job, number, policy = key_parts(key, 3)
    result: StationResult = RUN.result(job)
    if not result.keeps(number):
        raise InputError(Text("page.gone"))
    return Report(make_figures=lambda: [gantt(result, number, policy)])


def cards(visit: Visit, job: str, pinned: object) -> list[Component]:
    shown = whole(visit, [job, pinned])
    figures, tables = shown.report.figures, shown.report.short_tables
    result: StationResult = RUN.result(job)

    def plots(*names: str) -> list[Component]:
        return shown.plots([name for name in names if name in figures])

    def listed(*names: str) -> list[Component]:
        return [shown.table(name) for name in names if name in tables]

    return [
        shown.notes(),
        *(listed(*DIFFERENCES) or PIN.why_alone(visit, pinned)),
        _day_chooser(visit, result),
        *plots("costs", "decisions"),
        *listed("policies", "differences"),
        *plots(*(name for name in figures if name.startswith("dwell-"))),
        *listed("adequacy"),
        *plots("performers"),
        *listed("summary", "performers"),
        *([decisions(visit, job).table("decisions")] if result.decisions else []),
        shown.downloads(),
    ]


def _day_chooser(visit: Visit, result: StationResult) -> Component:
    label = Text("station_page.day", days=result.experiment.days)
    policies = {str(name): policy_name(name) for name in result.policies}
    policy = Text("station_page.day_policy")
    fields = [
        number_field(visit, "station-day", label, 1, remember=False, debounce=300),
        choice_field(visit, "station-day-policy", policy, result.policy, policies, remember=False),
    ]
    parts = [html.Div(fields, className="station-chooser"), REPLAY.panel(), html.Div(id="station-gantt")]
    return html.Div(parts, className="wide station-day")
