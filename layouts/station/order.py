"""A run that the page asks for, and how much of the server one run may take."""

import time
from functools import lru_cache
from typing import Any, NamedTuple, Self

from hump.model import Scenario
from hump.station.humping_times import simulated_times
from hump.station.observed import Observed
from hump.station.parts import Simulated
from hump.station.result import StationResult
from hump.station.settings import Experiment, Station, example_station
from hump.station.simulate import simulate_station
from hump.text import InputError, Text
from hump.work import Progress

from ..shared import Visit
from .draft import Draft
from .form import HUMPING, POLICY, edited, read, run_fields, station_fields

ALL_POLICIES = "all"
MOST_TRAINS = 400_000  # about a minute of one processor
MOST_TRAINS_A_DAY = 1000  # a busier day's chart is too large for a page
MOST_PROCESSOR_S = 180  # for what the count cannot foresee: long processes, or pricing in a crowded yard
_LEAST_TRAINS_A_DAY = 5  # an empty day takes time too
_example_result: list[StationResult] = []


def station_of(visit: Visit, draft: Draft) -> Station:
    """To be saved. Simulated times are known only once the station has been run with them."""
    station, awaits_times = with_humping(visit, edited(draft.station, draft.typed), draft.typed.get(HUMPING))
    if awaits_times:
        raise InputError(Text("humping_station.run_first"))
    return station


def with_humping(visit: Visit, station: Station, choice: object) -> tuple[Station, bool]:
    """The station with the chosen humping time, and whether a run has yet to simulate that."""
    station, conditions = _chosen(visit.scenario, station, choice)
    return _timed(station, conditions), conditions is not None and not _times_found(conditions)


def _chosen(scenario: Scenario, station: Station, choice: object) -> tuple[Station, Scenario | None]:
    """The station, and the conditions in which its hump is to be simulated, if it is."""
    if choice == "scenario":
        return station.with_hump(scenario.hump), None
    if choice in ("formula", "simulation"):
        station = station.replace(humping=None, simulated=None)
    return station, Scenario(hump=scenario.hump, weather=scenario.weather) if choice == "simulation" else None


@lru_cache(32)
def _times_found(conditions: Scenario) -> list[Simulated]:
    """Empty until a run puts them there."""
    return []


def _timed(station: Station, conditions: Scenario | None) -> Station:
    found = _times_found(conditions) if conditions else []
    return station.with_times(found[0]) if found else station


class Order(NamedTuple):
    station: Station
    experiment: Experiment
    observed: Observed
    conditions: Scenario | None = None  # in which the hump is simulated first

    @classmethod
    def of(cls, visit: Visit, draft: Draft) -> Self:
        values = read([*run_fields(), *station_fields(draft.station)], draft.typed)
        run: dict[str, Any] = {str(field.path[0]): values[field.path] for field in run_fields()}
        if (policy := draft.typed.get(POLICY, ALL_POLICIES)) != ALL_POLICIES:
            run[POLICY] = policy
        station = edited(draft.station, draft.typed)
        station, conditions = _chosen(visit.scenario, station, draft.typed.get(HUMPING))
        return cls(station, Experiment(**run), draft.observed, conditions)

    @classmethod
    def example(cls) -> Self:
        return cls(example_station(), Experiment(), Observed())

    def gave(self, result: StationResult) -> bool:
        if self.conditions and not result.station.simulated:
            return False
        asked = _timed(self.station, self.conditions), self.experiment, self.observed
        return asked == (result.station, result.experiment, result.observed)

    def check(self) -> None:
        station, run = self.station, self.experiment
        station.check_has_arrivals()
        a_day = max(round(sum(stop.trains_per_day for stop in station.line)), _LEAST_TRAINS_A_DAY)
        if a_day > MOST_TRAINS_A_DAY:
            raise InputError(Text("station_page.too_busy", trains=a_day, limit=MOST_TRAINS_A_DAY))
        policies, days = len(run.policies(station)), run.days + station.warm_up_days
        if (trains := policies * run.runs * days * a_day) > MOST_TRAINS:
            sizes = {"policies": policies, "runs": run.runs, "days": days, "a_day": a_day}
            raise InputError(Text("station_page.too_long", trains=trains, limit=MOST_TRAINS, **sizes))

    def run(self, progress: Progress) -> StationResult:
        """The example is worked out once, since a whole class opens on it."""
        if self != self.example():
            return self._simulated(progress)
        if not _example_result:
            _example_result.append(self._simulated(progress))
        return _example_result[0]

    def _simulated(self, progress: Progress) -> StationResult:
        deadline_s = time.thread_time() + MOST_PROCESSOR_S

        def step(share: float, stage: Text | None) -> None:
            if time.thread_time() > deadline_s:
                raise InputError(Text("station_page.too_slow", limit=MOST_PROCESSOR_S))
            progress.step(share, stage)

        station, given, rest = self.station, self.experiment.to_dict(), Progress(step)
        if self.conditions:
            if not (found := _times_found(self.conditions)):
                found.append(simulated_times(self.conditions, progress=progress.part(0, 0.7)))
                deadline_s, rest = time.thread_time() + MOST_PROCESSOR_S, rest.part(0.7, 1)
            station = station.with_times(found[0])
        result = simulate_station(station, **given, observed=self.observed, progress=rest)
        result.adequacy  # noqa: B018 - here, so that drawing the page does not wait for the tests
        return result
