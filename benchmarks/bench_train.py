"""A train's plan: its time, how that grows with the cuts, and how near the iterative method comes."""

import random
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import mean, median

from benchmarks.measure import Figure, best_s, peak_mb
from hump import example_hump, plan_train, random_train, threads
from hump.model.train import Train, TrainWagon
from hump.trains.memory import forget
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


def growth() -> float:
    """Both sides are means over as many seconds: a short plan's best time would find a quiet moment."""
    short, long = singles(25), singles(250)
    before_s = [plan_s(short, repeats=1) for _ in range(5)]
    long_s = plan_s(long, repeats=1)
    return long_s / mean(before_s + [plan_s(short, repeats=1) for _ in range(5)])


def changed_s(train: Train) -> float:
    """The median over every fifth cut, whose wagons gain or lose 5 t once the train is planned."""

    def plan(wagons: Sequence[TrainWagon]) -> object:
        return plan_train(Train(wagons=tuple(wagons)), find_safe_speed=False, humpings=0)

    def plan_anew() -> None:
        forget()
        plan(train.wagons)

    times_s = []
    for cut in train.cuts()[2::5]:
        wagons = list(train.wagons)
        for at in range(cut.first, cut.first + cut.wagons):
            mass_t = wagons[at].mass_t or 0
            wagons[at] = TrainWagon(
                track=cut.track, type=wagons[at].type, mass_t=mass_t + (5 if mass_t < 60 else -5)
            )
        with threads(1):
            times_s.append(best_s(partial(plan, wagons), 1, plan_anew))
    return median(times_s)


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
    yield Figure("risk plan of 25 cuts, judged", plan_s(train) / series_s, "baseline series", "at most", 50)
    yield Figure(
        "  again after one cut is changed", changed_s(train) / series_s, "baseline series", "at most", 10
    )
    humped_s = plan_s(train, humpings=1000)
    yield Figure("  and humped 1,000 times, as hump train does", humped_s / series_s, "baseline series")
    yield Figure("  exact", plan_s(train, "exact") / series_s, "baseline series")
    yield Figure("  iterative", plan_s(train, "iterative") / series_s, "baseline series")
    yield Figure("250 cuts against 25", growth(), "times", "at most", 11)
    code = "import hump; hump.plan_train(hump.random_train(hump.example_hump(), cuts=250)).to_dict()"
    yield Figure("peak memory, 250 cuts", peak_mb(code), "MB", "at most", 1000)
    worst_s = max(map(shortfall_s, range(10)))
    yield Figure("iterative short of exact, worst of 10 trains", worst_s, "s", "at most", 0.5)
