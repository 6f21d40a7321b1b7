"""A station's result in tables and sentences."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from hump.results import Column, Table
from hump.station.durations import CURVED, FITTED_WAGONS, FROM_PAPER, INSPECTION_POLE_WAGONS
from hump.station.estimates import Estimate
from hump.station.faults import NEAR_LIMIT
from hump.station.names import named
from hump.station.outcomes import Simulation
from hump.station.process import Linear, Operation
from hump.station.settings import DAY_MIN, DWELLS, WAYS, Station
from hump.text import Text

COST_PARTS = ("wagons", "engines", "locomotives")
SUMMARY = (
    "cost_per_day",
    "exchange_cost",
    "over_hump",
    *DWELLS,
    "exchange",
    "signal",
    "mean_wagons_on_station",
    "mean_wagon_stay_h",
    "wagons_per_h",
)


def policy_name(policy: str) -> Text:
    return Text(f"station.policy_{policy}")


def clock(minutes: float) -> str:
    return f"{int(minutes % DAY_MIN // 60):02}:{int(minutes % 60):02}"


def _column(key: str, values: Sequence[object], spec: str = ".2f") -> Column:
    return Column(key, Text(f"station.column_{key}"), values, spec)


def _with_interval(key: str, found: Sequence[Estimate], spec: str = ".2f", prefix: str = "") -> list[Column]:
    return [
        _column(key, [value.mean for value in found], spec),
        Column(f"{prefix}low", Text("station.column_low"), [value.low for value in found], spec),
        Column(f"{prefix}high", Text("station.column_high"), [value.high for value in found], spec),
    ]


def tables(result: Simulation) -> list[Table]:
    runs, performers = result.runs(), result.station.performers
    figures = {key: found for key in SUMMARY if not math.isnan((found := runs.estimate(key)).mean)}
    title = Text("station.summary", policy=policy_name(result.policy))
    names = _column("figure", [Text(f"station.figure_{key}") for key in figures])
    made = [Table("summary", title, [names, *_with_interval("mean", list(figures.values()))])]
    if len(result.policies) > 1:
        made += _comparison(result)
    columns = [
        _column("performer", [named(name) for name in performers]),
        _column("count", [performer.count for performer in performers.values()], "d"),
        *_with_interval("use", [runs.estimate(("use", name)) for name in performers], ".3f", "use_"),
        *_with_interval("queue", [runs.estimate(("queue", name)) for name in performers], ".3f", "queue_"),
    ]
    made.append(Table("performers", Text("station.performers"), columns))
    return made + ([_adequacy(result)] if result.adequacy else [])


def _comparison(result: Simulation) -> list[Table]:
    costs = [runs.estimate("cost_per_day") for runs in result.policies.values()]
    pairs = list(combinations(result.policies, 2))
    policies = [
        _column("policy", [policy_name(name) for name in result.policies]),
        *_with_interval("cost_per_day", costs, ".1f"),
    ]
    differences = [
        _column("policy", [policy_name(one) for one, _ in pairs]),
        _column("minus", [policy_name(other) for _, other in pairs]),
        *_with_interval("difference", [result.difference(*pair) for pair in pairs], ".1f"),
    ]
    return [
        Table("policies", Text("station.policies"), policies),
        Table("differences", Text("station.differences"), differences),
    ]


def _adequacy(result: Simulation) -> Table:
    tests = result.adequacy
    specs = {"observed": "d", "observed_median_min": ".1f", "simulated": "d", "simulated_median_min": ".1f"}
    verdicts = {True: Text("term.yes"), False: Text("term.no"), None: None}
    columns = [
        _column("dwell", [Text(f"station.dwell_{test.dwell}") for test in tests]),
        *(
            _column(key, [getattr(test, key) for test in tests], spec)
            for key, spec in (specs | {"u": ".1f", "p_value": ".3g"}).items()
        ),
        _column("agrees", [verdicts[test.agrees] for test in tests]),
    ]
    return Table("adequacy", Text("station.adequacy"), columns)


def decisions(result: Simulation) -> Table:
    """Every decision of the dispatcher's first run, with both prices."""
    made = result.decisions
    minutes = [decision.at_min - result.start_min for decision in made]
    columns = [
        _column("day", [int(minute // DAY_MIN) + 1 for minute in minutes], "d"),
        _column("time", [clock(minute) for minute in minutes]),
        _column("train", [decision.train.number for decision in made], "d"),
        *(
            _column(part, [getattr(decision.train.sizes, part) for decision in made], "d")
            for part in ("core", "drop", "pick_up")
        ),
    ]
    for way in WAYS:
        key, yard = way.replace("-", "_"), Text(f"station.way_{way}")
        prices = [decision.prices[way] for decision in made]
        columns += [
            Column(f"{key}_price", Text("station.column_price", way=yard), [p.total for p in prices], ".1f"),
            Column(f"{key}_delay", Text("station.column_delay", way=yard), [p.delay for p in prices], ".1f"),
        ]
    columns += [
        _column("chosen", [Text(f"station.way_{decision.way}") for decision in made]),
        _column("reason", [Text(f"station.reason_{decision.reason}") for decision in made]),
    ]
    return Table("decisions", Text("station.decisions"), columns)


def operations(station: Station) -> Table:
    """Every process, with each duration written out and marked as published or not."""
    rows = [(process, *entry) for process, steps in station.processes.items() for entry in steps.items()]
    own = "assumed" if station.is_illustrative else "file"
    simulated = station.simulated.min_per_wagon if station.simulated else {}

    def listed(names: Iterable[str]) -> Text:
        return Text("station.list", items=[named(name) for name in names])

    def origin(minutes: object) -> Text:
        if minutes in simulated:
            return Text("humping_station.origin")
        source = "paper" if minutes in FROM_PAPER else "norm" if isinstance(minutes, str) else own
        return Text(f"station.origin_{source}")

    columns = [
        _column("process", [named(process) for process, _, _ in rows]),
        _column("operation", [named(name) for _, name, _ in rows]),
        _column("after", [listed(step.after) for *_, step in rows]),
        _column("takes", [listed(dict.fromkeys([*step.holds, *step.needs])) for *_, step in rows]),
        _column("minutes", [_written(step, simulated) for *_, step in rows]),
        _column("origin", [origin(step.minutes) for *_, step in rows]),
    ]
    return Table("operations", Text("station.operations"), columns)


def _written(operation: Operation, simulated: Mapping[object, float]) -> Text:
    if operation.minutes in simulated:
        return Text("humping_station.written", per_wagon=simulated[operation.minutes])
    if isinstance(minutes := operation.minutes, Linear):
        return Text(
            "station.written_with_cuts" if minutes.per_cut else "station.written_linear", **dict(minutes)
        )
    return Text(f"station.written_{minutes if isinstance(minutes, str) else 'number'}", base=minutes)


def notes(result: Simulation) -> list[Text]:
    runs, said = result.runs(), []
    for other in list(result.policies)[1:]:
        said.append(_verdict(result.difference(result.policy, other), policy_name(other)))
    said += [
        Text("station.fails", policy=policy_name(name), reason=why) for name, why in result.faults.items()
    ]
    if len(result.policies) == 1:
        said.insert(0, Text("station.keeps_up", cost=runs.estimate("cost_per_day").mean))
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


def methods(result: Simulation) -> Text:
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


def _outside_fit(result: Simulation) -> list[Text]:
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
