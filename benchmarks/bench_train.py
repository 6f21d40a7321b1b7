"""A train's plan: its time, how that grows with the cuts, and how near the iterative method comes."""

import random
from collections.abc import Iterator

from benchmarks.measure import Figure, best_s, peak_mb
from hump import example_hump, plan_train, random_train, threads
from hump.model.train import Train, TrainWagon
from hump.trains.settings import Method


def singles(cuts: int) -> Train:
    """One wagon to a cut, since 250 cuts of the usual lengths would pass the limit on wagons."""
    train = random_train(example_hump(), 1, cuts=cuts)
    return Train(wagons=tuple(train.wagons[cut.first] for cut in train.cuts()))


def plan_s(train: Train, method: Method = "risk", repeats: int = 2, humpings: int = 0) -> float:
    with threads(1):
        return best_s(
            lambda: plan_train(train, method=method, find_safe_speed=False, humpings=humpings), repeats
        )


def shortfall_s(seed: int) -> float:
    """Every pair parts at the last switch. In a usual train the smallest interval is an uncontrolled one."""
    draws = random.Random(seed)
    train = Train(wagons=tuple(TrainWagon(track=1 + k % 2, mass_t=draws.uniform(22, 90)) for k in range(15)))
    exact, iterative = (
        plan_train(train, method=method, judging_replicas=0).smallest_interval_s
        for method in ("exact", "iterative")
    )
    return exact - iterative


def measure(series_s: float) -> Iterator[Figure]:
    train = random_train(example_hump(), 1, cuts=25)
    yield Figure("risk plan of 25 cuts, judged", plan_s(train) / series_s, "baseline series", "at most", 100)
    humped_s = plan_s(train, humpings=1000)
    yield Figure("  and humped 1,000 times, as hump train does", humped_s / series_s, "baseline series")
    yield Figure("  exact", plan_s(train, "exact") / series_s, "baseline series")
    yield Figure("  iterative", plan_s(train, "iterative") / series_s, "baseline series")
    longer = plan_s(singles(250), repeats=1) / plan_s(singles(25))
    yield Figure("250 cuts against 25", longer, "times", "at most", 11)
    code = "import hump; hump.plan_train(hump.random_train(hump.example_hump(), cuts=250)).to_dict()"
    yield Figure("peak memory, 250 cuts", peak_mb(code), "MB", "at most", 1000)
    worst_s = max(map(shortfall_s, range(10)))
    yield Figure("iterative short of exact, worst of 10 trains", worst_s, "s", "at most", 0.5)
