"""A station's result in tables."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations

from hump.results import Column, Table, interval_columns
from hump.rolling.statistics import Estimate
from hump.station.durations import FROM_PAPER
from hump.station.names import clock, named, policy_name
from hump.station.outcomes import StationRuns
from hump.station.parts import DAY_MIN
from hump.station.process import WAYS, Linear, Operation
from hump.station.settings import DWELLS, Station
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


def _column(key: str, values: Sequence[object], spec: str = ".2f") -> Column:
    return Column(key, Text(f"station.column_{key}"), values, spec)


def _with_interval(key: str, found: Sequence[Estimate], spec: str = ".2f", prefix: str = "") -> list[Column]:
    return interval_columns(key, Text(f"station.column_{key}"), found, spec, prefix)


def short_tables(result: StationRuns) -> list[Table]:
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


def _comparison(result: StationRuns) -> list[Table]:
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


def _adequacy(result: StationRuns) -> Table:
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


def decisions_table(result: StationRuns) -> Table:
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


def operations_table(station: Station) -> Table:
    """Every process, with each duration written out and marked as published or not."""
    rows = [(process, *entry) for process, steps in station.processes.items() for entry in steps.items()]
    own = Text("station.origin_assumed" if station.is_illustrative else "station.origin_file")
    durations = [_duration(station, step, own) for *_, step in rows]

    def listed(names: Iterable[str]) -> Text:
        return Text("station.list", items=[named(name) for name in names])

    columns = [
        _column("process", [named(process) for process, _, _ in rows]),
        _column("operation", [named(name) for _, name, _ in rows]),
        _column("after", [listed(step.after) for *_, step in rows]),
        _column("takes", [listed(dict.fromkeys([*step.holds, *step.needs])) for *_, step in rows]),
        _column("minutes", [written for written, _ in durations]),
        _column("origin", [origin for _, origin in durations]),
    ]
    return Table("operations", Text("station.operations"), columns)


def _duration(station: Station, operation: Operation, own: Text) -> tuple[Text, Text]:
    """The formula that `plan.mean_min` uses, and its origin; `own` is that of the file's own numbers."""
    minutes = operation.minutes
    if station.simulated and minutes in station.simulated.min_per_wagon:
        per_wagon = station.simulated.min_per_wagon[minutes]
        return Text("humping_station.written", per_wagon=per_wagon), Text("humping_station.origin")
    if minutes == "humping" and station.humping:
        per_wagon = round(station.humping.wagon_length_m / station.humping.speed_m_s / 60, 4)
        return Text("humping_station.written", per_wagon=per_wagon), own
    if isinstance(minutes, str):
        source = "paper" if minutes in FROM_PAPER else "norm"
        return Text(f"station.written_{minutes}"), Text(f"station.origin_{source}")
    if isinstance(minutes, Linear):
        key = "station.written_with_cuts" if minutes.per_cut else "station.written_linear"
        return Text(key, **dict(minutes)), own
    return Text("station.written_number", base=minutes), own
