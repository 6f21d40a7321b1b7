"""The flow of random trains that two studies share."""

from hump.model import Scenario
from hump.model.random_train import random_train
from hump.model.train import Train
from hump.studies.regression import run_seeds
from hump.studies.settings import Flow
from hump.text import Text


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


def described(flow: Flow) -> Text:
    return Text("study_flow.flow", trains=flow.trains, cuts=flow.cuts, longest=flow.longest)


def region_warnings(lacking: int, flow: Flow) -> list[Text]:
    return [Text("study_flow.without_region", count=lacking, cuts=flow.trains * flow.cuts)] if lacking else []
