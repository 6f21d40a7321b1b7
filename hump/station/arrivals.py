"""Arriving trains: from a distribution, a timetable or the previous station. No policy can change them."""

import heapq
import itertools
import zlib
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hump.station.parts import DAY_MIN, Traffic
from hump.station.plan import Plan, Sizes
from hump.station.process import WAYS
from hump.station.settings import Station

BATCH = 64
NO_SCATTER = 1e-6


class Train(NamedTuple):
    at_min: float
    kind: str  # its kind, or the destination of a train formed here
    number: int
    sizes: Sizes
    to: Sequence[int] = ()  # the dropped wagons by destination
    factors: dict[str, list[float]] | None = None  # each duration over its mean, by process; None for means


class Departure(NamedTuple):
    at_min: float
    kind: str
    sizes: Sizes


class Streams:
    """Random streams by name, so that drawing more from one leaves the others as they were."""

    def __init__(self, *entropy: int) -> None:
        self._entropy = entropy

    def named(self, *names: str) -> np.random.Generator:
        keys = [zlib.crc32(name.encode(errors="replace")) for name in names]
        return np.random.default_rng(np.random.SeedSequence(self._entropy, spawn_key=keys))

    def factors(self, plan: Plan, kind: str) -> Iterator[list[float]]:
        """A row for each train. Every operation has its own stream, so adding one disturbs no other."""
        streams = [self.named("duration", kind, plan.name, step.name) for step in plan.steps]
        while True:
            columns = [_gamma(rng, cv) for rng, cv in zip(streams, plan.cvs, strict=True)]
            yield from np.transpose(columns).tolist()


def _gamma(rng: np.random.Generator, cv: float) -> np.ndarray:
    """A batch with a mean of 1."""
    return rng.gamma(cv**-2, cv**2, BATCH) if cv > NO_SCATTER else np.ones(BATCH)


class _Announced(NamedTuple):
    at_min: float
    kind: str
    wagons: int
    drop: int
    to: Sequence[int] = ()


def arrivals(
    station: Station, plans: dict[str, Plan], streams: Streams, end_min: float, sent: Iterable[Departure]
) -> Iterator[Train]:
    """The trains up to `end_min`, in order of time. `sent` are the previous station's departures."""
    sources = [
        _drawn(kind, traffic, streams.named("traffic", kind))
        for kind, traffic in station.trains.items()
        if traffic.per_day
    ]
    sources += [_timetabled(station), _forwarded(station, sent, streams.named("line"))]
    weights = np.array([destination.share for destination in station.destinations.values()])
    shares = weights / (weights.sum() or 1)
    sorting = {kind: streams.named("destinations", kind) for kind in station.trains}
    factors = {
        kind: {
            process: streams.factors(plans[process], kind)
            for process in (WAYS if traffic.role == "two_group" else [traffic.process or kind])
        }
        for kind, traffic in station.trains.items()
    }
    for number, (at_min, kind, wagons, drop, to) in enumerate(heapq.merge(*sources, key=lambda t: t[0]), 1):
        if at_min >= end_min:
            return
        drop = {"break_up": wagons, "transit": 0, "two_group": drop}[station.trains[kind].role]
        if drop and not to:
            to = sorting[kind].multinomial(drop, shares).tolist()
        drawn = {process: next(rows) for process, rows in factors[kind].items()}
        yield Train(at_min, kind, number, Sizes(wagons - drop, drop), to, drawn)


def _drawn(kind: str, traffic: Traffic, rng: np.random.Generator) -> Iterator[_Announced]:
    mean_min = DAY_MIN / max(traffic.per_day, 1e-9)
    at_min = -rng.random() * mean_min if traffic.headway_cv < 1 else 0.0  # even streams start out of step
    while True:
        headways = _gamma(rng, traffic.headway_cv).tolist()
        wagons, drops = (
            rng.integers(low, high + 1, BATCH).tolist()
            for low, high in (traffic.wagons, traffic.drop or (0, 0))
        )
        for headway, size, drop in zip(headways, wagons, drops, strict=True):
            at_min += headway * mean_min
            if at_min >= 0:
                yield _Announced(at_min, kind, size, drop)


def _timetabled(station: Station) -> Iterator[_Announced]:
    """The timetable over and over, placed so that its first day is the first one after the warm-up."""
    if not station.timetable:
        return
    rows = sorted(station.timetable, key=lambda row: row.minute)
    period_days = station.timetable_period_days
    for first_day in itertools.count(station.warm_up_days % period_days - period_days, period_days):
        for row in rows:
            if (at_min := first_day * DAY_MIN + row.minute) >= 0:
                to = [row.to.get(name, 0) for name in station.destinations] if any(row.to.values()) else ()
                yield _Announced(at_min, row.train, row.wagons, row.drop or 0, to)


def _forwarded(station: Station, sent: Iterable[Departure], rng: np.random.Generator) -> Iterator[_Announced]:
    if not station.previous:
        return
    for at_min, source, sizes in sent:
        if kind := station.previous.sends.get(source):
            wagons, (low, high) = sizes.core + sizes.pick_up, station.trains[kind].drop or (0, 0)
            # The group that a two-group train took on there is the one that it drops here.
            drop = sizes.pick_up or min(int(rng.integers(low, high + 1)), wagons - 1)
            yield _Announced(at_min + station.previous.running_min, kind, wagons, drop)
