"""What planning remembers changes no number, spares the unchanged cuts, and is bounded."""

import weakref
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from hump import Mode, Scenario, Weather, plan_train
from hump.modes.region import find_region
from hump.trains import memory, open_modes
from tests.trains.trains import train_of

WAGONS = [(1, 24), (2, 88), (17, 60), (2, 88), (9, 40)]
TRAIN = train_of(*WAGONS)
HEAVIER = train_of(*WAGONS[:2], (17, 75), *WAGONS[3:])
CHANGES = [
    {"train": TRAIN},
    {"train": HEAVIER},
    {"train": train_of(*WAGONS[1:])},  # every cut is judged on other replicas
    {"train": train_of(*WAGONS[:2], (9, 60), *WAGONS[3:])},  # the last cut finds less of its track
    {"train": TRAIN, "overrides": {2: Mode(v1=5, v2=4.3)}},
    {"train": TRAIN, "method": "exact"},
    {"train": TRAIN, "judging_replicas": 2500},
    {"train": TRAIN, "scenario": Scenario(seed=2)},
    {"train": TRAIN, "scenario": Scenario(replicas=700)},
    {"train": TRAIN, "scenario": Scenario(weather=Weather(temperature_c=-10))},
    {"train": train_of(*WAGONS[:3]), "scenario": Scenario(seed=11), "judging_replicas": 8000},  # chosen again
]


def planned(asked):
    return plan_train(**asked, find_safe_speed=False, humpings=0).to_dict()


@pytest.mark.slow
def test_a_plan_is_the_same_whatever_was_planned_before_or_beside_it():
    cold = []
    for asked in CHANGES:
        memory.forget()
        cold.append(planned(asked))
    assert any(cut.attempt for cut in plan_train(**CHANGES[-1], find_safe_speed=False, humpings=0).cuts)
    memory.forget()
    with ThreadPoolExecutor(3) as pool:
        assert list(pool.map(planned, CHANGES * 2)) == cold * 2


def test_only_the_changed_cut_gets_a_new_polygon(monkeypatch):
    found_t = []

    def noted(series):
        found_t.append(series.consist[0].mass_t)
        return find_region(series)

    monkeypatch.setattr(open_modes, "find_region", noted)
    memory.forget()
    for train in (TRAIN, HEAVIER):
        plan_train(train, judging_replicas=0)
    assert sorted(found_t[:4]) == [24, 40, 60, 88] and found_t[4:] == [75]


def test_the_oldest_cuts_are_let_go():
    (cut,) = train_of((1, 60)).cuts()
    first = weakref.ref(open_modes.series_of(Scenario(seed=987_654), cut))
    assert first() is not None
    for seed in range(memory.CUTS):
        open_modes.series_of(Scenario(seed=seed), cut)
    assert first() is None


def test_arrays_count_by_their_values_and_shapes():
    listed = memory.remembered()(lambda values: values.tolist())
    assert listed(np.array([1.0, np.inf])) is listed(np.array([1.0, np.inf]))
    assert listed(np.array([[1.0, np.inf]])) == [[1, np.inf]]
    assert listed(np.array([1.0, 2.0])) == [1, 2]
