"""Whole trains humped: the time with and without the plan, how it grows, and a day's memory."""

from collections.abc import Iterator
from functools import partial

from benchmarks.measure import Figure, best_s, peak_mb
from hump import Train, example_hump, plan_train, random_train, simulate_humping

_DAY = "[hump.random_train(hump.example_hump(), seed, cuts=25) for seed in range(50)]"


def commanded(seed: int) -> Train:
    return plan_train(
        random_train(example_hump(), seed, cuts=25), find_safe_speed=False, humpings=0
    ).commanded_train


def measure(series_s: float) -> Iterator[Figure]:
    train, unit = random_train(example_hump(), 1, cuts=25), "baseline series"
    planned = simulate_humping(train, humpings=1)
    for control in ("track", "measured", "fixed"):
        took_s = best_s(partial(planned.again, control=control, humpings=1000), 3)
        yield Figure(
            f"1,000 humpings of 25 cuts beyond the plan, {control}", took_s / series_s, unit, "at most", 100
        )
    yield Figure(
        "  with the plan", best_s(lambda: simulate_humping(train), 2) / series_s, unit, "at most", 150
    )
    yield Figure("a replay", best_s(lambda: planned.replay(1)) / series_s, unit)

    trains = [commanded(seed) for seed in range(5)]

    def day_s(repeats: int, humpings: int) -> float:
        return best_s(lambda: simulate_humping(trains * repeats, control="track", humpings=humpings), 2)

    small_s = day_s(1, 100)
    yield Figure("50 trains against 5, 100 humpings", day_s(10, 100) / small_s, "times", "at most", 11)
    yield Figure("1,000 humpings against 100, 5 trains", day_s(1, 1000) / small_s, "times", "at most", 11)
    code = f"import hump; hump.simulate_humping({_DAY}, humpings=100).to_dict()"
    yield Figure("peak memory, 50 trains planned and humped 100 times", peak_mb(code), "MB", "at most", 1000)
