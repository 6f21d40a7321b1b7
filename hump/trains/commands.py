"""The commands for every cut of some trains in a row: the user's, or else those of its train's plan."""

from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

from hump.executors import map_tasks, task_progress
from hump.humping.order import OrderedCut, commands_in
from hump.humping.verdict import some
from hump.model import Hump, Mode, Scenario
from hump.model.train import Train, TrainCut
from hump.text import Text, inside_field
from hump.trains.plan import plan_as_set
from hump.trains.planned import PlannedCut
from hump.trains.planner import fits
from hump.trains.settings import PlanSettings
from hump.work import Progress

_FULL_M = 0.0  # as an aim point: any track that an earlier train has used may be nearly full


class _Job(NamedTuple):
    """One train to be planned. Like ones share the work."""

    train: Train
    cuts: tuple[TrainCut, ...]
    given: tuple[tuple[int, Mode], ...]  # by the cuts' numbers in this train
    occupation: tuple[tuple[int, float], ...]


def commanded_cuts(
    trains: Sequence[Train],
    scenario: Scenario,
    settings: PlanSettings,
    occupation: Mapping[int, float],
    executor: Executor | None,
    progress: Progress,
) -> tuple[tuple[OrderedCut, ...], list[Text]]:
    """The cuts, and warnings about their plans. The overrides go by numbers through all the trains."""
    hump = scenario.hump
    jobs = list(_jobs(trains, hump, settings, occupation))
    settings.check_overrides(sum(len(job.cuts) for job in jobs))
    wanted = [job for job in dict.fromkeys(jobs) if len(job.given) < sum(fits(cut, hump) for cut in job.cuts)]
    progress.step(0, Text("humping.planning"))
    plan = partial(_planned, scenario, settings)
    found = [plan(wanted[0], progress)] if len(wanted) == 1 else map_tasks(plan, wanted, executor, progress)
    plans = dict(zip(wanted, found, strict=True))
    ordered, without_region = list[OrderedCut](), []
    for train, job in enumerate(jobs, 1):
        given, planned = dict(job.given), plans.get(job)
        for number, cut in enumerate(job.cuts, 1):
            mode = given.get(number) or (planned[number - 1].mode if planned else None)
            is_given = number in given and given[number].v3 != "aim"
            ordered.append(OrderedCut(train, cut, commands_in(mode) if mode else None, is_given))
            if planned and planned[number - 1].conflict:
                without_region.append(len(ordered))
    return tuple(ordered), [Text("humping.no_region", cuts=some(without_region))] if without_region else []


def _jobs(
    trains: Sequence[Train], hump: Hump, settings: PlanSettings, occupation: Mapping[int, float]
) -> Iterator[_Job]:
    before, aim_points_m = 0, dict(occupation)
    for train in trains:
        cuts = train.cuts_on(hump, settings.max_cut_wagons)
        tracks = sorted({cut.track for cut in cuts})
        nearer = tuple((track, aim_points_m[track]) for track in tracks if track in aim_points_m)
        yield _Job(train, cuts, tuple(_given(train, cuts, before, hump, settings.overrides)), nearer)
        before, aim_points_m = before + len(cuts), aim_points_m | dict.fromkeys(tracks, _FULL_M)


def _given(
    train: Train, cuts: Sequence[TrainCut], before: int, hump: Hump, overrides: Mapping[int, Mode]
) -> Iterator[tuple[int, Mode]]:
    for number, cut in enumerate(cuts, 1):
        override = overrides.get(before + number)
        if (mode := override or train.wagons[cut.first].mode) and fits(cut, hump):
            with inside_field(*(("overrides", str(before + number)) if override else ("wagons", cut.first))):
                mode.check_on(hump.route(cut.track), cut.track)
            yield number, mode


def _planned(
    scenario: Scenario, settings: PlanSettings, job: _Job, progress: Progress | None = None
) -> list[PlannedCut]:
    own = settings.replace(overrides=dict(job.given))
    return plan_as_set(job.train, scenario, own, progress or task_progress(), dict(job.occupation)).cuts
