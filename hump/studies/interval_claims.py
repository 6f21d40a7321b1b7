"""What the paper on switch intervals says in words [P], against our trials."""

from collections.abc import Mapping, Sequence

import numpy as np

from hump.rolling.statistics import CONFIDENCE
from hump.studies import published
from hump.studies.claims import NEAR, Claim, Found, all_hold, claim
from hump.studies.interval_trial import Trial
from hump.studies.regression import Regression

_SMALLEST_TERM_S = min(map(abs, published.INTERVAL_S.values()))
_SEARCH_S = 0.05  # a smaller gain of a nominal interval may come from the search for the best mode


def quantiles_s(trials: Sequence[Trial]) -> np.ndarray:
    """[run, case]"""
    return np.transpose([one.quantiles_s for one in trials])


def _nominal_s(trials: Sequence[Trial]) -> np.ndarray:
    return np.array([one.nominal_s for one in trials])


def claims_of(whole: Regression, trials: Mapping[str, Sequence[Trial]], switches: int) -> list[Claim]:
    """`whole` has every factor and pair; `switches` is how many the table `by_switches` crosses."""
    length, _, category, _, _, wind, temperature = effects = whole.by_run.T[1:8]
    rest = np.abs(effects[1:]).sum(axis=0)
    lead = Found.over(np.abs(length) - rest)
    weather = {"wind": Found.over(wind), "temperature": Found.over(temperature)}
    absent = (
        verdict
        for effect in weather.values()
        for verdict in (effect.below(_SMALLEST_TERM_S), effect.above(-_SMALLEST_TERM_S))
    )
    return [
        claim("length_leads", lead.above(0), length=Found.over(length), rest=Found.over(rest)),
        _of_wagons(trials["by_wagons"]),
        *_of_weight(Found.over(2 * category), trials["by_mass"]),
        *_of_switches(trials["by_switches"], switches),
        _of_losses(trials["points"]),
        _of_type(trials["by_type"]),
        claim("weather_absent", all_hold(absent), **weather, least=_SMALLEST_TERM_S),
    ]


def _of_wagons(trials: Sequence[Trial]) -> Claim:
    """By the least that one more wagon adds, to a light cut or to a heavy one."""
    runs = len(observed_s := quantiles_s(trials))
    steps_s = np.diff(observed_s.reshape(runs, 2, -1)).reshape(runs, -1)
    step = Found.over(steps_s[:, steps_s.mean(axis=0).argmin()])
    return claim("grows_with_wagons", step.above(0), step=step)


def _of_weight(gain: Found, by_mass: Sequence[Trial]) -> list[Claim]:
    """The paper gives two causes: a heavy cut can be steered better, and it is more predictable."""
    theirs_s = 2 * published.INTERVAL_S[2,]
    light, heavy = by_mass[::5], by_mass[4::5]  # the first and last of the five categories
    known_s = float(np.mean(_nominal_s(heavy) - _nominal_s(light)))
    light_s, heavy_s = ((_nominal_s(some) - quantiles_s(some)).mean(axis=1) for some in (light, heavy))
    return [
        claim("heavy_is_better", gain.near(theirs_s), gain=gain, theirs=theirs_s),
        claim("heavy_when_known", known_s > _SEARCH_S, gain=known_s, least=_SEARCH_S),
        claim(
            "heavy_loses_less",
            Found.over(light_s - heavy_s).above(0),
            light=Found.over(light_s),
            heavy=Found.over(heavy_s),
        ),
    ]


def _of_switches(trials: Sequence[Trial], switches: int) -> list[Claim]:
    """On the paper's own range, which is the last three switches: the mode changes little on the first."""
    first = max(switches - 3, 0)
    observed_s = quantiles_s(trials).reshape(-1, switches, switches)[:, first:, first:]  # [run, σ1, σ2]
    losses_s = _nominal_s(trials).reshape(switches, switches)[first:, first:] - observed_s
    early, late = np.triu_indices(switches - first, 1)
    order = Found.over((observed_s[:, late, early] - observed_s[:, early, late]).mean(axis=1))
    ahead, behind = (Found.over(observed_s[:, *far] - observed_s[:, 0, 0]) for far in ((-1, 0), (0, -1)))
    growth = Found.over(losses_s[:, -1, -1] - losses_s[:, 0, 0])
    return [
        claim("switch_order", order.above(0), gain=order),
        claim("grows_with_distance", all_hold([ahead.above(0), behind.above(0)]), ahead=ahead, behind=behind),
        claim("last_switches_lose", growth.above(0), growth=growth),
    ]


def _of_losses(trials: Sequence[Trial]) -> Claim:
    gammas = [one.gamma for one in trials if np.isfinite(one.gamma.negative_share)]
    passed = sum(one.negative_share <= 1 - CONFIDENCE and one.p_value >= 1 - CONFIDENCE for one in gammas)
    share = Found.percent(passed, len(gammas))
    return claim("gamma_loss", share.above(50), share=share, points=len(gammas))


def _of_type(trials: Sequence[Trial]) -> Claim:
    """The trials are a gondola, a tank, and a tank of a gondola's length."""
    gondola_s, tank_s, long_tank_s = quantiles_s(trials).T
    own, equal = gondola_s - tank_s, gondola_s - long_tank_s
    holds = Found.over(NEAR * np.abs(own) - np.abs(equal)).above(0)
    return claim("type_is_length", holds, own=Found.over(own), equal=Found.over(equal))
