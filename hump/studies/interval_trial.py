"""One point of the experiment on switch intervals [P]: a reference roll, and replicas steered after it."""

from typing import NamedTuple

import numpy as np
from scipy import stats

from hump.executors import task_progress
from hump.model import Scenario
from hump.modes.limits import aimed
from hump.modes.region import find_region
from hump.rolling import draws
from hump.rolling.series import FREE, Series
from hump.studies.regression import run_seeds
from hump.trains.trio import Trio

QUANTILE = 0.05
_SETTLED_M_S, _MOST_PASSES = 1e-4, 20
_GAMMA_BINS = 10


class GammaFit(NamedTuple):
    """Of the nominal interval less the observed one. A gamma law has no place for the negative share."""

    negative_share: float
    shape: float = np.nan
    scale_s: float = np.nan
    p_value: float = np.nan  # Pearson's test, on bins of equal probability


class Trial(NamedTuple):
    has_region: bool  # without one the cut rolls unbraked
    commands_m_s: np.ndarray
    nominal_s: float
    quantiles_s: np.ndarray  # [run]; NaN where stalls leave none
    gamma: GammaFit  # of the first run, ...
    histogram: tuple[np.ndarray, np.ndarray]  # ... and that run's counts and edges


def fit_gamma(losses_s: np.ndarray) -> GammaFit:
    positive = losses_s[losses_s > 0]
    negative_share = 1 - len(positive) / len(losses_s) if len(losses_s) else np.nan
    bins = min(_GAMMA_BINS, len(positive) // 5)
    if bins < 4 or np.ptp(positive) < 1e-4:
        return GammaFit(negative_share)
    shape, _, scale_s = stats.gamma.fit(positive, floc=0)
    counts, _ = np.histogram(stats.gamma.cdf(positive, shape, scale=scale_s), bins, (0, 1))
    return GammaFit(
        negative_share, float(shape), float(scale_s), float(stats.chisquare(counts, ddof=2).pvalue)
    )


def steered(series: Series, commands_m_s: np.ndarray) -> tuple[Series, np.ndarray]:
    """Replicas with only mass and w0 random, each commanded v*_exit + v*_entry − v_entry; and the v*_exit."""
    reference = series.nominal.roll(commands_m_s, [*series.entry_m, *series.exit_m]).speed_m_s[0]
    entry_m_s, exit_m_s = reference[:3], reference[3:, 0]
    drawn, means = series.draws(), draws.nominal(series.route, series.consist, series.replicas)
    given = means._replace(mass_t=drawn.mass_t, resistance_n_kn=drawn.resistance_n_kn)
    # A replica's own command enters as its exit error. Each pass settles the entry to one more position;
    # a cut that is in two positions at once takes a few more.
    for _ in range(_MOST_PASSES):
        own = series.with_draws(given)
        shift_m_s = entry_m_s - own.roll(exit_m_s, series.entry_m).speed_m_s[0]
        if np.abs(shift_m_s - given.exit_error_m_s).max() < _SETTLED_M_S:
            break
        given = given._replace(exit_error_m_s=shift_m_s)
    return own, exit_m_s


def trial(task: tuple[Scenario, int]) -> Trial:
    scenario, runs = task
    series = Series(scenario.route, scenario.cut.consist, scenario.weather, scenario.replicas, scenario.seed)
    trio, region = Trio(series.nominal, scenario), find_region(series.nominal)
    on_switch = np.array([element.kind == "switch" for _, element in trio.elements])
    trio.controlled &= on_switch  # the paper's objective leaves the retarders out
    commands = aimed(series.nominal, trio.best(region) if region.exists else np.array([FREE, FREE]))[0]

    def smaller_s(rolled: Series, commands_m_s: np.ndarray) -> np.ndarray:
        return trio.intervals_s(rolled.roll(commands_m_s, trio.at_m).time_s)[0, on_switch].min(axis=0)

    nominal_s, quantiles_s = float(smaller_s(series.nominal, commands)[0]), []
    for run, seed in enumerate(run_seeds(scenario.seed, runs)):
        task_progress().step(run / runs)
        observed_s = smaller_s(*steered(series.fresh(series.replicas, [seed]), commands))
        with np.errstate(invalid="ignore"):
            quantiles_s.append(np.quantile(observed_s, QUANTILE))
            if not run:
                losses_s = (nominal_s - observed_s)[np.isfinite(nominal_s - observed_s)]
    return Trial(
        region.exists,
        commands,
        nominal_s if np.isfinite(nominal_s) else np.nan,
        np.where(np.isfinite(quantiles_s), quantiles_s, np.nan),
        fit_gamma(losses_s),
        np.histogram(losses_s, 14),
    )
