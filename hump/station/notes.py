"""A station's result in sentences."""

import math

from hump.rolling.statistics import Estimate
from hump.station.durations import CURVED, FITTED_WAGONS, INSPECTION_POLE_WAGONS
from hump.station.faults import NEAR_LIMIT
from hump.station.names import named, policy_name
from hump.station.outcomes import StationRuns
from hump.station.settings import Station
from hump.text import Text


def notes(result: StationRuns) -> list[Text]:
    runs, others = result.runs(), list(result.policies)[1:]
    said = [_verdict(result.difference(result.policy, other), policy_name(other)) for other in others]
    if not others:
        said.append(Text("station.keeps_up", cost=runs.estimate("cost_per_day").mean))
    said += [
        Text("station.fails", policy=policy_name(name), reason=why) for name, why in result.faults.items()
    ]
    for name in result.station.performers:
        if (use := runs.estimate(("use", name)).mean) >= NEAR_LIMIT:
            said.append(Text("station.near_limit", performer=named(name), use=100 * use))
    for agrees, key in ((False, "differs"), (True, "agrees"), (None, "untested")):
        if dwells := [
            Text(f"station.dwell_{test.dwell}") for test in result.adequacy if test.agrees is agrees
        ]:
            said.append(Text(f"station.observed_{key}", dwells=dwells))
    if result.experiment.runs == 1:
        said.append(Text("station.one_run"))
    said += [*_outside_fit(result), *_simulated(result.station)]
    if result.station.is_illustrative:
        said.append(Text("station.illustrative"))
    return said


def _simulated(station: Station) -> list[Text]:
    if not (times := station.simulated):
        return []
    used = {step.minutes for process in station.processes.values() for step in process.values()}
    said = [
        Text("humping_station.taken", **dict(times) | {"control": Text(f"humping.control_{times.control}")})
    ]
    if unused := [str(formula) for formula in times.min_per_wagon if formula not in used]:
        said.append(Text("humping_station.unused", formulas=unused))
    if times.set_aside_share:
        said.append(Text("humping_station.set_aside", share=100 * times.set_aside_share))
    return said


def methods(result: StationRuns) -> Text:
    """The paragraph that a bundle of exports carries."""
    station, run = result.station, result.experiment
    return Text(
        "station.methods",
        runs=run.runs,
        days=run.days,
        seed=run.seed,
        warm_up=station.warm_up_days,
        cv=station.cv,
    )


def _verdict(difference: Estimate, other: Text) -> Text:
    mean, low, high = difference
    if math.isnan(low):
        return Text("station.difference_once", other=other, mean=mean)
    if high < 0:
        return Text("station.cheaper", other=other, mean=-mean, low=-high, high=-low)
    return Text("station.dearer" if low > 0 else "station.no_difference", other=other, **difference._asdict())


def _outside_fit(result: StationRuns) -> list[Text]:
    met = {case for runs in result.policies.values() for run in runs.outcomes for case in run.outside_fit}
    (low, high), said = FITTED_WAGONS, []
    for formula in CURVED:
        wagons = [count for name, count in met if name == formula] or [low]
        facts = {"formula": Text(f"station.formula_{formula}"), "low": low, "high": high}
        if min(wagons) < low:
            said.append(Text("station.below_fit", wagons=min(wagons), **facts))
        if max(wagons) > high:
            said.append(Text("station.above_fit", wagons=max(wagons), **facts))
        if formula == "inspection" and max(wagons) >= INSPECTION_POLE_WAGONS:
            said.append(Text("station.past_pole", pole=INSPECTION_POLE_WAGONS))
    return said
