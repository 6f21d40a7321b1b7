"""A plan as the page shows it and exports it."""

from collections.abc import Iterator
from typing import Any

from dash.development.base_component import Component

from hump.figures import train as figures
from hump.figures.description import Figure
from hump.files.train.train_file import write_train
from hump.model.value import Within
from hump.text import InputError, Text, quoted
from hump.trains.judge import judging_series
from hump.trains.motion import Humped
from hump.trains.open_modes import series_of
from hump.trains.report import Plan
from hump.trains.tables import methods_paragraph, side_by_side

from ..playback import playback
from ..shared import Report, Visit, reported
from .runs import View, view_of

_PLAYED_REPLICAS = 16


@reported("train")
def plan_report(visit: Visit, key: Any) -> Report:
    view = view_of(key)
    plan, compared = view.plan, view.run.plans if len(view.run.plans) > 1 else []

    def drawn() -> Iterator[Figure]:
        yield from figures.plan_figures(plan, view.along)
        if compared:
            yield figures.methods(compared)

    return Report(
        [plan],
        drawn,
        [side_by_side(compared)] if compared else [],
        command=_command(plan),
        scenario=plan.scenario,
        files={"train.csv": write_train(plan.train)},
        methods=methods_paragraph(plan),
    )


@reported("train-cut")
def cut_report(visit: Visit, key: Any) -> Report:
    """`key` is that of the plan, then the cut's number."""
    if not isinstance(key, list) or not key:
        raise InputError(Text("input.not_list", value=quoted(key)))
    plan = view_of(key[:-1]).plan
    number = cut_number(plan, key[-1])
    return Report([], lambda: [figures.cut_polygon(plan, number)])


def cut_number(plan: Plan, given: Any) -> int:
    return Within(1, len(plan.cuts), whole=True)(given)


def _command(plan: Plan) -> list[str]:
    settings = plan.settings
    words = ["train", "train.csv", "--method", settings.method]
    words += ["--max-cut-wagons", str(settings.max_cut_wagons)]
    for number, mode in settings.overrides.items():
        words += ["--override", str(number), *("free" if speed is None else str(speed) for _, speed in mode)]
    flags = {"--switches-only": settings.switches_only, "--keep-others": settings.keep_others}
    return words + [flag for flag, given in flags.items() if given]


def played(visit: Visit, view: View) -> Component:
    cuts = [
        Humped(
            Text("train_page.cut_named", number=cut.number),
            judging_series(series_of(view.plan.scenario, cut.cut), cut.number - 1, _PLAYED_REPLICAS),
            cut.speeds_m_s,
            crest_s,
            cut.cut.track,
            str(cut.number),
        )
        for cut, _, crest_s, *_ in view.along
    ]
    return playback(visit, "train", cuts)
