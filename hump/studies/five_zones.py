"""How a heavy cut's time to switch 5 scatters against the route's first command, zone by zone [P]."""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Mode, Scenario
from hump.modes.results.sweep import Sweep
from hump.modes.sweep import sweep
from hump.results import Table
from hump.rolling.series import FREE, Chunk, Series
from hump.rolling.statistics import fit_normal, moments, sums_of
from hump.studies import report
from hump.studies.claims import Found
from hump.studies.places import timed_place
from hump.studies.regression import Regression, explained, over_runs, regress, run_seeds
from hump.studies.result import Coefficient, Study, estimates_table, fitted_column, rounded_columns
from hump.studies.settings import FiveZones, conditions_of
from hump.studies.zone_claims import speed_claims, time_claims
from hump.text import Text
from hump.work import Progress

_TERMS = [(), (0,), (0, 0)]


class Run(NamedTuple):
    time_sd_s: np.ndarray  # [command]
    speed_m_s: np.ndarray  # [command]: the mean at the S-curves' point, ...
    speed_sd_m_s: np.ndarray  # ... and the sd
    p_values: np.ndarray  # of the time's normal law, at the tested commands


def detachment_m(chunk: Chunk, humping_speed_m_s: float) -> np.ndarray:
    """Where each replica leaves the train: the last node at which it still has the humping speed."""
    node_m = chunk.course.node_m
    faster = chunk.roll([FREE] * 3, node_m[1:]).speed_m_s[0] > humping_speed_m_s * (1 + 1e-6)
    return np.where(faster.any(axis=0), node_m[faster.argmax(axis=0)], np.nan)


def measure(task: tuple[Scenario, list[float], list[int]]) -> Run:
    scenario, speeds_m_s, tested = task
    route, position, progress = scenario.route, scenario.varied_position, task_progress()
    series = Series(route, scenario.cut.consist, scenario.weather, scenario.replicas, scenario.seed)
    commands = np.full((len(speeds_m_s), 3), FREE)
    commands[:, position - 1] = speeds_m_s
    section_m, pushed_m_s = timed_place(route, past=position).at_m, route.humping_speed_m_s

    def of_chunk(chunk: Chunk) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        progress.check()
        rolls = chunk.roll(commands, [section_m], np.array([scenario.at_m]))
        time_s = rolls.time_s[:, 0] - np.minimum(detachment_m(chunk, pushed_m_s), section_m) / pushed_m_s
        return sums_of(time_s), rolls.sums[:, 0, 0], time_s[tested]

    times, entries, samples = zip(*series.over_chunks(of_chunk), strict=True)
    p_values = [fit_normal(sample).p_value for sample in np.hstack(samples)]
    speed = moments(np.sum(entries, axis=0))
    return Run(moments(np.sum(times, axis=0)).sd, speed.mean, speed.sd, np.array(p_values))


def study(scenario: Scenario, options: FiveZones, executor: Executor | None, progress: Progress) -> Study:
    position, *later = scenario.route.positions
    place = timed_place(scenario.route, past=position)
    heavy = conditions_of(scenario).replace(mode=Mode(v3="free"), at_m=None if later else place.at_m)
    curves = sweep(heavy)
    command_m_s = np.array([row.command_m_s for row in curves.rows])
    zone = np.array([row.zone for row in curves.rows])
    runs = _runs(curves, command_m_s.tolist(), options.runs, executor, progress)
    inverse, fitted_s, r_squared = _inverse_law(command_m_s, zone == 3, runs.time_sd_s)
    claims = time_claims(command_m_s, zone, runs.time_sd_s, runs.p_values)
    if later:
        claims += speed_claims(zone, runs.speed_m_s, runs.speed_sd_m_s)
    agrees, verdict = report.compare([], claims)
    coefficients = [
        one._replace(label=Text("study_zones.a", number=k)) for k, one in enumerate(report.estimates(inverse))
    ]
    plateaus, named = _plateaus(runs, later), {"number": position, "place": place.name}
    warnings = [Text("study_zones.other_position", number=position)] if position > 1 else []
    return Study(
        scenario,
        name="five-zones",
        options=options,
        verdict=verdict,
        agrees=agrees,
        method=Text("study_zones.method", **named, runs=options.runs, replicas=scenario.replicas),
        causes=Text("study_zones.causes"),
        coefficients=coefficients,
        claims=claims,
        warnings=warnings + place.warnings(),
        summary={
            "switch": place.switch,
            "at_m": place.at_m,
            "position": position,
            "zones": curves.zones,
            "plateaus": [one.record() for one in plateaus],
            "fit": {"points": inverse.points, "r_squared": r_squared},
        },
        shown=[
            estimates_table("coefficients", Text("study_zones.coefficients", **named), coefficients, ".3f"),
            next(table for table in curves.tables() if table.name == "zones"),
            estimates_table("plateaus", Text("study_zones.plateaus"), plateaus, ".3f"),
        ],
        stored=[_points(curves, runs.time_sd_s, fitted_s)],
        examples={"curves": curves},
    )


def _runs(
    curves: Sweep, speeds_m_s: list[float], count: int, executor: Executor | None, progress: Progress
) -> Run:
    """All the runs in one, each field with the run as its first axis."""
    heavy, tested = curves.scenario.replace(at_m=curves.at_m), _half_controlled(curves)
    tasks = [(heavy.replace(seed=seed), speeds_m_s, tested) for seed in run_seeds(heavy.seed, count)]
    return Run(*map(np.array, zip(*map_tasks(measure, tasks, executor, progress), strict=True)))


def _inverse_law(
    command_m_s: np.ndarray, controlled: np.ndarray, sd_s: np.ndarray
) -> tuple[Regression, np.ndarray, float]:
    """1/sd as a parabola in the command, where all are controlled; the sd that it gives; and that sd's R²."""
    with np.errstate(divide="ignore"):
        inverse = regress(command_m_s[:, None], _TERMS, np.where(controlled, 1 / sd_s, np.nan))
    fitted_s = np.where(controlled, 1 / inverse.fitted, np.nan)
    if inverse.points <= len(_TERMS):
        return inverse, fitted_s, np.nan
    return inverse, fitted_s, explained(sd_s.mean(axis=0)[controlled], fitted_s[controlled])


def _half_controlled(curves: Sweep) -> list[int]:
    """In each transition, the row at which about half of the replicas are controlled."""
    off = [abs(row.controlled_share - 0.5) for row in curves.rows]
    zones = ([k for k, row in enumerate(curves.rows) if row.zone == zone] for zone in (2, 4))
    return [min(rows, key=off.__getitem__) for rows in zones if rows]


def _plateaus(runs: Run, later_positions: list[int]) -> list[Coefficient]:
    def label(key: str, zone: int) -> Text:
        if key == "entry_m_s" and not later_positions:
            return Text("study_zones.exit_m_s", zone=zone)
        return Text(f"study_zones.{key}", zone=zone, number=later_positions[:1])

    return [
        Coefficient(f"zone_{zone}_{key}", label(key, zone), None, *Found.over(values[:, end]))
        for key, values in (("time_sd_s", runs.time_sd_s), ("entry_m_s", runs.speed_m_s))
        for zone, end in ((1, 0), (5, -1))
    ]


def _points(curves: Sweep, sd_s: np.ndarray, fitted_s: np.ndarray) -> Table:
    kept, found = ("command_m_s", "zone", "controlled_share"), over_runs(sd_s)
    return Table(
        "points",
        Text("study_zones.points"),
        [
            *(column for column in curves.tables()[0].columns if column.key in kept),
            *rounded_columns("time_sd_s", Text("study_scatter.time_sd"), found, ".4f"),
            fitted_column("fitted_s", Text("study_zones.fitted"), fitted_s, found),
        ],
    )
