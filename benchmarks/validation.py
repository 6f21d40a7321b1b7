"""`python -m benchmarks.validation` runs the papers' studies and fills the tables of docs/validation.md.

The text between them is left as it is, so read it against the new tables.
"""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

import hump
from hump import Hump, Scenario
from hump.modes.limits import aimed
from hump.modes.region import regions_of
from hump.rolling.series import Series
from hump.studies import published
from hump.studies.claims import Found
from hump.studies.factors import scenario_at
from hump.studies.interval_claims import quantiles_s
from hump.studies.interval_trial import trial
from hump.studies.intervals import FACTORS
from hump.studies.regression import regress
from hump.studies.result import Study
from hump.studies.settings import Intervals
from hump.text import Text, number, say

PAGE = Path(__file__).parent.parent / "docs" / "validation.md"
REFERENCE = hump.example_hump()
_TRAINS = 20


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def figures(study: Study) -> str:
    rows = []
    for one in study.coefficients:
        if one.published is not None:
            ours, low, high = (number(value, spec=".3f") for value in one.shown)
            agreement = say(Text(f"studies.agreement_{one.agreement}"))
            rows.append([say(one.label), f"{one.published:g}", ours, f"{low} to {high}", agreement])
    return _table(["figure", "published", "ours", "95 % interval", "agreement"], rows)


def claims(studies: Mapping[str, Study]) -> str:
    """A column of verdicts for each run of one study."""
    rows = [
        [say(same[0].statement), *(say(one.outcome).lower() for one in same)]
        for same in zip(*(study.claims for study in studies.values()), strict=True)
    ]
    return _table(["claim", *studies], rows)


def _effects_s(yard: Hump, wind_m_s: float = 5, angle_deg: float = 0) -> Mapping[tuple[int, ...], float]:
    """The plan of `intervals`, with another hump or another wind."""
    scenario = Scenario(hump=yard, replicas=Intervals().replicas)
    plan, trials = Intervals().plan(scenario), []
    for point in plan.points:
        levels: dict[str, Any] = dict(zip(FACTORS, point, strict=True))
        levels |= {"wind": wind_m_s if levels["wind"] else 0, "wind-angle": angle_deg}
        trials.append(trial((scenario_at(scenario, levels), Intervals().runs)))
    fit = regress(plan.coded, plan.terms, quantiles_s(trials))
    return dict(zip(plan.terms, fit.coefficients[:, 0], strict=True))


def interval_causes() -> str:
    def runners(mass_t: float, resistance_n_kn: float) -> Hump:
        return REFERENCE.replace(
            assumptions={"very_bad": {"mass_t": mass_t, "resistance_n_kn": resistance_n_kn}}
        )

    spread = [
        one.replace(from_m=one.from_m + more_m, section_from_m=one.section_from_m + more_m)
        for one, more_m in zip(REFERENCE.switches, (0, 0, 0, 34, 68), strict=True)
    ]
    tried = {
        "published": published.INTERVAL_S,
        "reference hump": _effects_s(REFERENCE),
        "head wind of 2 m/s, not 5": _effects_s(REFERENCE, wind_m_s=2),
        "cross wind of 5 m/s": _effects_s(REFERENCE, angle_deg=90),
        "runners of 80 t, not 22": _effects_s(runners(80, 4.5)),
        "runners with w0 of 9, not 4.5": _effects_s(runners(22, 9)),
        "switches 3 to 5 are 58 m apart, not 24": _effects_s(REFERENCE.replace(switches=spread)),
    }
    rows = []
    for name, effect in tried.items():
        found = [effect.get(term) for term in ((5,), (2,), (3,), (4,), (3, 4))]
        found.append(2 * (effect[4,] - effect[3, 4]))
        rows.append([name, *("none" if value is None else number(value, spec=".2f") for value in found)])
    return _table(["set-up", "wind x6", "category x3", "x4", "x5", "x4x5", "σ2 from 3 to 5, at σ1 = 3"], rows)


def flow_causes(flows: Mapping[str, Study]) -> str:
    """A column for each flow, planned for switches only."""
    rows = []
    for same in zip(*(flow.coefficients for flow in flows.values()), strict=True):
        method, indicator = same[0].term.split(".")
        if method == "switches_only" and same[0].published is not None:
            ours = [say(Found(one.ours, one.low, one.high).text) for one in same]
            rows.append([say(Text(f"study_flow.{indicator}")), f"{same[0].published:g}", *ours])
    return _table(["switches only", "published", *flows], rows)


def _windows_m(yard: Hump) -> list[str]:
    """The range of the mean window over D_st1: where position 3 controls every replica, and in all of it."""
    scenario = Scenario(hump=yard)
    series, grid = Series.of(scenario), np.meshgrid(np.linspace(0, 1, 13), np.linspace(0, 1, 25))
    commands = aimed(series, regions_of(scenario)[0].modes(*grid))
    rolls = series.roll(commands[np.isfinite(commands[:, 2])])
    window_m = np.maximum(scenario.route.aim_point_m - rolls.stop_m, 0).mean(axis=1)
    share = rolls.share[:, 2]
    kinds = [((share > 0) & (share < 1)).all(axis=1), (share < 1).all(axis=1), np.isfinite(window_m)]
    return [f"{window_m[kind].min():.0f} to {window_m[kind].max():.0f}" for kind in kinds]


def windows() -> str:
    *upper, last = REFERENCE.retarders
    tried = {
        "reference hump": last,
        "no exit error on position 3": last.replace(exit_error_m_s=0),
        "position 3 of 3 m, not 1.35": last.replace(power_m=3),
    }
    rows = [[name, *_windows_m(REFERENCE.replace(retarders=[*upper, one]))] for name, one in tried.items()]
    return _table(["mean window, m", "all replicas controlled", "none at full power", "all of D_st1"], rows)


def tables() -> dict[str, str]:
    scatter, intervals = hump.run_study("speed-scatter"), hump.run_study("intervals")
    exact = REFERENCE.replace(retarders=[part.replace(exit_error_m_s=0) for part in REFERENCE.retarders])
    zones = {"reference hump": REFERENCE, "no exit errors": exact}
    flow = hump.run_study("retarder-intervals", trains=_TRAINS)
    small = hump.example_hump("small").replace(humping_speed_m_s=published.TRAIN_HUMPING_SPEED_M_S)
    single = {
        name: hump.run_study("retarder-intervals", Scenario(hump=yard), trains=_TRAINS, longest=1)
        for name, yard in {"single wagons": REFERENCE, "single wagons, small hump": small}.items()
    }
    return {
        "speed-scatter figures": figures(scatter),
        "speed-scatter claims": claims(
            {"10 runs": scatter, "40 runs": hump.run_study("speed-scatter", runs=40)}
        ),
        "five-zones claims": claims(
            {name: hump.run_study("five-zones", Scenario(hump=yard), runs=40) for name, yard in zones.items()}
        ),
        "intervals figures": figures(intervals),
        "intervals claims": claims({"verdict": intervals}),
        "intervals causes": interval_causes(),
        "retarder-intervals figures": figures(flow),
        "retarder-intervals causes": flow_causes(single),
        "retarder-intervals claims": claims({"mixed cuts": flow} | single),
        "windows": windows(),
    }


def place_of(name: str) -> re.Pattern[str]:
    """The table that follows the comment with its name."""
    return re.compile(rf"(?<=<!-- {name} -->\n\n)(\|.*\n)+")


if __name__ == "__main__":
    page = PAGE.read_text(encoding="utf-8")
    for name, table in tables().items():
        page, count = place_of(name).subn(table, page)
        if count != 1:
            raise SystemExit(f"{PAGE} needs one table under <!-- {name} -->")
    PAGE.write_text(page, encoding="utf-8")
