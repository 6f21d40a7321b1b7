"""Sobol indices: each random factor's share in the variance of coupling speed, time at switch 5 and arrival.

The speed of those that arrive has no indices of its own: among them, the factors are not independent.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor

import numpy as np
from scipy.stats import qmc, sobol_indices

from hump.executors import map_tasks, task_progress
from hump.kernels.layout import Draws
from hump.model import Mode, Scenario
from hump.model.laws import Origin
from hump.modes.limits import commands_of
from hump.modes.region import regions_of
from hump.modes.roll import Roll, roll
from hump.results import Column, Table
from hump.rolling import draws
from hump.rolling.series import Series
from hump.studies.claims import Found
from hump.studies.places import timed_place
from hump.studies.regression import over_runs, run_seeds
from hump.studies.result import Coefficient, Study, rounded_columns
from hump.studies.settings import Sensitivity
from hump.text import Text
from hump.work import Progress

OUTPUTS, ORDERS = ("coupling", "time", "arrival"), ("first_order", "total")
_ARRIVAL, _TOTAL, _HIGH = 2, 1, 2  # places among the outputs, the orders, and an interval's three numbers
# Each factor's field of `Draws`, and its rows there. A factor drawn per wagon or per element counts as one.
FACTORS = {
    "mass": ("mass_t", slice(None)),
    "resistance": ("resistance_n_kn", slice(None)),
    "bend": ("bend", slice(None)),
    "air": ("air", slice(None)),
    "braking": ("braking", slice(None)),
    "exit_error_1": ("exit_error_m_s", slice(0, 1)),
    "exit_error_2": ("exit_error_m_s", slice(1, 2)),
    "exit_error_3": ("exit_error_m_s", slice(2, 3)),
}
_BLOCK, _NEGLIGIBLE, _CONSTANT_SD = 1024, 0.01, 1e-4


def grouped_indices(
    model: Callable[[np.ndarray], np.ndarray], groups: Sequence[Sequence[int]], samples: int, seed: int
) -> np.ndarray:
    """[first order or total, output, group] by Saltelli's scheme; NaN for a constant or missing output.

    `model` turns uniform inputs [input, sample] into [output, sample], and a group lists some of its inputs.
    """
    inputs = sum(map(len, groups))
    sequence, blocks = qmc.Sobol(2 * inputs, rng=seed), []
    for first in range(0, samples, _BLOCK):
        task_progress().step(first / samples)
        a, b = sequence.random(min(_BLOCK, samples)).T.reshape(2, inputs, -1)
        mixed = (np.where(np.isin(np.arange(inputs), group)[:, None], b, a) for group in groups)
        blocks.append([model(a), model(b), *map(model, mixed)])
    values = np.concatenate(blocks, axis=-1, dtype=float)
    found = sobol_indices(func={"f_A": values[0], "f_B": values[1], "f_AB": values[2:]}, n=samples)
    indices = np.reshape([found.first_order, found.total_order], (2, -1, len(groups)))
    varies = np.isfinite(values).all(axis=(0, 2)) & (values[0].std(axis=-1) > _CONSTANT_SD)
    return np.where(varies[:, None], indices, np.nan)


def measure(task: tuple[Scenario, np.ndarray, int]) -> np.ndarray:
    scenario, commands_m_s, samples = task
    route, consist = scenario.route, scenario.cut.consist
    series = Series(route, consist, scenario.weather, 1, 0)
    at_m = [route.aim_point_m, timed_place(route).at_m]
    rows, count = {}, 0  # which inputs make each field of the draws
    for name, part in zip(Draws._fields, draws.nominal(route, consist), strict=True):
        rows[name] = range(count, count + part.size)
        count += part.size

    def model(shares: np.ndarray) -> np.ndarray:
        rolls = series.with_draws(series.factors.at_quantiles(shares)).roll(commands_m_s, at_m)
        return np.array([rolls.speed_m_s[0, 0], rolls.time_s[0, 1], np.isfinite(rolls.time_s[0, 0])])

    groups = [rows[name][part] for name, part in FACTORS.values()]
    return grouped_indices(model, groups, samples, scenario.seed)


def _rolled(scenario: Scenario) -> tuple[Roll, list[Text]]:
    """The scenario's mode; but if none was chosen and rolling free breaks a limit, the middle of D_st."""
    rolled = roll(scenario)
    if rolled.admissible is not False:
        return rolled, []
    upper = scenario.route.upper_positions
    if upper and scenario.mode == Mode() and (region := regions_of(scenario)[0]).exists:
        middle_m_s = region.modes(np.array(0.5), np.array(0.5)).round(2).tolist()
        mode = Mode(**{f"v{number}": middle_m_s[number - 1] for number in upper})
        return roll(scenario.replace(mode=mode)), [Text("study_sobol.middle_mode")]
    return rolled, rolled.notes()[:1]


def study(scenario: Scenario, options: Sensitivity, executor: Executor | None, progress: Progress) -> Study:
    (rolled, warnings), place = _rolled(scenario), timed_place(scenario.route)
    absent = [f"exit_error_{number}" for number in (1, 2) if number not in scenario.route.positions]
    factors = [name for name in FACTORS if name not in absent]
    commands = commands_of(rolled.series, rolled.scenario.mode)
    tasks = [
        (scenario.replace(seed=seed), commands, options.samples)
        for seed in run_seeds(scenario.seed, options.runs)
    ]
    # [run, order, output, factor]
    indices = np.array(map_tasks(measure, tasks, executor, progress))[..., np.isin(list(FACTORS), factors)]
    found = over_runs(indices).clip(0, 1)  # an index is a share of the variance
    some_stop = rolled.arriving.share.value < 1
    names = [
        Text("study_sobol.coupling_with_zeros" if some_stop else "study_sobol.coupling"),
        Text("study_sobol.time", place=place.name),
        Text("study_sobol.arrival"),
    ]
    arrival_varies = some_stop and np.isfinite(found[:, :, _ARRIVAL]).all()
    shown = 3 if arrival_varies else 2  # of the outputs
    origins = _origins(scenario)
    if some_stop:
        warnings.append(_arrival(rolled))
    warnings += place.warnings() + _negligible(factors, origins, found[_HIGH, _TOTAL, :shown])
    coupling, time, arrival = (_leader(name, factors, indices[:, _TOTAL, q]) for q, name in enumerate(names))
    tables = [_table(output, names[q], found[:, :, q], factors, origins) for q, output in enumerate(OUTPUTS)]
    return Study(
        scenario,
        name="sensitivity",
        options=options,
        verdict=Text("study_sobol.verdict", end=arrival if arrival_varies else coupling, time=time),
        method=Text(
            "study_sobol.method", mode=_commands(rolled.mode), runs=options.runs, samples=options.samples
        ),
        coefficients=[
            Coefficient(f"{output}.{name}.{order}", _label(name), None, *found[:, o, q, f].tolist())
            for q, output in enumerate(OUTPUTS)
            for f, name in enumerate(factors)
            for o, order in enumerate(ORDERS)
        ],
        warnings=warnings,
        summary={
            "mode": rolled.mode,
            "switch": place.switch,
            "at_m": place.at_m,
            "arriving": rolled.arriving,
        },
        shown=tables[:shown],
        stored=tables[shown:],
    )


def _negligible(factors: Sequence[str], origins: dict[str, Origin], totals: np.ndarray) -> list[Text]:
    """The assumed scatters that hardly matter, from their total indices [output, factor] at the most."""
    idle = [
        _label(name)
        for name, largest in zip(factors, totals.max(axis=0), strict=True)
        if origins[name] == "assumed" and largest < _NEGLIGIBLE
    ]
    return [Text("study_sobol.negligible", factors=idle, percent=100 * _NEGLIGIBLE)] if idle else []


def _arrival(rolled: Roll) -> Text:
    """How many replicas arrive, and how fast."""
    share, speed_m_s = rolled.arriving
    count = round(share.value * rolled.scenario.replicas)
    percent = Found(*share).times(100).text
    if count < 2:
        return Text("study_sobol.few_arrive", share=percent)
    speed = Found.of_mean(speed_m_s.mean, speed_m_s.sd, count).text
    return Text("study_sobol.arriving", share=percent, speed=speed)


def _origins(scenario: Scenario) -> dict[str, Origin]:
    """Of each factor's scatter. A fitted factor on switches and curves moves their mean, not their law."""
    cut, fitted = scenario.cut, scenario.hump.fitted
    origins: dict[str, Origin] = dict.fromkeys(FACTORS, "assumed")
    # The law of a heavy wagon's underload is published, but its mean is not.
    if cut.category != "T" or cut.mass_t is not None:
        origins["mass"] = "published"
    origins["resistance"] = "fitted" if fitted.law(cut.category).sd_n_kn else "published"
    for number, retarder in scenario.route.positions.items():
        if fitted.is_error_of(retarder):
            origins[f"exit_error_{number}"] = "fitted"
    return origins


def _label(factor: str) -> Text:
    return Text(f"study_sobol.{factor}")


def _commands(mode: Mode) -> list[Text]:
    given = enumerate((mode.v1, mode.v2, mode.v3), 1)
    return [
        Text("study_sobol.command", number=number, speed=speed)
        for number, speed in given
        if speed is not None
    ]


def _leader(output: Text, factors: Sequence[str], totals: np.ndarray) -> Text:
    """From the total indices [run, factor]. One factor leads only if the runs tell it from the next."""
    if np.isnan(totals).any():
        return Text("study_sobol.no_indices", output=output)
    second, first = np.argsort(totals.mean(axis=0))[-2:]
    names = {"output": output, "factor": _label(factors[first]), "next": _label(factors[second])}
    if not Found.over(totals[:, first] - totals[:, second]).above(0):
        return Text("study_sobol.two_leaders", **names)
    return Text("study_sobol.leader", **names, index=Found.over(totals[:, first]).within(0, 1).text)


def _table(
    name: str, output: Text, found: np.ndarray, factors: Sequence[str], origins: dict[str, Origin]
) -> Table:
    columns = [
        Column("factor", Text("studies.factor"), [*map(_label, factors)]),
        Column("origin", Text("study_sobol.origin"), [Text(f"laws.{origins[one]}") for one in factors]),
    ]
    for o, order in enumerate(ORDERS):
        columns += rounded_columns(order, Text(f"study_sobol.{order}"), found[:, o], ".3f")
    return Table(name, Text("study_sobol.indices", output=output), columns)
