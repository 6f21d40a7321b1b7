"""A plan as the page shows it and exports it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dash.development.base_component import Component

from hump.figures import train as figures
from hump.figures.description import Figure
from hump.figures.differences import inputs_table
from hump.figures.findings import findings_table
from hump.files.train.train_file import write_train
from hump.model.value import Within
from hump.text import Text
from hump.trains.judge import judging_series
from hump.trains.motion import Humped
from hump.trains.open_modes import series_of
from hump.trains.report import Plan
from hump.trains.settings import PlanSettings
from hump.trains.tables import side_by_side

from ..playback import playback
from ..shared import Report, Visit, reported
from ..shared.reports import key_parts
from . import comparison
from .layout import PIN
from .runs import View, view_of

_PLAYED_REPLICAS = 16


def _other_view(view: View, pinned: object) -> View | None:
    """The pinned plan, if the server still has it and its inputs are not those of the plan on view."""
    other = view_of(pinned) if PIN.is_kept(pinned) else None
    return other if other and comparison.changed_inputs(other.plan, view.plan) else None


@reported("train")
def plan_report(visit: Visit, key: object) -> Report:
    """`key` is that of the plan, then that of the pinned one. A bundle holds what its command makes again."""
    own, pinned = key_parts(key, 2)
    view = view_of(own)
    alone = _alone(view)
    if not (other := _other_view(view, pinned)):
        return alone
    differences = [
        findings_table(comparison.findings(other.plan, view.plan)),
        inputs_table(comparison.changed_inputs(other.plan, view.plan)),
    ]
    return replace(
        alone,
        make_figures=lambda: comparison.overlaid(other, alone.make_figures()),
        tables=[*alone.tables, *differences],
        bundled=lambda: alone,
    )


def _alone(view: View) -> Report:
    plan, compared = view.plan, view.run.plans if len(view.run.plans) > 1 else []

    def drawn() -> Iterator[Figure]:
        yield from figures.plan_figures(plan, view.along)
        if compared:
            yield figures.methods(compared)

    return Report(
        [plan],
        drawn,
        [side_by_side(compared)] if compared else [],
        command=["train", "train.csv", *plan_flags(plan.settings)],
        scenario=plan.scenario,
        files={"train.csv": write_train(plan.train)},
    )


@reported("train-cut")
def cut_report(visit: Visit, key: object) -> Report:
    """`key` is that of the plan, that of the pinned one, and the cut's number."""
    own, pinned, cut = key_parts(key, 3)
    view = view_of(own)
    other, number = _other_view(view, pinned), cut_number(view.plan, cut)
    return Report([], lambda: [comparison.cut_polygon(other.plan if other else None, view.plan, number)])


def cut_number(plan: Plan, given: Any) -> int:
    return Within(1, len(plan.cuts), whole=True)(given)


def plan_flags(settings: PlanSettings) -> list[str]:
    words = ["--method", settings.method]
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
    return playback(visit, "train", view.plan.scenario.hump, cuts)
