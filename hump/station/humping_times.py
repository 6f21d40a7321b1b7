"""A station's humping and trimming times, from a simulation of its hump."""

from collections.abc import Sequence
from concurrent.futures import Executor

from hump.humping.outcome import Outcome
from hump.humping.settings import Control
from hump.model import Scenario
from hump.model.random_train import random_train
from hump.model.train import Train
from hump.station.parts import Simulated
from hump.trains.simulate import simulate_humping
from hump.work import Progress

MADE_UP_TRAINS = 10  # enough for the tracks to fill, so that they need trimming
HUMPINGS = 200


def times_in(outcome: Outcome) -> Simulated:
    """The pauses between trains are left out, since the station's own operations make them."""
    order, means = outcome.order, {name: figure.mean for name, figure in outcome.per_humping.items()}
    wagons = sum(one.cut.wagons for one in order.cuts)
    trimming_min = means["trims"] * order.rules.trim_min
    humping_min = means["minutes"] - trimming_min - (len(order.trains) - 1) * order.rules.pause_min
    return Simulated(
        humping_min_per_wagon=round(humping_min / wagons, 4),
        trimming_min_per_wagon=round(trimming_min / wagons, 4),
        control=order.level,
        trains=len(order.trains),
        humpings=outcome.humpings,
        set_aside_share=round(means["set_aside_wagons"] / wagons, 4),
    )


def simulated_times(
    scenario: Scenario,
    trains: Sequence[Train] = (),
    control: Control | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Simulated:
    """Of these trains in a row, or else of made-up ones."""
    trains = trains or [random_train(scenario.hump, seed) for seed in range(1, MADE_UP_TRAINS + 1)]
    return times_in(
        simulate_humping(
            trains, scenario, control=control, humpings=HUMPINGS, executor=executor, progress=progress
        )
    )
