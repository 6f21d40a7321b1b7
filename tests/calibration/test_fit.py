"""Known laws come back from logs that the plain solver makes."""

import io
import json
from itertools import islice

import numpy as np
import pytest
from pytest import approx
from scipy import integrate, stats

import hump
from hump.calibration.evidence import Evidence
from hump.calibration.likelihood import parameters_of, posterior, scores
from hump.model import example_hump
from hump.model.laws import Fitted
from hump.text import InputError, say
from tests.reference.logs import (
    BREEZES,
    EXIT_ERRORS_M_S,
    LAWS,
    as_csv,
    figures_of,
    generated_rows,
    true_figures,
    two_kinds,
)

pytestmark = pytest.mark.slow
REFERENCE, BRANCHED = example_hump(), example_hump("branched")
CUT = ("track", "type", "wagons", "mass_t")


def fitted(rows, yard=REFERENCE, **options):
    return hump.calibrate(io.StringIO(as_csv(rows)), yard, **options)


def only(rows, *columns):
    return [{key: row[key] for key in (*CUT, *columns)} for row in rows]


def said(result, lang="en"):
    return " ".join(say(note, lang) for note in result.notes())


@pytest.fixture(scope="module")
def yard_rows():
    return list(generated_rows(BRANCHED, 2000, seed=1, weathers=BREEZES))


def test_known_laws_come_back_from_2000_cuts_with_gaps_and_stops(yard_rows):
    assert sum(row["speed_at_470"] == 0 for row in yard_rows) > 200
    assert sum(row["entry_3"] == "" for row in yard_rows) > 100
    result = fitted(yard_rows, BRANCHED)
    found, true = figures_of(result)[:, 0], true_figures()
    assert found[:5] == approx(true[:5], rel=0.05)
    assert found[5:10] == approx(true[5:10], rel=0.15)
    assert found[10:] == approx(true[10:], rel=0.1)
    assert (result.warnings, result.is_gamma) == ([], True)
    check = result.to_dict()["check"]
    assert check["after"]["share_inside"]["value"] == approx(0.9, abs=0.02)
    assert check["before"]["share_inside"]["high"] < 0.88
    assert check["after"]["rms_error_m_s"] < check["before"]["rms_error_m_s"]


def test_intervals_cover_as_often_as_they_claim(yard_rows):
    """Of 112 intervals, a true 95 % gives 99 or more in all but 1 case of 500. The benchmarks have more."""
    rows = iter(yard_rows)
    figures = np.array([figures_of(fitted(islice(rows, 250), BRANCHED)) for _ in range(8)])
    (value, low, high), true = np.moveaxis(figures, -1, 0), true_figures()
    told = np.isfinite(low)
    assert told.mean() > 0.9
    assert ((low <= true) & (true <= high))[told].mean() >= 99 / 112
    errors = ((value - true) / (high - low) * 2 * 1.96)[told]
    assert errors.std() == approx(1, abs=0.22)  # so they are not too wide either


def test_a_cut_that_stopped_is_evidence():
    rows = generated_rows(REFERENCE, 300, seed=2, gaps=0, wagons=[1], categories=["L"])
    light = only(rows, "exit_3", "speed_at_470")
    moving = fitted([row for row in light if row["speed_at_470"]])
    whole, (mean, sd) = fitted(light).laws[0], LAWS["L"]
    assert whole.mean_n_kn.low < mean < whole.mean_n_kn.high and whole.sd_n_kn.low < sd < whole.sd_n_kn.high
    assert moving.laws[0].mean_n_kn.high < 0.9 * mean
    assert "No cut stopped" in said(moving)


def test_a_log_of_good_and_bad_runners_is_flagged_as_not_gamma():
    result = fitted(generated_rows(REFERENCE, 300, seed=1, draw=two_kinds, categories=["L"]))
    assert result.is_gamma is False and result.to_dict()["gamma"]["holds"] is False
    assert "do not follow a gamma law" in say(result.warnings[0])


def test_what_the_log_cannot_tell_stays_as_it_was(calm_rows):
    light, heavy = (
        [row for row in calm_rows if test(row["mass_t"])] for test in ((28.0).__ge__, (72.0).__lt__)
    )
    result = fitted(only([*light, *heavy[:10]], "exit_3", "speed_at_400", "speed_at_470"))  # past every bend
    found = json.loads(json.dumps(result.to_dict(), allow_nan=False))
    assert found["laws"][4]["mean_n_kn"] == {"value": approx(12.46 / 10.13), "low": None, "high": None}
    assert found["bend_factor"] == {"value": 1, "low": None, "high": None}
    assert found["exit_error_m_s"][2] == {"value": 0.1, "low": None, "high": None}
    assert {figure.key for figure in result.fitted_hump.fitted_figures} == {"L.mean_n_kn", "L.sd_n_kn"}
    assert result.fitted_hump.resistance_laws.T == (12.46, 10.13)
    assert "under 20 cuts" in said(result) and "Cannot tell the factor" in said(result)


def test_a_short_steep_stretch_tells_nothing_of_a_few_cuts(calm_rows):
    result = fitted(only(calm_rows[:130], "exit_1", "entry_2"), speed_error_m_s=0.2)
    assert result.fitted_hump == REFERENCE
    assert said(result).startswith("This log cannot tell any figure")


def test_impossible_rows_are_set_aside_and_change_nothing(calm_rows):
    sound = {"track": 1, "type": "gondola", "wagons": 1, "mass_t": 80, "entry_2": 5.5, "exit_2": 4.5}
    sound |= {"entry_3": 4.2, "exit_3": 2.5, "speed_at_400": 2.4, "speed_at_470": 2.25}
    faults = [
        ({"entry_3": 6.5, "exit_3": "", "speed_at_400": ""}, "gains more speed"),
        ({"speed_at_400": 1.0}, "no one resistance"),
        ({"speed_at_470": 0}, "must have rolled on"),
        ({"speed_at_400": 0}, "yet moves"),
        ({"exit_2": -4.5}, "from 0 to 15"),
        ({"exit_2": "ERR"}, "ERR"),
        ({"track": 99}, "99"),
    ]
    blank = dict.fromkeys(calm_rows[0], "")
    clean, dirty = (
        fitted(calm_rows[:200]),
        fitted([*calm_rows[:200], *(blank | sound | fault for fault, _ in faults)]),
    )
    assert [one.row for one in dirty.rows_set_aside] == list(range(202, 209))
    assert all(words in say(one.reason) for one, (_, words) in zip(dirty.rows_set_aside, faults, strict=True))
    assert figures_of(dirty) == approx(figures_of(clean), rel=2e-3)
    assert list(dirty.table("set_aside")["row"]) == list(range(202, 209))


def test_cuts_that_a_retarder_could_not_control_do_not_count_as_its_error():
    """Position 1 is too weak for the lowest commands, and the highest need no braking."""
    rows = list(generated_rows(REFERENCE, 300, seed=4, commands_m_s=([2.5, 4, 2], [7.5, 5, 3]), gaps=0))
    error = fitted(only(rows, "v1", "entry_1", "exit_1")).exit_error_m_s[0]
    assert error.low < EXIT_ERRORS_M_S[0] < error.high
    assert np.sqrt(np.mean([(row["exit_1"] - row["v1"]) ** 2 for row in rows])) > 1.3 * error.high


def test_commands_and_exits_alone_give_only_the_errors(calm_rows):
    result = fitted(only(calm_rows, "v3", "entry_3", "exit_3"))
    assert [figure.key for figure in result.fitted_hump.fitted_figures] == ["exit_error_3"]
    assert result.to_dict()["check"] is None
    with pytest.raises(InputError, match="nothing to fit"):
        fitted(only(calm_rows, "entry_3", "exit_3"))


def test_an_understated_error_of_the_readings_is_noticed():
    result = fitted(generated_rows(REFERENCE, 200, seed=1, error_m_s=0.12))
    assert "probably over 0.05 m/s" in said(result)
    assert len(result.rows_set_aside) <= 2


def test_slow_speeds_in_km_h_and_another_hump_are_told_apart(calm_rows):
    slow = only(calm_rows[:100], "exit_3", "speed_at_400")
    in_km_h = [row | {key: row[key] and 3.6 * row[key] for key in ("exit_3", "speed_at_400")} for row in slow]
    with pytest.raises(InputError, match="make sense as km/h"):
        fitted(in_km_h)
    uphill = REFERENCE.replace(profile=[*REFERENCE.profile[:9], {"from": 164, "gradient": -6}])
    with pytest.raises(InputError, match="do not suit this hump"):
        fitted(calm_rows[:100], uphill)


def test_a_second_fit_finds_the_same_and_keeps_what_it_cannot_tell(calm_rows):
    first = fitted(calm_rows[:200])
    earlier = REFERENCE.with_fitted(
        Fitted(source="March", bend_factor=2, L={"mean_n_kn": 3}, exit_error_1=0.3)
    )
    assert figures_of(fitted(calm_rows[:200], earlier, seed=9)) == approx(figures_of(first), rel=0.02)
    edited = earlier.replace(retarders=[row.replace(exit_error_m_s=0.25) for row in earlier.retarders])
    heavy = only([row for row in calm_rows if row["mass_t"] > 72], "exit_3", "speed_at_470")
    again = fitted(heavy, edited).fitted_hump
    assert (again.fitted.L.mean_n_kn, again.fitted.bend_factor, again.retarders) == (3, 2, edited.retarders)
    assert again.fitted.source.endswith("; March")


def test_progress_only_grows_and_the_fit_can_be_cancelled(calm_rows):
    shares = []
    fitted(calm_rows[:100], progress=hump.Progress(lambda share, _: shares.append(share)))
    assert np.diff(shares).min() > -1e-9 and shares[-1] > 0.95
    progress = hump.Progress(lambda share, _: share > 0.5 and progress.cancel())
    with pytest.raises(hump.Cancelled):
        fitted(calm_rows[:100], progress=progress)


@pytest.mark.parametrize("seed", range(12))
def test_the_likelihood_is_the_integral_and_the_scores_its_slopes(seed):
    """A cut of 1 to 10 wagons with two residuals, sharp or vague, and in every other case a stop."""
    random = np.random.default_rng(seed)
    wagons, sharpness, stopped = random.integers(1, 11), 10 ** random.uniform(-0.5, 1.5), seed % 2 == 1
    terms = sharpness * random.uniform([0, -1, -0.5, 0], [0, -0.5, 0, 0.05], (3, 4))
    terms[:, 0] = terms[:, 1:] @ [1.9, 1, 1.9] + random.normal(size=3)
    parts = (0, wagons, 2, terms[:2].T @ terms[:2], stopped, terms[2] * stopped, 0, terms[2], 1)
    evidence, parameters = Evidence(*(np.array([part]) for part in parts)), parameters_of(REFERENCE)

    def log_likelihood(parameters):
        mean, sd, f = *np.exp(parameters[[0, 5]]), parameters[10]
        w = np.linspace(1e-6, 12, 24_001)
        residuals = terms @ [np.ones_like(w), -w, -f * np.ones_like(w), -w * f]
        density = stats.gamma.pdf(w, wagons * (mean / sd) ** 2, scale=sd**2 / mean / wagons)
        density *= np.exp(-(residuals[:2] ** 2).sum(axis=0) / 2) * stats.norm.cdf(residuals[2]) ** stopped
        return np.log(integrate.simpson(density, x=w))

    given = posterior(evidence, parameters)
    assert given.log_likelihood[0] == approx(log_likelihood(parameters), abs=1e-4)
    for at in (0, 5, 10):
        step = 1e-5 * np.eye(11)[at]
        slope = (log_likelihood(parameters + step) - log_likelihood(parameters - step)) / 2e-5
        assert scores(evidence, parameters, given)[0, at] == approx(slope, rel=1e-3, abs=1e-3)
