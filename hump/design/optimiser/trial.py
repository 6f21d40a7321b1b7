"""Two humps on the same random trains, with the same luck for every wagon."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hump.design.settings import DesignSettings, SearchSettings
from hump.model import Hump, Scenario
from hump.studies.claims import Found
from hump.studies.flow import TRAIN_CONFIDENCE, trains_of
from hump.studies.regression import over_runs
from hump.studies.settings import Flow
from hump.text import Text
from hump.trains.plan import first_plan
from hump.trains.report import Plan
from hump.trains.settings import PlanSettings
from hump.work import Progress

NEGLIGIBLE = 0.002  # events a train: the planner gives up 0.001 of a non-separation for shorter windows
MEASURES: dict[str, Callable[[Plan], float]] = {  # of one train; less is better
    "non_separations": lambda plan: plan.expected_failures,
    "hard_couplings": lambda plan: plan.expected_cuts("coupling_1_39"),
    "stalls": lambda plan: plan.expected_cuts("stalled"),
    "cuts_without_a_mode": lambda plan: plan.cuts_without_region,
    "mean_window_m": lambda plan: plan.mean_window_m,
}


class Compared(NamedTuple):
    """One measure of each train."""

    before: np.ndarray
    after: np.ndarray

    @property
    def change(self) -> Found:
        """The mean of the trains' own differences, with its interval; without one if no train differs."""
        if (self.after == self.before).all():
            return Found(0.0, np.nan, np.nan)
        return Found(*over_runs(self.after - self.before, TRAIN_CONFIDENCE).tolist())

    @property
    def is_negligible(self) -> bool:
        return bool(max(self.before.mean(), self.after.mean()) < NEGLIGIBLE)

    @property
    def verdict(self) -> str:
        if self.is_negligible:
            return "cannot_tell"
        _, low, high = self.change
        return "better" if high < 0 else "worse" if low > 0 else "cannot_tell"


def trial(
    old: Hump, new: Hump, settings: DesignSettings, search: SearchSettings, progress: Progress
) -> dict[str, Compared]:
    """In adverse weather. Each train is planned for each hump, and judged on replicas that chose nothing."""
    if search.trial_speed_m_s:
        old, new = (hump.replace(humping_speed_m_s=search.trial_speed_m_s) for hump in (old, new))
    conditions = Scenario(hump=old, weather=settings.adverse, seed=settings.seed)
    trains = trains_of(conditions, Flow(trains=search.trains, cuts=search.cuts))
    found = np.empty((len(MEASURES), 2, len(trains)))
    for done, (seed, train) in enumerate(trains.items()):
        for side, hump in enumerate((old, new)):
            stage = Text("optimise.judging", train=done + 1, trains=len(trains))
            progress.step((done + side / 2) / len(trains), stage)
            quiet = Progress(lambda *_: progress.step(progress.share))  # only pauses and cancels
            plan = first_plan(train, conditions.replace(hump=hump, seed=seed), PlanSettings(), quiet)
            found[:, side, done] = [measure(plan) for measure in MEASURES.values()]
    return {name: Compared(*sides) for name, sides in zip(MEASURES, found, strict=True)}
