"""A station's processes, worked out once into the tables that the simulation steps through."""

import json
import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from hump.station.durations import CURVED, FITTED_WAGONS, FORMULAS, Work
from hump.station.process import Effect, Linear, Operation, Process, earlier
from hump.station.settings import Station


class Sizes(NamedTuple):
    """Wagons that stay in a train, that it leaves to be sorted, and that it takes on."""

    core: int
    drop: int = 0
    pick_up: int = 0


@dataclass(slots=True, frozen=True, eq=False)
class Step:
    """An operation, with performers and other operations as their numbers."""

    index: int
    name: str
    takes: tuple[int, ...]
    mask: int  # a bit for each performer that it takes
    uses: tuple[tuple[int, int], ...]  # (taking step, performer) of all that the train has while it runs
    frees: tuple[tuple[int, int], ...]  # (taking step, performer), at its end
    taken_rate: float  # money per minute for what it takes
    freed_rate: float
    opens: tuple[int, ...]  # steps that start after it
    closes: tuple[int, ...]  # steps that cannot end before it
    effect: Effect | None


class Plan:
    """One process."""

    def __init__(self, station: Station, name: str) -> None:
        process = station.processes[name]
        self.name, self._station, self.operations = name, station, list(process.values())
        self.steps = _steps(station, process)
        self.first = [step for step in self.steps if not process[step.name].after]
        self.start_gates = [len(set(operation.after)) for operation in self.operations]
        self.end_gates = [1 + len(set(operation.until)) for operation in self.operations]  # 1: its own time
        self.cvs = [station.cv if operation.cv is None else operation.cv for operation in self.operations]
        self.means_min = lru_cache(4096)(self._means_min)
        self.outside_fit = lru_cache(4096)(self._outside_fit)

    def _means_min(self, sizes: Sizes) -> list[float]:
        return [mean_min(self._station, operation, sizes) for operation in self.operations]

    def _outside_fit(self, sizes: Sizes) -> set[tuple[str, int]]:
        """The curved formulas that such a train takes past their range, with the wagons."""
        low, high = FITTED_WAGONS
        return {
            (str(operation.minutes), wagons)
            for operation in self.operations
            if operation.minutes in CURVED
            and (wagons := _wagons(operation, sizes))
            and not low <= wagons <= high
        }


def plans_of(station: Station) -> dict[str, Plan]:
    """Shared by the runs of one station, so that each mean duration is worked out once."""
    return _plans(station.model_dump_json(exclude={"timetable", "previous"}))  # equality would ignore order


@lru_cache(4)
def _plans(settings: str) -> dict[str, Plan]:
    station = Station(**json.loads(settings))
    return {name: Plan(station, name) for name in station.processes}


def _wagons(operation: Operation, sizes: Sizes) -> int:
    whole = {"train": sizes.core + sizes.drop, "new_train": sizes.core + sizes.pick_up, "locomotive": 0}
    return whole[operation.part] if operation.part in whole else getattr(sizes, operation.part)


def mean_min(station: Station, operation: Operation, sizes: Sizes) -> float:
    wagons, minutes = _wagons(operation, sizes), operation.minutes
    if not wagons and operation.part != "locomotive":
        return 0.0  # such as fetching a group when no wagons have accumulated for it
    cuts = math.ceil(wagons / station.wagons_per_cut)
    if isinstance(minutes, Linear):
        return minutes.base + minutes.per_wagon * wagons + minutes.per_cut * cuts
    if station.simulated and minutes in station.simulated.min_per_wagon:
        return wagons * station.simulated.min_per_wagon[minutes]
    if minutes == "humping" and station.humping:
        return wagons * station.humping.wagon_length_m / station.humping.speed_m_s / 60
    if isinstance(minutes, str):
        return FORMULAS[minutes](Work(wagons, cuts, sizes.core, sizes.pick_up))
    return minutes


def performer_rates(station: Station) -> list[float]:
    """Money per minute of one busy performer of each sort."""
    per_hour = {"engine": station.rates.engine_hour, "locomotive": station.rates.locomotive_hour}
    return [per_hour.get(performer.kind, 0.0) / 60 for performer in station.performers.values()]


def _holdings(process: Process) -> tuple[dict[tuple[str, str], str], dict[str, list[tuple[str, str]]]]:
    """The operation that frees each (taking operation, performer), and those in hand at each operation."""
    before = earlier(process)
    freed_by: dict[tuple[str, str], str] = {}
    in_hand: dict[str, list[tuple[str, str]]] = {}
    for name, operation in ((name, process[name]) for name in before):
        ended = set(operation.after).union(*(before[link] for link in operation.after))
        held = {
            performer: taker
            for (taker, performer), last in freed_by.items()
            if taker in ended and (last == name or name in before[last])
        }
        for performer in dict.fromkeys([*operation.needs, *operation.holds]):
            last = operation.holds.get(performer, name)
            key = (held.setdefault(performer, name), performer)
            if key not in freed_by or freed_by[key] in before[last]:  # holding it again makes the hold longer
                freed_by[key] = last
        in_hand[name] = [(taker, performer) for performer, taker in held.items()]
    return freed_by, in_hand


def _steps(station: Station, process: Process) -> list[Step]:
    number = {name: index for index, name in enumerate(process)}
    sort = {name: index for index, name in enumerate(station.performers)}
    rates = performer_rates(station)
    freed_by, in_hand = _holdings(process)

    def step(name: str) -> Step:
        takes = tuple(sort[performer] for taker, performer in freed_by if taker == name)
        frees = tuple((number[taker], sort[who]) for (taker, who), last in freed_by.items() if last == name)
        return Step(
            index=number[name],
            name=name,
            takes=takes,
            mask=sum(1 << performer for performer in takes),
            uses=tuple((number[taker], sort[performer]) for taker, performer in in_hand[name]),
            frees=frees,
            taken_rate=sum(rates[performer] for performer in takes),
            freed_rate=sum(rates[performer] for _, performer in frees),
            opens=tuple(number[other] for other in process if name in process[other].after),
            closes=tuple(number[other] for other in process if name in process[other].until),
            effect=process[name].then,
        )

    return [step(name) for name in process]
