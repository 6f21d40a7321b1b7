"""The papers' studies. "Separate solver" is a plain integration of the same model on the reference hump."""

from functools import cache

import numpy as np
import pytest

import hump
from benchmarks import validation
from hump import Cut, Scenario
from hump.rolling.series import Series
from hump.studies.five_zones import detachment_m
from hump.studies.interval_trial import fit_gamma, steered
from hump.studies.retarder_intervals import Planned

REFERENCE = hump.example_hump()


@cache
def study(name, **options):
    return hump.run_study(name, **options)


def ours(result):
    return {one.term: one.ours for one in result.coefficients}


def holds(result):
    return {claim.key: claim.holds for claim in result.claims}


def test_speed_scatter_is_as_far_from_the_paper_as_the_separate_solver():
    result = study("speed-scatter")
    assert result.summary["rms_difference"] == pytest.approx(0.025, abs=0.002)
    # The first three points are one L gondola, as in expected-series.csv.
    assert result.column("points", "speed_sd_m_s")[:3] == pytest.approx([0.037, 0.152, 0.294], rel=0.04)
    assert result.column("points", "time_sd_s")[:3] == pytest.approx([0.087, 0.414, 1.198], rel=0.06)
    assert result.column("points", "published_m_s")[-1] == pytest.approx(0.095)  # the coefficients' sum


def test_the_verdict_follows_the_data():
    scattered = REFERENCE.replace(assumptions={"air_sd": 0.5, "bend_erlang_order": 1})
    other = hump.run_study("speed-scatter", Scenario(hump=scattered))
    assert [one.coefficients[2].agreement for one in (study("speed-scatter"), other)] == ["near", "sign"]
    assert "only in part" in str(study("speed-scatter").verdict)


def test_five_zones_has_the_separate_solvers_plateaus_and_range():
    result = study("five-zones")
    plateaus = {one["term"]: one["ours"] for one in result.summary["plateaus"]}
    assert (plateaus["zone_1_entry_m_s"], plateaus["zone_5_entry_m_s"]) == pytest.approx(
        (4.47, 7.26), abs=0.015
    )
    assert result.summary["zones"][2] == pytest.approx((3, 4.5, 6.5), abs=0.15)
    a0, a1, a2 = ours(result).values()
    rows = result.table("points").query("zone == 3")
    law_s = 1 / (a0 + a1 * rows.command_m_s + a2 * rows.command_m_s**2)
    assert law_s.to_numpy() == pytest.approx(rows.time_sd_s.to_numpy(), rel=0.01)


def test_without_exit_errors_every_claim_on_the_zones_holds():
    exact = REFERENCE.replace(retarders=[part.replace(exit_error_m_s=0) for part in REFERENCE.retarders])
    assert list(holds(hump.run_study("five-zones", Scenario(hump=exact), runs=5)).values()) == [True] * 7


@pytest.mark.parametrize(("resistance_n_kn", "expected_m"), [(1, 0.65), (4, 1.85), (9, 2.5)])
def test_a_gondola_detaches_where_its_mean_gradient_first_exceeds_its_resistance(resistance_n_kn, expected_m):
    # Axles at 0, 1.85, 8.65 and 10.5 m: the mean gradient is 2.5 ‰ from 0.65 m, 8 from 1.85, 11 from 2.5.
    series = Series.of(Scenario(cut=Cut(mass_t=85, resistance_n_kn=resistance_n_kn), replicas=5))
    (found_m,) = series.over_chunks(lambda chunk: detachment_m(chunk, 1.7))
    assert found_m == pytest.approx([expected_m] * 5)


@pytest.mark.parametrize("wagons", [1, 5])
def test_steered_replicas_leave_as_much_slower_as_they_entered_faster(wagons):
    series = Series.of(Scenario(cut=Cut(category="L", wagons=wagons), replicas=100))
    own, commands = steered(series, np.array([5.0, 4.5, 2.0]))
    marks_m = [*series.entry_m[:2], *series.exit_m[:2]]
    rolled, nominal = own.roll(commands, marks_m), series.nominal.roll(commands, marks_m).speed_m_s[0]
    assert ((rolled.share[0, :2] > 0) & (rolled.share[0, :2] < 1)).all()
    entry_m_s, exit_m_s = (rolled.speed_m_s[0] - nominal).reshape(2, 2, -1)
    assert np.abs(entry_m_s).max(axis=1).min() > 0.01
    assert exit_m_s == pytest.approx(-entry_m_s, abs=2e-3)
    assert (own.draws().air == 1).all() and (own.draws().bend == 1).all()


def test_a_gamma_law_is_recovered_and_another_law_rejected():
    random = np.random.default_rng(1)
    fit = fit_gamma(random.gamma(2, 0.1, 5000))
    assert fit[:3] == pytest.approx((0, 2, 0.1), rel=0.06) and fit.p_value > 0.05
    fit = fit_gamma(random.uniform(-0.25, 1, 5000))
    assert fit.negative_share == pytest.approx(0.2, abs=0.02) and fit.p_value < 0.001


def test_intervals_matches_the_separate_solver():
    # Its search for the best mode is its own; a 15 × 15 grid in place of ours moves the constant by 0.09 s.
    expected = {
        "1": 6.62,
        "x1": 2.57,
        "x2": 0.39,
        "x3": 0.07,
        "x4": -0.02,
        "x5": -0.16,
        "x1x2": 0.18,
        "x4x5": -0.10,
    }
    found = ours(study("intervals", runs=2))
    assert found.pop("1") == pytest.approx(expected.pop("1"), abs=0.1)
    assert found == pytest.approx(expected, abs=0.05)


def test_intervals_states_its_aliases_and_spans_the_papers_graph():
    result = study("intervals", runs=2)
    assert "x3x5 = x6x7, x3x6 = x5x7, x3x7 = x5x6" in str(result.method)
    assert result.column("by_wagons", "quantile_s")[[0, 4]] == pytest.approx([4, 16], abs=0.6)
    assert (result.column("by_mass", "quantile_s") < result.column("by_mass", "nominal_s")).all()


def test_intervals_owns_up_to_what_the_separate_solver_also_misses():
    # It gives x3 0.07 for the paper's 0.24, and x5 - x4x5 below zero: a later second switch loses time.
    result = study("intervals", runs=2)
    assert result.agrees is False
    assert (holds(result)["heavy_is_better"], holds(result)["weather_absent"]) == (False, False)
    assert holds(result)["grows_with_distance"] is not True
    assert list(result.table("omitted_factors").term) == ["x6", "x7"]


def test_a_trains_indicators_by_hand():
    elements = np.array(["retarder 1", "retarder 2", "retarder 2", "switch 3", "switch 1"])
    train = Planned(elements, np.array([5, 1, 9, 3, 7.0]), 0.25, 0)
    assert train.indicators() == pytest.approx([1, 9, 3, 7, 5, 0.4, 0.5, 0.25])


def test_the_flow_is_what_plan_train_gives_for_each_train():
    table = study("retarder-intervals", trains=2, cuts=5).table("trains")
    assert list(table.method.unique()) == ["switches only", "with retarders", "exact", "least risk"]
    row = table[table.method == "exact"].iloc[1]
    train = hump.random_train(REFERENCE, row.seed, cuts=5)
    plan = hump.plan_train(train, Scenario(seed=row.seed), method="exact")
    assert row[["smallest_on_retarders_s", "smallest_on_switches_s"]].min() == plan.smallest_interval_s


def test_the_validation_page_is_up_to_date():
    def figures(table):
        return [float(line.split(" | ")[2]) for line in table.splitlines()[2:]]

    page = validation.PAGE.read_text(encoding="utf-8")
    written = validation.place_of("speed-scatter figures").search(page)[0]
    assert figures(written) == pytest.approx(figures(validation.figures(study("speed-scatter"))), abs=2e-4)


def test_the_window_is_constant_only_where_position_3_controls_every_replica():
    controlled, _, everywhere = (
        np.ptp([float(end) for end in ends.split(" to ")]) for ends in validation._windows_m(REFERENCE)
    )
    assert controlled <= 1 and everywhere > 20
