"""The dispatcher prices an exchange by playing the next hours forward from the present state."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from hump.station.arrivals import Train
from hump.station.process import WAYS
from hump.station.yard import Yard


class Price(NamedTuple):
    own: float  # the train's wagons, its locomotive and the engines that work on it
    delay: float  # what it adds to the cost of all the other trains

    @property
    def total(self) -> float:
        return self.own + self.delay


class Decision(NamedTuple):
    at_min: float
    train: Train
    way: str
    reason: str  # "cheaper", "only_free" or "waited"
    prices: dict[str, Price]


def cheaper(yard: Yard, train: Train, coming: Sequence[Train]) -> str:
    return min(WAYS, key=lambda way: _played(yard, train, coming, way)[1])


def prices(yard: Yard, train: Train, coming: Sequence[Train]) -> dict[str, Price]:
    """Both prices in full, which takes a third forecast: of the station with no exchange to make."""
    without = yard.forecast(coming)
    if train.sizes.drop:
        without.sort(train)  # so that as many trains are formed in all three
    others = _drained(without)
    played = {way: _played(yard, train, coming, way) for way in WAYS}
    return {way: Price(own, round(total - own - others, 6) + 0.0) for way, (own, total) in played.items()}


def _played(yard: Yard, train: Train, coming: Sequence[Train], way: str) -> tuple[float, float]:
    """The cost of the train itself and of all trains, if it exchanges its group this way."""
    future = yard.forecast(coming)
    job = future.begin(train._replace(factors=None), way)
    total = _drained(future)
    return job.cost, total


def _drained(future: Yard) -> float:
    future.settle()
    future.env.run()
    return math.inf if future.jobs else future.cost  # trains are left only by a deadlock
