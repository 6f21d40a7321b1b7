import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hump
from hump import Cut, InputError, Mode, Scenario, Weather
from hump.kernels.quantiles import draw_bits
from hump.model.tables import SHAPES
from hump.rolling.draws import RandomFactors
from hump.rolling.series import Series
from hump.rolling.statistics import fit_normal, probability, students_reach

# The papers' table: mass range in t, then the mean and sd of basic resistance in N/kN.
PUBLISHED = {
    "L": (22, 28, 1.75, 0.67),
    "LS": (28, 44, 1.54, 0.59),
    "S": (44, 60, 1.39, 0.50),
    "ST": (60, 72, 1.25, 0.38),
    "T": (72, 91, 1.23, 0.35),
}


def drawn(cut, replicas=40_000):
    return Series.of(Scenario(cut=cut, replicas=replicas)).draws()


@pytest.mark.parametrize("category", PUBLISHED)
def test_categories_have_their_published_ranges_and_moments(category):
    low_t, high_t, mean, sd = PUBLISHED[category]
    draws = drawn(Cut(category=category))
    assert (draws.mass_t.min(), draws.mass_t.max()) == approx((low_t, high_t), abs=0.05)
    assert (draws.resistance_n_kn.mean(), draws.resistance_n_kn.std()) == approx((mean, sd), abs=0.015)


def test_every_factor_follows_its_law_into_the_far_tails():
    shares = np.array([1e-8, 1e-5, 0.003, 0.2, 0.5, 0.77, 0.999, 1 - 1e-6])
    rows = sum(part.size for part in drawn(Cut(), 1))
    draws = RandomFactors(hump.example_hump().route(), Cut().consist).at_quantiles(np.tile(shares, (rows, 1)))
    assert draws.mass_t[0] == approx(91 - stats.truncexpon(19 / 4, scale=4).isf(shares), abs=0.003)
    assert draws.resistance_n_kn[0] == approx(stats.gamma(12.46, scale=1 / 10.13).ppf(shares), abs=2e-4)
    assert draws.bend[0, 3] == approx(stats.erlang(8, scale=1 / 8).ppf(shares), abs=2e-4)
    assert draws.braking[1] == approx(stats.norm(1, 0.05).ppf(shares), abs=2e-4)
    assert draws.air == approx(stats.norm(1, 0.1).ppf(shares), abs=2e-4)
    assert draws.exit_error_m_s[2] == approx(stats.norm(0, 0.1).ppf(shares), abs=2e-4)


def test_a_stored_seed_keeps_its_meaning():
    # Each chunk has its own seed, and each factor a row of its bits, padded to 128: three of braking,
    # one of air, three of exit error, and then for each wagon its mass, its resistance and its bends.
    draws = Series.of(Scenario(cut=Cut(category="S", wagons=2), replicas=16_384 + 100, seed=7)).draws()
    each = 2 + draws.bend.shape[1]
    words = np.random.SFC64(np.random.SeedSequence(7, spawn_key=(1,))).random_raw((7 + 2 * each) * 64)
    shares = (words.view(np.uint32).reshape(-1, 128)[:, :100] + 0.5) / 2**32
    second, error_sd = shares[7 + each :], [[0.15], [0.15], [0.1]]
    assert draws.braking[:, 16_384:] == approx(stats.norm(1, 0.05).ppf(shares[:3]), abs=2e-4)
    assert draws.air[16_384:] == approx(stats.norm(1, 0.1).ppf(shares[3]), abs=2e-4)
    assert draws.exit_error_m_s[:, 16_384:] == approx(stats.norm(0, error_sd).ppf(shares[4:7]), abs=2e-4)
    assert draws.mass_t[:, 16_384:] == approx(44 + 16 * shares[[7, 7 + each]], abs=2e-4)
    assert stats.spearmanr(draws.resistance_n_kn[1, 16_384:], second[1]).statistic == approx(1)
    assert draws.bend[1, :, 16_384:] == approx(stats.erlang(8, scale=1 / 8).ppf(second[2:]), abs=2e-4)


def test_the_bits_are_numpys_own():
    bits, seed = np.zeros((3, 128), np.uint32), np.random.SeedSequence(7)
    draw_bits(np.random.SFC64(seed).state["state"]["state"], bits, np.array([2, 0, 1]))
    assert (bits[[2, 0, 1]].ravel() == np.random.SFC64(seed).random_raw(3 * 64).view(np.uint32)).all()


def test_factors_and_wagons_are_independent():
    factors = np.vstack([part.reshape(-1, 40_000) for part in drawn(Cut(wagons=2))])
    assert np.abs(np.corrcoef(factors) - np.eye(len(factors))).max() < 4.5 / np.sqrt(40_000)


@pytest.mark.parametrize("kind", SHAPES)
def test_the_nominal_roll_has_the_mean_mass(kind):
    series = Series.of(Scenario(cut=Cut(type=kind), replicas=40_000))
    assert series.nominal.draws().mass_t.item() == approx(series.draws().mass_t.mean(), abs=0.07)


def test_a_known_mass_fixes_the_category_and_is_not_drawn():
    draws = drawn(Cut(category="T", mass_t=28))
    assert set(draws.mass_t.ravel()) == {28}
    assert draws.resistance_n_kn.mean() == approx(PUBLISHED["L"][2], abs=0.015)


def test_assumed_scatter_can_be_switched_off():
    reference = hump.example_hump()
    route = reference.replace(assumptions={"air_sd": 0, "braking_sd": 0, "underload_mean_t": 0})
    draws = Series.of(Scenario(hump=route)).draws()
    assert {*draws.air, *draws.braking.ravel()} == {1}
    assert draws.mass_t == approx(91)


@pytest.mark.parametrize("compute", [hump.roll, hump.sweep])
def test_threads_change_no_number(compute):
    scenario = Scenario(
        replicas=70_000, mode=Mode(v1=5, v2=4), weather=Weather(wind_m_s=3, wind_angle_deg=40)
    )
    answers = []
    for count in (1, 3):
        with hump.threads(count):
            answers.append(compute(scenario).to_dict())
    assert answers[0] == answers[1]


def test_asking_for_more_points_changes_no_number():
    assert hump.roll(at=[200]).points[0] == hump.roll(at=[17.3, 200, 555]).points[1]


def test_another_seed_gives_other_replicas():
    assert hump.roll().window_m.mean != hump.roll(Scenario(seed=2)).window_m.mean


def test_a_series_in_which_every_replica_stalls_is_a_result():
    scenario = Scenario(cut=Cut(category="L"), mode=Mode(v1="full", v2="full"), at_m=300)
    found = hump.roll(scenario).to_dict()
    assert (found["counts"]["stalled"], found["admissible"]) == (598, False)
    assert found["points"][0] == {
        "at_m": 300,
        "speed_m_s": {"mean": 0, "sd": 0, "nominal": 0},
        "time_s": {"mean": None, "sd": None, "nominal": None},
        "stopped": 598,
    }


def test_a_cut_too_long_for_the_hump_is_refused_with_that_cause():
    # 369 m lie between position 3 and the aim point; 27 gondolas span 27 · 13.92 − 3.42 = 372 m.
    assert hump.roll(Scenario(cut=Cut(wagons=26))).counts["stalled"] == 0
    with pytest.raises(InputError, match=r"too long to leave position 3.*26 wagons"):
        Scenario(cut=Cut(wagons=27))


@pytest.mark.parametrize("count", [0, 1, 46, 598])
def test_confidence_intervals_match_scipy(count):
    assert probability(count, 598)[1:] == approx(tuple(stats.binomtest(count, 598).proportion_ci()), abs=1e-9)


def test_pearsons_test_rejects_normal_samples_at_about_its_level_and_skewed_ones_always():
    random = np.random.default_rng(1)
    p_values = np.array([fit_normal(random.normal(5, 2, 598)).p_value for _ in range(600)])
    assert (p_values < 0.05).mean() == approx(0.05, abs=0.025)
    assert fit_normal(random.gamma(2, 1, 598)).p_value < 1e-6


def test_pearsons_test_on_a_case_worked_by_hand():
    # 30 values give 7 bins of 6/7 from 0 to 6, with mean 3 and sd 1.6189. Their expected
    # counts, 2.8, 3.6, 5.5, 6.3, 5.5, 3.6 and 2.8, merge into five bins.
    fit = fit_normal(np.repeat(np.arange(7.0), [2, 4, 5, 8, 5, 4, 2]))
    edges = np.r_[-np.inf, np.arange(2, 6) * 6 / 7, np.inf]
    expected = 30 * np.diff(stats.norm(3, fit.sd).cdf(edges))
    assert fit.degrees_of_freedom == 2
    assert (fit.chi_squared, fit.p_value) == approx(tuple(stats.chisquare([6, 5, 8, 5, 6], expected, ddof=2)))


@pytest.mark.parametrize(("count", "printed_t"), [(4, 3.182), (9, 2.306), (25, 2.064)])
def test_a_means_interval_follows_the_two_sided_table_of_students_t(count, printed_t):
    assert students_reach(2.0, count) == pytest.approx(printed_t * 2.0 / count**0.5, rel=1e-3)
