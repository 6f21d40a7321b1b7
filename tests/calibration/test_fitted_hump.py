"""A hump's fitted figures reach every computation, and show their origin."""

import io

import numpy as np
import openpyxl
import pytest
from pytest import approx
from scipy import stats

import hump
from hump.figures.differences import input_differences
from hump.files.yard.hump_file import read_hump, write_hump
from hump.files.yard.summary import YardSummary
from hump.files.yard.workbook import yard_workbook
from hump.model import Cut, Hump, Mode, Scenario, Weather, example_hump
from hump.model.laws import Fitted
from hump.physics.plain_solver import Solver, replica_of
from hump.rolling import draws
from hump.rolling.series import FREE, Series
from hump.text import InputError, say

YARD = example_hump("branched")
FITTED = Fitted(source="March", bend_factor=1.5, exit_error_2=0.3, L={"mean_n_kn": 2.3, "sd_n_kn": 0.8})
OWN = YARD.with_fitted(FITTED)


def test_replicas_follow_the_fitted_law_and_other_categories_keep_their_draws():
    def drawn(yard, category):
        return Series.of(Scenario(hump=yard, cut=Cut(category=category), track=11, replicas=4000)).draws()

    before, after = drawn(YARD, "L"), drawn(OWN, "L")
    shares = stats.gamma(6.76, scale=1 / 3.86).cdf(before.resistance_n_kn)
    expected = stats.gamma((2.3 / 0.8) ** 2, scale=0.8**2 / 2.3).ppf(shares)
    assert after.resistance_n_kn == approx(expected, abs=2e-3)
    assert after.exit_error_m_s[1].std() == approx(0.3, rel=0.05)
    assert (drawn(OWN, "T").resistance_n_kn == drawn(YARD, "T").resistance_n_kn).all()


def test_both_solvers_roll_as_if_the_figures_had_been_typed_in():
    typed = YARD.replace(assumptions={"switch_resistance": 0.84, "curve_resistance": 0.345}).route(22)
    known = Cut(mass_t=25, resistance_n_kn=2.3).consist
    plain = Solver(typed, known, Weather(), [150]).roll(
        replica_of(draws.nominal(typed, known), 0), [FREE] * 3
    )
    scenario = Scenario(hump=OWN, cut=Cut(mass_t=25), track=22, mode=Mode(v3="free"), replicas=2)
    assert hump.roll(scenario, at=150).points[0].speed_m_s.nominal == approx(plain.speed_at(150), abs=2e-3)
    route, light = scenario.route, scenario.cut.consist
    own = Solver(route, light, Weather(), [150]).roll(replica_of(draws.nominal(route, light), 0), [FREE] * 3)
    assert own.speed_m_s == approx(plain.speed_m_s, abs=1e-4)


def test_format_1_is_written_out_in_format_2_or_refused():
    reference = example_hump()
    with pytest.raises(InputError, match=r"^fitted: .*format 2"):
        reference.replace(fitted=FITTED)
    yard = reference.with_fitted(FITTED)
    assert (yard.format, yard.tracks) == (2, 32)
    assert {yard.route(track).positions[2].exit_error_m_s for track in yard.track_numbers} == {0.3}
    more = [reference.switches[-1].replace(from_m=at_m + 6, section_from_m=at_m) for at_m in (400, 450)]
    with pytest.raises(InputError, match=r"64 tracks at most.*128"):
        reference.replace(switches=[*reference.switches, *more]).with_fitted(FITTED)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"L": {"mean_n_kn": 1, "sd_n_kn": 2}}, "fitted.L.sd_n_kn: .*over the mean"),
        ({"L": {"mean_n_kn": 0.5}}, "fitted.L.sd_n_kn: .*0.674 is over the mean"),
        ({"bend_factor": 0}, "fitted.bend_factor: .*0.1 to 5"),
        ({"M": {}}, "fitted.M: .*L, LS"),
    ],
)
def test_a_bad_figure_is_named(given, words):
    with pytest.raises(InputError, match=words):
        Hump(**YARD.to_dict(), fitted=given)


def test_files_without_fitted_figures_do_not_mention_them():
    assert "fitted" not in write_hump(YARD) and "fitted" not in YARD.to_dict()
    assert "fitted" not in openpyxl.load_workbook(io.BytesIO(yard_workbook(YARD))).sheetnames
    assert read_hump(write_hump(OWN)) == read_hump(yard_workbook(OWN, "uk")) == OWN


def test_an_edited_error_is_no_longer_called_fitted():
    def origins(yard):
        return {row["figure"]: row["origin"] for row in YardSummary(yard, 11).to_dict()["laws"]}

    fitted = {key for key, origin in origins(OWN).items() if origin == "fitted"}
    assert fitted == {"L.mean_n_kn", "L.sd_n_kn", "bend_factor", "exit_error_2"}
    assert (origins(YARD)["T.sd_n_kn"], origins(YARD)["bend_factor"]) == ("published", "assumed")
    edited = OWN.replace(retarders=[row.replace(exit_error_m_s=0.2) for row in OWN.retarders])
    assert "exit_error_2" not in origins(edited)


def test_a_comparison_sets_the_fitted_law_beside_the_published():
    frame = input_differences(Scenario(hump=YARD), Scenario(hump=OWN)).frame()
    row = frame[frame["input"].str.contains("mean resistance of category L")]
    assert np.ravel(row[["pinned", "present"]]).tolist() == [1.75, 2.3]


def test_a_study_names_the_origin():
    scenario = Scenario(hump=OWN, cut=Cut(category="L"), track=11, mode=Mode(v1=5.5, v2=5, v3=3))
    study = hump.run_study("sensitivity", scenario, runs=2, samples=256)
    assert list(study.table()["origin"]) == [
        *("published", "fitted", "assumed", "assumed", "assumed", "assumed", "fitted", "assumed")
    ]
    assert any("March" in say(note) for note in study.notes())


@pytest.mark.slow
def test_a_humping_and_the_design_check_take_the_factor_as_if_it_had_been_typed_in():
    small, train = example_hump("small"), hump.load_train(io.StringIO("track,mass_t\n1,25\n"))
    fitted = small.with_fitted(Fitted(bend_factor=2))
    plain = fitted.replace(fitted=Fitted())
    typed = plain.replace(assumptions={"switch_resistance": 1.12, "curve_resistance": 0.46})

    def found(yard):
        humped = hump.simulate_humping(train, Scenario(hump=yard), humpings=20)
        return humped.table("cuts").to_csv(), hump.check_design(yard).required_height_m

    own = found(fitted)
    assert own == found(typed)
    assert all(one != other for one, other in zip(own, found(plain), strict=True))
