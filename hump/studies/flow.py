"""The flow of random trains that two studies share."""

import math
from collections.abc import Sequence

import numpy as np
from scipy.special import betaincinv

from hump.model import Scenario
from hump.model.random_train import random_train
from hump.model.train import Train
from hump.rolling.statistics import TAIL
from hump.studies.claims import Found
from hump.studies.regression import over_runs, run_seeds
from hump.studies.settings import Flow, conditions_of
from hump.text import Text

# A train's extremes are skewed, so Student's 95 % interval over a few trains holds the truth
# only 80 to 90 % of the time. The 99 % one holds it about as often as we say.
TRAIN_CONFIDENCE = 0.99


def risk_over_trains(non_separations: Sequence[float], pairs: int) -> Found:
    """Non-separations for each pair, from each train's expected number.

    Most of the risk sits in rare pairs, which a few trains do not hold and their scatter cannot reveal. So
    the upper limit counts each pair as a single trial, however many replicas judged it.
    """
    risk, low, high = over_runs(np.divide(non_separations, pairs), TRAIN_CONFIDENCE).tolist()
    count, trials = sum(non_separations), len(non_separations) * pairs
    unseen = float(betaincinv(count + 1, trials - count, 1 - TAIL)) if count < trials else risk
    return Found(risk, max(low, 0), min(max(high, unseen), max(risk, 1)))


def trains_to_show(risk: float, pairs: int) -> int:
    """How many trains without a failure it takes to show that the risk is no higher."""
    return math.ceil(math.log(TAIL) / math.log1p(-risk) / pairs)


def trains_of(scenario: Scenario, flow: Flow) -> dict[int, Train]:
    """By the seed that draws each train and its replicas. Longer cuts lose their last wagons."""
    trains = {}
    for seed in run_seeds(scenario.seed, flow.trains):
        whole = random_train(scenario.hump, seed, cuts=flow.cuts)
        kept = [
            whole.wagons[cut.first + k] for cut in whole.cuts() for k in range(min(cut.wagons, flow.longest))
        ]
        trains[seed] = Train(wagons=tuple(kept))
    return trains


def on_every_route(scenario: Scenario) -> Scenario:
    """The conditions alone, since each cut of a train has its own track and that track's aim point."""
    return conditions_of(scenario).replace(track=None, aim_point_m=None)


def described(flow: Flow) -> Text:
    return Text("study_flow.flow", trains=flow.trains, cuts=flow.cuts, longest=flow.longest)


def flow_warnings(scenario: Scenario, lacking: int, flow: Flow) -> list[Text]:
    """`lacking` is how many cuts have no admissible mode."""
    raised = {
        Text("study_flow.no_track"): scenario.track is not None or scenario.aim_point_m is not None,
        Text("study_flow.without_region", count=lacking, cuts=flow.trains * flow.cuts): lacking,
    }
    return [warning for warning, happened in raised.items() if happened]
