"""How a heavy cut's time to switch 5 scatters against V1, zone by zone [P]."""

from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from hump.executors import map_tasks, task_progress
from hump.model import Mode, Scenario
from hump.modes.sweep import Sweep, sweep
from hump.results import Column, Table
from hump.rolling.series import FREE, Chunk, Series
from hump.rolling.statistics import CONFIDENCE, fit_normal, moments, sums_of
from hump.studies import report
from hump.studies.regression import explained, over_runs, regress, run_seeds
from hump.studies.result import Claim, Estimate, Study, claim, claims_held, estimates_table, interval_columns
from hump.studies.settings import PAPER_SWITCH, FiveZones, conditions_of, last_switch
from hump.text import Text
from hump.work import Progress

_TERMS = [(), (0,), (0, 0)]
_LEVEL, _GOOD_FIT = 0.01, 0.9  # the most that a constant varies, and the least R² of a law that fits


class Run(NamedTuple):
    time_sd_s: np.ndarray  # [command]
    entry_m_s: np.ndarray  # [command]: the mean at the entry to position 2
    p_values: list[float]  # of the time's normal law, at the tested commands


def detachment_m(chunk: Chunk, humping_speed_m_s: float) -> np.ndarray:
    """Where each replica leaves the train: the last node at which it still has the humping speed."""
    node_m = chunk.course.node_m
    faster = chunk.roll([FREE] * 3, node_m[1:]).speed_m_s[0] > humping_speed_m_s * (1 + 1e-6)
    return np.where(faster.any(axis=0), node_m[faster.argmax(axis=0)], np.nan)


def measure(task: tuple[Scenario, list[float], list[int]]) -> Run:
    scenario, v1_m_s, tested = task
    hump, progress = scenario.hump, task_progress()
    series = Series(scenario.route, scenario.cut.consist, scenario.weather, scenario.replicas, scenario.seed)
    commands = [[v1, FREE, FREE] for v1 in v1_m_s]
    section_m, pushed_m_s = hump.switches[last_switch(hump) - 1].section_from_m, hump.humping_speed_m_s

    def of_chunk(chunk: Chunk) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        progress.check()
        rolls = chunk.roll(commands, [section_m], [series.entry_m[1]])
        time_s = rolls.time_s[:, 0] - np.minimum(detachment_m(chunk, pushed_m_s), section_m) / pushed_m_s
        return sums_of(time_s), rolls.sums[:, 0, 0], time_s[tested]

    times, entries, samples = zip(*series.over_chunks(of_chunk), strict=True)
    p_values = [fit_normal(sample).p_value for sample in np.hstack(samples)]
    return Run(moments(np.sum(times, axis=0)).sd, moments(np.sum(entries, axis=0)).mean, p_values)


def study(scenario: Scenario, options: FiveZones, executor: Executor | None, progress: Progress) -> Study:
    heavy, switch = conditions_of(scenario).replace(mode=Mode(v3="free")), last_switch(scenario.hump)
    curves = sweep(heavy)
    v1_m_s, zone = (np.array([getattr(row, key) for row in curves.rows]) for key in ("command_m_s", "zone"))
    tested = _half_controlled(curves)
    tasks = [
        (heavy.replace(seed=seed), v1_m_s.tolist(), tested) for seed in run_seeds(heavy.seed, options.runs)
    ]
    sd_s, entry_m_s, p_values = map(
        np.array, zip(*map_tasks(measure, tasks, executor, progress), strict=True)
    )
    with np.errstate(divide="ignore"):
        inverse = regress(v1_m_s[:, None], _TERMS, np.where(zone == 3, 1 / sd_s, np.nan))
    mean_s, fitted_s = sd_s.mean(axis=0), np.where(zone == 3, 1 / inverse.fitted, np.nan)
    r_squared = explained(mean_s[zone == 3], fitted_s[zone == 3]) if inverse.points > len(_TERMS) else np.nan
    claims = _claims(v1_m_s, zone, mean_s, r_squared, p_values)
    coefficients = [
        one._replace(label=Text("study_zones.a", number=k)) for k, one in enumerate(report.estimates(inverse))
    ]
    plateaus = _plateaus(sd_s, entry_m_s)
    return Study(
        scenario,
        name="five-zones",
        options=options,
        verdict=claims_held(claims),
        agrees=all(one.holds for one in claims),
        method=Text("study_zones.method", switch=switch, runs=options.runs, replicas=scenario.replicas),
        causes=Text("study_zones.causes"),
        coefficients=coefficients,
        claims=claims,
        warnings=[Text("studies.last_switch", switch=switch)] * (switch != PAPER_SWITCH),
        summary={"switch": switch, "zones": curves.zones, "plateaus": [one.record() for one in plateaus]}
        | {"fit": {"points": inverse.points, "r_squared": r_squared}},
        shown=[
            estimates_table("coefficients", Text("study_zones.coefficients"), coefficients, ".4g"),
            next(table for table in curves.tables() if table.name == "zones"),
            estimates_table("plateaus", Text("study_zones.plateaus"), plateaus, ".3f"),
        ],
        stored=[_points(curves, sd_s, fitted_s)],
        examples={"curves": curves},
    )


def _half_controlled(curves: Sweep) -> list[int]:
    """In each transition, the row at which about half of the replicas are controlled."""
    off = [abs(row.controlled_share - 0.5) for row in curves.rows]
    zones = ([k for k, row in enumerate(curves.rows) if row.zone == zone] for zone in (2, 4))
    return [min(rows, key=off.__getitem__) for rows in zones if rows]


def _plateaus(sd_s: np.ndarray, entry_m_s: np.ndarray) -> list[Estimate]:
    return [
        Estimate(
            f"zone_{zone}_{key}",
            Text(f"study_zones.{key}", zone=zone),
            None,
            *over_runs(runs[:, end]).tolist(),
        )
        for key, runs in (("time_sd_s", sd_s), ("entry_m_s", entry_m_s))
        for zone, end in ((1, 0), (5, -1))
    ]


def _claims(
    v1_m_s: np.ndarray, zone: np.ndarray, sd_s: np.ndarray, fit: float, p_values: np.ndarray
) -> list[Claim]:
    def varies(number: int) -> float:
        inside = sd_s[zone == number]
        return float(np.ptp(inside) / inside.mean()) if len(inside) > 1 and inside.all() else np.nan

    def linear(number: int) -> float:
        return regress(v1_m_s[:, None], _TERMS[:2], [np.where(zone == number, sd_s, np.nan)] * 2).r_squared

    zones, first, last, second, fourth = (
        sorted(set(zone.tolist())),
        varies(1),
        varies(5),
        linear(2),
        linear(4),
    )
    known = p_values[np.isfinite(p_values)]
    rejected = float(np.mean(known < 1 - CONFIDENCE)) if len(known) else np.nan
    return [
        claim("five_zones", len(zones) == 5, zones=zones),
        claim(
            "level_ends", max(first, last) <= _LEVEL, first=100 * first, last=100 * last, most=100 * _LEVEL
        ),
        claim("inverse_law", fit >= _GOOD_FIT, fit=fit, least=_GOOD_FIT),
        claim(
            "linear_transitions",
            min(second, fourth) >= _GOOD_FIT,
            second=second,
            fourth=fourth,
            least=_GOOD_FIT,
        ),
        claim("not_normal", rejected > 0.5, share=100 * rejected, cases=len(known)),
    ]


def _points(curves: Sweep, sd_s: np.ndarray, fitted_s: np.ndarray) -> Table:
    kept = ("command_m_s", "zone", "controlled_share")
    return Table(
        "points",
        Text("study_zones.points"),
        [
            *(column for column in curves.tables()[0].columns if column.key in kept),
            *interval_columns("time_sd_s", Text("study_scatter.time_sd"), over_runs(sd_s), ".4f"),
            Column("fitted_s", Text("study_zones.fitted"), fitted_s, ".4f"),
        ],
    )
