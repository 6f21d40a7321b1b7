"""A study's intervals hold the truth as often as they say, and its verdicts and digits keep within them."""

import json

import numpy as np
import pytest

import hump
from hump import Cut, Mode, Scenario
from hump.cli.printing import table_text
from hump.studies import published, report
from hump.studies.claims import Claim, Found, all_hold
from hump.studies.flow import risk_over_trains
from hump.studies.interval_trial import trial
from hump.studies.precision import rounded
from hump.studies.regression import over_runs, regress, share_over_runs, with_unseen_events
from hump.studies.result import Coefficient, estimates_table
from hump.studies.retarder_intervals import Planned, _claims, over_trains
from hump.studies.sensitivity import grouped_indices
from hump.text import Text, number
from tests.studies.test_beyond import ishigami


def coverage(found, truth):
    """From [trial, value or low or high, ...]."""
    _, low, high = np.moveaxis(found, 1, 0)
    return np.mean((low <= truth) & (truth <= high))


@pytest.mark.parametrize(
    ("theirs", "low", "high", "agreement"),
    [
        (1.05, 0.9, 1.1, "inside"),
        (1.15, 0.9, 1.1, "near"),
        (1.3, 0.9, 1.1, "undecided"),
        (1.5, 0.9, 1.1, "sign"),
        (-1, 0.9, 1.1, "differs"),
        (15.73, -8.3, 126, "undecided"),
        (None, 0.9, 1.1, None),
    ],
)
def test_a_figure_agrees_only_if_its_whole_interval_does(theirs, low, high, agreement):
    assert Coefficient("x1", "", theirs, (low + high) / 2, low, high).agreement == agreement


def test_the_wagon_count_alone_does_not_agree_with_the_paper():
    def verdict(kept):
        ours = {term: theirs * (term in kept) for term, theirs in published.INTERVAL_S.items()}
        figures = [
            Coefficient("", "", published.INTERVAL_S[t], v, v - 0.01, v + 0.01) for t, v in ours.items()
        ]
        return report.compare(figures, [])[0]

    assert (verdict([(), (0,)]), verdict(published.INTERVAL_S)) == (False, True)


def test_three_verdicts():
    assert [Found(2, 1, 3).above(limit) for limit in (0, 2, 4)] == [True, None, False]
    assert [Found(2, 1, 3).below(limit) for limit in (0, 2, 4)] == [False, None, True]
    assert [all_hold([True, other]) for other in (True, None, False)] == [True, None, False]


def test_a_test_of_our_own_is_not_counted_for_the_paper():
    claims = [Claim("y_is_speed", False, Text("study_claim.no_data")), Claim("time_normal", True, "")]
    assert report.compare([], claims)[0] is True
    assert [one.record()["source"] for one in claims] == ["ours", "paper"]


@pytest.mark.parametrize(
    ("trains", "before_s", "after_s", "verdicts"),
    [
        (4, 5, 5, [None, None]),  # 8 intervals cannot rule out 6 % of short ones, and 80 can
        (40, 5, 5, [False, None]),
        (4, 1, 5, [True, True]),
        (4, 1, 1, [True, False]),
    ],
)
def test_to_see_no_failure_in_a_few_trains_shows_nothing(trains, before_s, after_s, verdicts):
    elements = np.array(["retarder 2", "retarder 2", "switch 3"])
    before, after = ([Planned(elements, np.array([s, 6, 7.0]), 0, 0)] * trains for s in (before_s, after_s))
    assert [one.holds for one in _claims(before, after)[:2]] == verdicts


@pytest.mark.parametrize(
    ("found", "shown"),
    [
        ((58.83, -8.31, 125.97), "59 -8 126"),
        ((0.07452, 0.0736, 0.0755), "0.0745 0.0736 0.0755"),
        ((-0.495, -2.2, 1.2), "0 -2 1"),
        ((2, 2, 2), "2.00 2.00 2.00"),
    ],
)
def test_digits_end_where_the_interval_does(found, shown):
    assert " ".join(number(value, spec=".2f") for value in rounded(found)) == shown
    table = estimates_table("t", "", [Coefficient("x", "x", None, *found)], ".2f")
    assert table_text(table, "en").split()[-3:] == shown.split()
    assert json.loads(json.dumps(rounded(found))) == list(found) == table.frame().iloc[0, 1:].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("name", ["speed-scatter", "five-zones"])
def test_the_intervals_of_a_study_cover_a_long_series(name):
    def found(**given):
        result = hump.run_study(name, Scenario(**given), runs=4)
        records = result.summary.get("plateaus") or [one.record() for one in result.coefficients]
        return [[one[key] for one in records] for key in ("ours", "low", "high")]

    truth = found(seed=99, replicas=10_000)[0]
    assert 0.88 <= coverage([found(seed=seed, replicas=200) for seed in range(20)], truth) < 1


@pytest.mark.slow
def test_the_interval_of_a_quantile_of_300_replicas_covers_that_of_a_long_series():
    scenario = Scenario(cut=Cut(category="L"), switches=(3, 5), replicas=300)
    truth = trial((scenario.replace(replicas=50_000, seed=99), 2)).quantiles_s.mean()
    assert 0.88 <= coverage([*map(over_runs, trial((scenario, 500)).quantiles_s.reshape(-1, 5))], truth) < 1


@pytest.mark.slow
@pytest.mark.parametrize("response", ["arriving-mean", "p-arrival"])
def test_the_intervals_of_a_custom_plan_cover_a_long_series(response):
    def found(**given):
        scenario = Scenario(mode=Mode(v1=5, v2=4), **given)
        factors = {"v3": [1.7, 2.2], "wind": [0, 2]}
        result = hump.run_study("custom", scenario, factors=factors, response=response, runs=3)
        points = [result.column("points", f"response{end}") for end in ("", "_low", "_high")]
        return np.hstack([np.transpose([one[3:] for one in result.coefficients]), points])

    truth = found(seed=99, replicas=20_000)[0]
    assert coverage([found(seed=seed, replicas=300) for seed in range(25)], truth) >= 0.88


@pytest.mark.parametrize("share", [0.0005, 0.005, 0.05])
def test_the_effect_on_a_rare_event_is_covered(share):
    counts = np.random.default_rng(1).binomial(200, [0, share], (300, 3, 2))
    fits = [regress([[-1], [1]], [(), (0,)], runs / 200) for runs in counts]
    assert coverage([with_unseen_events(fit.coefficients, 600).T for fit in fits], share / 2) >= 0.94


def test_the_interval_of_a_mean_speed_covers_it():
    speeds_m_s = np.random.default_rng(1).gamma(6, 0.17, (1000, 30))
    found = [Found.of_mean(some.mean(), some.std(ddof=1), len(some)) for some in speeds_m_s]
    assert coverage(found, 6 * 0.17) == pytest.approx(0.95, abs=0.02)


def test_a_figure_with_an_open_end_shows_three_digits():
    assert number(rounded((612.345, 480, np.nan))[0], spec=".2f") == "612"


@pytest.mark.slow
def test_the_intervals_of_sobol_indices_cover_the_closed_form():
    runs = np.array([grouped_indices(ishigami, [[0], [1], [2]], 256, seed)[:, 0] for seed in range(200)])
    truth = [[0.3139, 0.4424, 0], [0.5576, 0.4424, 0.2437]]
    assert 0.9 <= coverage([over_runs(five) for five in runs.reshape(-1, 5, 2, 3)], truth) < 1


@pytest.mark.parametrize("share", [0.0005, 0.02, 0.5])
def test_the_interval_of_a_share_covers_it_even_if_the_event_is_rarely_seen(share):
    counts = np.random.default_rng(1).binomial(100, share, (400, 3))
    assert coverage([share_over_runs(runs / 100, 300) for runs in counts], share) >= 0.94


def test_the_interval_over_a_few_trains_covers_a_skewed_extreme():
    # As skewed as the largest interval on switches is: lognormal, with a sigma of 0.4.
    largest_s = np.random.default_rng(1).lognormal(3, 0.4, (300, 4, 1))
    flows = [[Planned(np.array(["switch 1"]), one, 0, 0) for one in flow] for flow in largest_s]
    assert coverage([over_trains("largest_on_switches_s", flow) for flow in flows], np.exp(3.08)) >= 0.95


@pytest.mark.parametrize("trains", [2, 5, 40])
@pytest.mark.parametrize("risk", [0.0001, 0.003, 0.05])
def test_the_interval_of_a_flows_risk_covers_it_though_rare_pairs_carry_it(trains, risk):
    # Of 36 random trains at 2.2 m/s, one had over four fifths of the non-separations. This is as uneven.
    pairs = np.random.default_rng(1).beta(risk * 10, (1 - risk) * 10, (300, trains, 19))
    assert coverage([risk_over_trains(flow.sum(axis=1), 19) for flow in pairs], risk) >= 0.95
