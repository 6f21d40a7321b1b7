"""A flow of random trains, optimised with and without the intervals on retarders [P]."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any, NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Scenario
from hump.model.train import Train
from hump.results import Column, Table
from hump.studies import published, report
from hump.studies.claims import UNKNOWN, Claim, Found, claim
from hump.studies.flow import (
    TRAIN_CONFIDENCE,
    described,
    flow_warnings,
    on_every_route,
    risk_over_trains,
    trains_of,
)
from hump.studies.regression import share_over_runs
from hump.studies.result import Coefficient, Study, estimates_table
from hump.studies.settings import Flow
from hump.text import Text
from hump.trains.plan import first_plan
from hump.trains.settings import PlanSettings
from hump.work import Progress

METHODS: dict[str, dict[str, Any]] = {
    "switches_only": {"method": "iterative", "switches_only": True},
    "with_retarders": {"method": "iterative"},
    "exact": {"method": "exact"},
    "risk": {"method": "risk"},
}
SHORT_S, RELEASE_S = 3.5, 1.2  # [P]
_LEAST_PUBLISHED_SHARE = 0.06  # of intervals on position 2 that are too short, if retarders are ignored
_INDICATORS = (*published.TRAIN_INDICATORS, "non_separations")


class Planned(NamedTuple):
    """One train under one method: the nominal intervals between neighbours."""

    element: np.ndarray  # as `switch 3` or `retarder 2`
    interval_s: np.ndarray
    non_separations: float  # expected in random replicas, with those of cuts that are not neighbours
    without_region: int  # cuts
    pairs: int = 1  # of neighbours

    def on(self, element: str) -> np.ndarray:
        return self.interval_s[np.char.startswith(self.element, element)]

    def indicators(self) -> list[float]:
        """In the order of `_INDICATORS`."""

        def of(summary: Any, values: np.ndarray) -> float:
            return float(summary(values)) if len(values) else np.nan

        extremes = [of(end, self.on(kind)) for kind in ("retarder", "switch") for end in (np.min, np.max)]
        averaged = (self.interval_s, self.interval_s < SHORT_S, self.on("retarder 2") < RELEASE_S)
        return [*extremes, *(of(np.mean, values) for values in averaged), self.non_separations]


def measure(task: tuple[Train, Scenario, str]) -> Planned:
    train, scenario, method = task
    plan = first_plan(train, scenario, PlanSettings(**METHODS[method]), task_progress())
    known = [one for pair in plan.pairs for one in pair.intervals if np.isfinite(one.interval_s.nominal)]
    return Planned(
        np.array([one.element.key for one in known], str),
        np.array([one.interval_s.nominal for one in known]),
        plan.expected_failures,
        plan.cuts_without_region,
        len(plan.pairs),
    )


def study(scenario: Scenario, options: Flow, executor: Executor | None, progress: Progress) -> Study:
    trains, speed_m_s = trains_of(scenario, options), scenario.hump.humping_speed_m_s
    conditions = on_every_route(scenario)
    tasks = [(trains[seed], conditions.replace(seed=seed), method) for method in METHODS for seed in trains]
    outcomes = iter(map_tasks(measure, tasks, executor, progress))
    flows = {method: [next(outcomes) for _ in trains] for method in METHODS}
    found = {method: _estimates(method, flow) for method, flow in flows.items()}
    coefficients = [one for estimates in found.values() for one in estimates]
    compared = [one for one in coefficients if one.published is not None]
    claims = _claims(flows["switches_only"], flows["with_retarders"])
    agrees, verdict = report.compare(compared, claims)
    warnings = []
    if speed_m_s != published.TRAIN_HUMPING_SPEED_M_S:
        warnings.append(Text("study_flow.other_speed", speed=speed_m_s))
    lacking = max(sum(train.without_region for train in flow) for flow in flows.values())
    return Study(
        scenario,
        name="retarder-intervals",
        options=options,
        verdict=verdict,
        agrees=agrees,
        method=Text("study_flow.method", flow=described(options), speed=speed_m_s),
        causes=Text("study_flow.causes"),
        coefficients=coefficients,
        claims=claims,
        warnings=warnings + flow_warnings(scenario, lacking, options),
        shown=[
            _side_by_side(found),
            estimates_table("coefficients", Text("study_flow.compared"), compared, ".3f"),
        ],
        stored=[_trains(list(trains), flows), _intervals(flows)],
    )


def over_trains(key: str, flow: Sequence[Planned]) -> Found:
    """An indicator's mean over the trains that have it: a short one may have no pair on some element."""
    values = np.array([train.indicators()[_INDICATORS.index(key)] for train in flow])
    known = values[np.isfinite(values)]
    if len(known) < 2:
        return UNKNOWN
    if key == "non_separations":
        pairs = max(train.pairs for train in flow)
        return risk_over_trains(known.tolist(), pairs).times(pairs)
    if key.startswith("share"):
        element = "retarder 2" if "position_2" in key else ""
        trials = sum(len(train.on(element)) for train in flow)
        return Found(*share_over_runs(known, trials, TRAIN_CONFIDENCE).tolist())
    least = -np.inf if key.startswith("smallest") or known.min() < 0 else 0
    return Found.over(known, TRAIN_CONFIDENCE).within(least, np.inf)


def _estimates(method: str, flow: Sequence[Planned]) -> list[Coefficient]:
    estimates, column = [], list(METHODS).index(method)
    for key in _INDICATORS:
        theirs = dict(enumerate(published.TRAIN_INDICATORS.get(key, ()))).get(column)
        label = Text(
            "study_flow.under", indicator=Text(f"study_flow.{key}"), method=Text(f"study_flow.{method}")
        )
        estimates.append(Coefficient(f"{method}.{key}", label, theirs, *over_trains(key, flow)))
    return estimates


def _claims(before: Sequence[Planned], after: Sequence[Planned]) -> list[Claim]:
    def smallest_s(flow: Sequence[Planned], element: str) -> float:
        return float(min((value for train in flow for value in train.on(element)), default=np.nan))

    ignored_s, heeded_s = smallest_s(before, "retarder"), smallest_s(after, "retarder")
    share = over_trains("share_on_position_2_under_1_2_s", before).times(100)
    short = over_trains("share_under_3_5_s", after).times(100)
    change_s = [
        smallest_s([new], "switch") - smallest_s([old], "switch")
        for old, new in zip(before, after, strict=True)
    ]
    change = Found.over(change_s, TRAIN_CONFIDENCE)
    # One failure shows that there are some. To see none shows little, unless there were some to mend.
    failed = ignored_s < RELEASE_S
    fails = True if failed else False if share.below(100 * _LEAST_PUBLISHED_SHARE) else None
    mended = False if heeded_s < RELEASE_S else failed or None
    return [
        claim("retarders_fail", fails, smallest=ignored_s, required=RELEASE_S),
        claim("retarders_separate", mended, smallest=heeded_s, before=ignored_s, required=RELEASE_S),
        claim("switches_pay", change.below(0) if failed else change.below(0) or None, change=change),
        claim(
            "few_short", short.below(100 * published.TRAIN_INDICATORS["share_under_3_5_s"][1]), share=short
        ),
    ]


def _side_by_side(found: dict[str, list[Coefficient]]) -> Table:
    columns = [
        Column("indicator", Text("study_flow.indicator"), [Text(f"study_flow.{key}") for key in _INDICATORS])
    ]
    for method, estimates in found.items():
        name = Text(f"study_flow.{method}")
        if any(theirs := [one.published for one in estimates]):
            columns.append(
                Column(f"{method}_published", Text("study_flow.theirs", method=name), theirs, ".3f")
            )
        # Non-separations come last. Those of these very trains are known well, and set the methods apart.
        ours = [*(one.shown[0] for one in estimates[:-1]), estimates[-1].ours]
        columns.append(Column(method, Text("study_flow.ours", method=name), ours, ".3f"))
    return Table("indicators", Text("study_flow.indicators"), columns)


def _trains(seeds: list[int], flows: dict[str, list[Planned]]) -> Table:
    methods = [Text(f"study_flow.{method}") for method in flows for _ in seeds]
    columns = [
        Column("method", Text("study_flow.method_column"), methods),
        Column("seed", Text("studies.seed"), seeds * len(flows)),
    ]
    rows = [train.indicators() for flow in flows.values() for train in flow]
    for key, values in zip(_INDICATORS, np.transpose(rows), strict=True):
        columns.append(Column(key, Text(f"study_flow.{key}"), values, ".3f"))
    return Table("trains", Text("study_flow.by_train"), columns)


def _element(key: str) -> Text:
    kind, number = key.split()
    return Text(f"term.{kind}", number=int(number))


def _intervals(flows: dict[str, list[Planned]]) -> Table:
    rows = [
        (Text(f"study_flow.{method}"), number, _element(key), interval_s)
        for method, flow in flows.items()
        for number, train in enumerate(flow, 1)
        for key, interval_s in zip(train.element.tolist(), train.interval_s.tolist(), strict=True)
    ]
    labels = {
        "method": Text("study_flow.method_column"),
        "train": Text("study_flow.train"),
        "element": Text("group.element"),
        "interval_s": Text("study_intervals.nominal"),
    }
    columns = [Column(key, label, [row[k] for row in rows]) for k, (key, label) in enumerate(labels.items())]
    return Table("intervals", Text("group.intervals"), columns)
