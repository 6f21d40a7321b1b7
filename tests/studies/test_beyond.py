"""The studies that go past the papers."""

import numpy as np
import pytest

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.studies.factors import FACTORS, RESPONSES, scenario_at
from hump.studies.flow import trains_of, trains_to_show
from hump.studies.humping_speed import Point, _doubt, highest_speed_m_s, point_of
from hump.studies.sensitivity import grouped_indices
from hump.studies.settings import Custom, Flow, HumpingSpeed

BRAKED = Scenario(mode=Mode(v1=6, v2=5.4))


def ours(result):
    return {one.term: one.ours for one in result.coefficients}


def ishigami(shares):
    x = np.pi * (2 * shares - 1)
    return np.array([np.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * np.sin(x[1]) ** 2, 0 * x[0]])


def test_sobol_indices_of_ishigamis_function():
    first, total = grouped_indices(ishigami, [[0], [1], [2]], 65_536, 1)
    assert first[0] == pytest.approx([0.3139, 0.4424, 0], abs=0.01)  # the closed form
    assert total[0] == pytest.approx([0.5576, 0.4424, 0.2437], abs=0.01)
    assert np.isnan(total[1]).all()


def test_a_group_of_inputs_takes_their_interaction_as_its_own():
    found = grouped_indices(ishigami, [[0, 2], [1]], 65_536, 1)[:, 0]
    assert found.ravel() == pytest.approx([0.5576, 0.4424] * 2, abs=0.01)


def test_what_cannot_act_has_no_index():
    known = Scenario(cut=Cut(mass_t=80), mode=Mode(v1=6, v2="free", v3="free"))
    found = ours(hump.run_study("sensitivity", known, runs=2, samples=256))
    for factor in ("mass", "exit_error_2", "exit_error_3"):
        assert found[f"coupling.{factor}.total"] == found[f"time.{factor}.total"] == 0
    assert found["time.exit_error_1.total"] > 0.1


def test_a_total_index_is_the_variance_that_goes_with_its_factor():
    # Time is nearly additive in the factors, so a series with w0 known loses just that share of the variance.
    long = BRAKED.replace(replicas=100_000)
    with_w0, without = (
        hump.roll(one, [214]).points[0].time_s.sd ** 2
        for one in (long, long.replace(cut=Cut(resistance_n_kn=1.23)))
    )
    found = ours(hump.run_study("sensitivity", BRAKED, runs=2))
    assert found["time.resistance.total"] == pytest.approx(1 - without / with_w0, abs=0.01)


def test_the_highest_speed_stops_at_the_first_that_fails():
    rows = [
        (1, 0, 0, 0.001),
        (2, 0.005, 0, 0.02),
        (3, 0.02, 0.005, 0.04),
        (4, 0.005, 0, 0.01),
        (5, 0.2, 0.1, 0.3),
    ]
    points = [Point(*row, 0, 0) for row in rows]
    assert highest_speed_m_s(points, 0.01) == (2, 1, 5)
    assert np.isnan(highest_speed_m_s(points[2:], 0.001)[:2]).all()


def test_a_risk_that_was_never_seen_still_has_a_bound():
    assert point_of(1, [(0, 0, False)] * 5, 10)[1:4] == pytest.approx((0, 0, 1 - 0.025 ** (1 / 50)))
    enough = trains_to_show(0.001, 19)
    assert [point_of(1, [(0, 0, False)] * count, 19).high <= 0.001 for count in (enough - 1, enough)] == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("risk", "low", "high", "unsafe", "said"),
    [
        (0, 0, 0.0005, 0, []),
        (0, 0, 0.0005, 2, ["unsafe"]),
        (0.0005, 0, 0.002, 0, ["none_shown"]),
        (0.002, 0, 0.005, 2, ["failure_not_shown"]),
        (0.01, 0.005, 0.02, 2, []),
    ],
)
def test_the_highest_speed_says_how_much_of_it_is_shown(risk, low, high, unsafe, said):
    point = Point(2, risk, low, high, 0, unsafe)
    warnings = _doubt(highest_speed_m_s([point], 0.001), point, HumpingSpeed())
    assert [one.key.removeprefix("study_speed.") for one in warnings] == said


def test_humping_speed_brackets_the_stated_risk():
    flow = {"trains": 2, "cuts": 5, "longest": 1}
    result = hump.run_study("humping-speed", speeds=[1.5, 3.5], risk=0.01, **flow)
    table, found = result.table(), ours(result)
    met = table.speed_m_s <= found["highest_speed_m_s"]
    assert (table.risk[met] <= 0.01).all() and table.risk[~met].iloc[0] > 0.01
    assert table.speed_m_s[~met].iloc[0] - found["highest_speed_m_s"] == pytest.approx(0.25)
    wagons = [wagon for train in trains_of(Scenario(), Flow(**flow)).values() for wagon in train.wagons]
    length_m = sum(Scenario().hump.assumptions.build(wagon.type).length_m for wagon in wagons)
    assert len(wagons) == 10
    assert found["wagons_per_h"] == pytest.approx(10 / (length_m / found["highest_speed_m_s"]) * 3600)


def test_each_run_of_a_custom_plan_is_a_roll_that_anyone_can_repeat():
    result = hump.run_study(
        "custom", BRAKED, factors={"wind": "0 4,5", "wagons": [2, 1]}, response="window-mean"
    )
    points, last = result.table("points"), result.table("runs").iloc[-1]
    assert points[["wind", "wagons"]].to_numpy().tolist() == [[0, 1], [0, 2], [4.5, 1], [4.5, 2]]
    same = BRAKED.replace(cut=Cut(wagons=2), weather=Weather(wind_m_s=4.5), seed=last.seed)
    assert last.response == hump.roll(same).window_m.mean
    assert ours(result)["x1"] == pytest.approx(points.response @ [-1, -1, 1, 1] / 4)


def test_the_groups_risk_is_that_of_hump_group():
    factors = {"humping-speed": [1.7, 2.6]}
    runs = hump.run_study("custom", BRAKED, factors=factors, response="p-non-separation", runs=2).table(
        "runs"
    )
    pairs = [one.value for one in hump.group(scenario_at(BRAKED, {"humping-speed": 2.6})).non_separation]
    assert 0 < max(pairs) <= runs.response[1] <= sum(pairs)


@pytest.mark.parametrize("factor", FACTORS)
def test_every_factor_changes_the_scenario(factor):
    options = Custom(factors={factor: FACTORS[factor].example})
    assert len(set(options.scenarios(BRAKED.replace(cut=Cut(mass_t=80))))) == len(FACTORS[factor].example)


@pytest.mark.parametrize("response", RESPONSES)
def test_every_response_answers_to_the_weather(response):
    scenario = Scenario(cut=Cut(category="L"), mode=Mode(v1=5, v2=4, v3=2.8))
    scenario = scenario_at(scenario, {"humping-speed": 1.4})
    wind_m_s = 1 if response.startswith("arriving") else 9  # in a gale none arrives
    result = hump.run_study("custom", scenario, factors={"wind": [0, wind_m_s]}, response=response, runs=2)
    calm, windy = result.column("points", "response")
    assert abs(calm - windy) > 1e-3


def test_a_factor_without_effect_is_said_to_have_none():
    result = hump.run_study("custom", factors={"switch-ahead": [2, 3, 4]}, runs=2)
    assert "do not change it" in str(result.notes()[0])


def test_points_without_a_time_are_named_and_left_out():
    stopping = Scenario(mode=Mode(v1="full"))
    result = hump.run_study("custom", stopping, factors={"v2": [0, 3, 4, 5, 6]}, response="time-mean", runs=2)
    assert "missing at 1 of 5 points" in str(result.warnings[0])
    assert np.isfinite(list(ours(result).values())).all()


def test_those_that_stop_short_are_kept_out_of_the_speed_of_arrival():
    # With V3 aimed, under half of the replicas arrive.
    scenario = Scenario(mode=Mode(v1=5, v2=4))
    share, speed, with_zeros = (
        hump.run_study("custom", scenario, factors={"v2": [4, 5]}, response=response, runs=2)
        for response in ("p-arrival", "arriving-mean", "coupling-mean")
    )
    p, v, mean = (one.column("runs", "response") for one in (share, speed, with_zeros))
    assert (p < 0.5).all() and mean == pytest.approx(p * v)
    assert list(with_zeros.column("points", "p_arrives")) == list(share.column("points", "response"))
    assert list(with_zeros.column("points", "arriving_m_s")) == list(speed.column("points", "response"))
    assert "count as 0" in str(with_zeros.warnings[0]) and "those that arrive" in str(speed.warnings[0])


@pytest.mark.parametrize(
    ("v3", "tables"), [("aim", ["coupling", "time", "arrival"]), ("free", ["coupling", "time"])]
)
def test_sensitivity_parts_arrival_from_its_speed_where_some_stop_short(v3, tables):
    result = hump.run_study("sensitivity", Scenario(mode=Mode(v1=6, v2=5.4, v3=v3)), runs=2, samples=256)
    assert [table.name for table in result.tables()] == tables
    arriving, some_stop = result.to_dict()["arriving"], "arrival" in tables
    assert (
        (arriving["share"]["value"] < 1)
        == some_stop
        == ("reach the aim point" in " ".join(map(str, result.notes())))
    )
    # Past position 3 nothing that came before it is left.
    assert np.isnan(ours(result)["arrival.exit_error_1.total"]) != some_stop
    assert not ours(result)["arrival.exit_error_1.total"] > 0.01


def test_an_event_that_never_came_is_not_said_to_be_beyond_the_factors():
    result = hump.run_study("custom", BRAKED, factors={"wind": [0, 1]}, response="p-stall", runs=2)
    assert "cannot tell" in str(result.verdict)
    constant, wind = result.coefficients
    assert constant.low == 0 < constant.high and wind.low < 0 < wind.high
