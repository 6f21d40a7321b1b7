import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.modes.limits import aimed, allowed_count, keeps_limits, tally
from hump.modes.region import find_region
from hump.rolling.series import FREE, Series
from hump.text import say
from tests.reference import brent
from tests.reference.generated import generated_case


def with_power(**power_m):
    reference = hump.example_hump()
    powers = [power_m.get(f"p{n}", part.power_m) for n, part in enumerate(reference.retarders, 1)]
    return reference.replace(
        retarders=[r.replace(power_m=p) for r, p in zip(reference.retarders, powers, strict=True)]
    )


WINTER = Weather(wind_m_s=3, wind_angle_deg=20, temperature_c=-15, snow_n_kn=0.3)
CASES = {
    "heavy": Scenario(),
    "light in winter": Scenario(cut=Cut(category="L"), weather=WINTER),
    "in two positions": Scenario(cut=Cut(wagons=8, category="S")),
    "in all three positions": Scenario(cut=Cut(wagons=20)),
    "weak position 2": Scenario(hump=with_power(p2=0.5)),
    "strong position 3": Scenario(hump=with_power(p3=2.5)),
    "position 1 first": Scenario(hump=hump.example_hump("small")),
}
every_case = pytest.mark.parametrize("scenario", CASES.values(), ids=CASES)


def roller(series):
    at_m = [*series.entry_m[1:], series.exit_m[2], series.route.aim_point_m]
    return lambda commands: series.roll(commands, at_m).speed_m_s[0]


def crossings(result):
    """For each side that a limit makes: its middle, the unit step out through it, and its sd there."""
    for side in result.sides:
        if not side.limit.startswith(("free", "full")):
            starts, ends = side.points_m_s[::2], side.points_m_s[1::2]
            longest = np.hypot(*(ends - starts).T).argmax()
            along = ends[longest] - starts[longest]
            outwards = np.array([along[1], -along[0]]) / np.hypot(*along)
            yield (
                side.limit,
                starts[longest] + along / 2,
                outwards,
                side.sd_m_s[2 * longest] @ np.abs(outwards),
            )


def test_allowed_counts_are_the_published_ones():
    assert (allowed_count(0.1, 598), allowed_count(0.005, 598)) == (46, 0)


@pytest.mark.parametrize("replicas", [599, 1000, 5000, 123_456])
def test_allowed_counts_follow_their_definitions(replicas):
    counts = np.arange(replicas // 2, dtype=float)
    bound = counts / replicas + 1.96 * np.sqrt(counts * (replicas - counts) / replicas**3)
    assert allowed_count(0.1, replicas) == counts[bound <= 0.1].max()
    assert allowed_count(0.005, replicas) == counts[stats.binom(replicas, 0.005).cdf(counts) <= 0.05].max()


def test_a_short_series_gives_no_verdict_and_says_so():
    scenario = Scenario(replicas=597)
    assert hump.roll(scenario).admissible is None
    assert hump.domain(scenario).exists is None
    assert "598" in say(hump.roll(scenario).warnings[0])


@every_case
def test_aim_matches_brents_method(scenario):
    series, region = Series.of(scenario), hump.domain(scenario).region
    for v1, v2 in region.modes(np.array([0.1, 0.5, 0.9]), np.array([0.1, 0.5, 0.9])):
        assert aimed(series, [v1, v2])[0, 2] == approx(
            brent.aim(scenario.hump, roller(series), v1, v2), abs=0.004
        )


@every_case
def test_sides_match_brents_method_on_counts(scenario):
    found = list(crossings(hump.domain(scenario)))
    assert found
    for _, middle, outwards, _ in found:
        inside, outside = middle - 0.04 * outwards, middle + 0.3 * outwards
        assert brent.edge(scenario.hump, roller(Series.of(scenario)), inside, outside) == approx(
            middle, abs=0.015
        )


@every_case
def test_every_reported_mode_is_admissible_when_typed_back(scenario):
    result = hump.domain(scenario)
    for mode in [result.fast, result.slow, result.slow_rational, *result.vertices, *result.boundary[::4]]:
        for v3 in (mode.v3, "aim"):
            assert hump.roll(scenario.replace(mode=Mode(v1=mode.v1, v2=mode.v2, v3=v3))).admissible


@every_case
def test_on_fresh_replicas_modes_inside_keep_the_limits_and_modes_outside_do_not(scenario):
    scenario = scenario.replace(replicas=4000)
    fresh = Series.of(scenario.replace(seed=99))
    for limit, middle, outwards, sd in crossings(hump.domain(scenario)):
        step = (0.01 + 3 * np.sqrt(2) * sd) * outwards  # two series differ by √2 sd
        assert np.hypot(*step) < 0.6
        modes = aimed(fresh, np.array([middle - step, middle + step]))
        assert keeps_limits(fresh, tally(fresh, modes)).tolist() == [True, False], limit


@pytest.mark.parametrize("seed", range(40))
@pytest.mark.slow
def test_the_region_is_where_direct_counts_hold_on_generated_humps(seed):
    route, consist, weather, _ = generated_case(seed)
    series = Series(route.route(), consist, weather, 598, seed)
    region = find_region(series)
    if not region.exists:
        grid = np.stack(np.meshgrid(np.linspace(0.5, 8, 12), np.linspace(0.5, 8, 16)), axis=-1)
        assert not keeps_limits(series, tally(series, aimed(series, grid))).any()
        return
    edge = np.column_stack([np.tile(region.v1, 2), np.r_[region.bottom, region.top]])
    inside = region.modes(np.linspace(0.1, 0.9, 4)[:, None], np.linspace(0.2, 0.8, 3)).reshape(-1, 2)
    assert keeps_limits(series, tally(series, aimed(series, np.vstack([edge[::3], inside])))).all()


def test_a_sides_sd_is_how_far_it_moves_from_seed_to_seed():
    results = [hump.domain(Scenario(seed=seed)) for seed in range(40)]
    for limit, place in (
        ("stalled", lambda result: result.region.bottom[-1]),
        ("entry_2", lambda result: result.fast.v1),
    ):
        told = [side.typical_sd_m_s for result in results for side in result.sides if side.limit == limit]
        assert np.median(told) == approx(np.std([place(result) for result in results]), rel=0.4)


def test_a_range_ends_where_half_the_replicas_are_past_its_end():
    winter = CASES["light in winter"]
    for scenario, v1 in ((winter, hump.domain(winter).fast.v1), (Scenario(), hump.domain().slow.v1)):
        controlled = hump.roll(scenario.replace(mode=Mode(v1=v1))).positions[0].controlled_share
        assert controlled == approx(0.5, abs=0.01)


def test_the_left_and_upper_sides_converge_on_the_nominal_ones():
    """The median replica is near the nominal one, which leaves position 1 at 3.78 m/s under full power."""
    for replicas in (598, 20_000):
        result = hump.domain(Scenario(replicas=replicas))
        region, nominal = result.region, result.nominal_region
        assert region.v1[0] == approx(3.78, abs=0.04)
        over_m_s = region.top - np.interp(region.v1, nominal.v1, nominal.top)
        # At the left end, half the replicas leave position 1 faster than V1, by up to their scatter there.
        scatter_m_s = hump.roll(Scenario(mode=Mode(v1="full"))).positions[0].exit_m_s.sd
        assert over_m_s[0] < scatter_m_s and over_m_s[region.v1 > 3.78 + 2 * scatter_m_s].max() < 0.02


def test_stalls_bound_v1_for_light_cuts_in_winter():
    scenario = CASES["light in winter"]
    result = hump.domain(scenario)
    assert result.sides[-1].limit == "stalled"
    assert hump.roll(scenario.replace(mode=Mode(v1=result.slow.v1 - 0.005))).broken_limits == ["stalled"]


def test_the_slow_rational_mode_is_the_first_that_needs_position_3():
    scenario = CASES["light in winter"]
    mode = hump.domain(scenario).slow_rational
    around = ((mode.v1 + 0.005, mode.v2 - 0.01), (mode.v1 - 0.005, mode.v2), (mode.v1 + 0.005, mode.v2))
    unbraked = [hump.roll(scenario.replace(mode=Mode(v1=v1, v2=v2, v3="free"))) for v1, v2 in around]
    assert [result.admissible for result in unbraked] == [True, True, False]


def test_the_slow_rational_mode_is_the_fast_one_where_position_3_is_never_needed():
    result = hump.domain(Scenario(cut=Cut(mass_t=22, resistance_n_kn=4.5), weather=Weather(wind_m_s=3)))
    assert result.slow_rational == result.fast != result.slow


def test_the_nominal_region_ends_where_the_nominal_roll_meets_a_limit():
    series, (v1, v2) = Series.of(Scenario()).nominal, hump.domain().nominal_region.fast
    entry_2, coupling = series.roll([v1, v2, 0], [135, 700]).speed_m_s.ravel()
    assert entry_2 == approx(7.0, abs=0.004)
    assert 1.37 < coupling <= 1.39 or series.roll([v1, v2, FREE], [313]).speed_m_s.item() == approx(
        6, abs=0.004
    )


def test_a_failed_position_narrows_the_region_to_its_scatter():
    result = hump.domain(Scenario(hump=with_power(p1=0), cut=Cut(category="L"), weather=WINTER))
    assert result.exists
    assert np.ptp(result.nominal_region.v1) <= 0.002


@pytest.mark.parametrize(
    ("scenario", "conflict", "checks"),
    [
        (
            Scenario(cut=Cut(category="L"), weather=Weather(wind_m_s=10, snow_n_kn=1)),
            ("stalled",),
            {"modes.check_stall"},
        ),
        (Scenario(hump=with_power(p1=0.1)), ("entry_2",), {"modes.check_entry", "modes.check_stop"}),
        (Scenario(hump=with_power(p3=0.02)), ("stalled", "coupling_1_39"), set()),
    ],
)
def test_an_empty_region_names_its_cause_and_failed_design_checks(scenario, conflict, checks):
    result = hump.domain(scenario)
    assert (result.exists, result.fast, result.region.conflict()) == (False, None, conflict)
    assert {warning.key for warning in result.warnings[1:]} == checks


def test_too_fast_an_entry_to_position_1_is_only_a_warning():
    reference = hump.example_hump()
    route = reference.replace(
        retarders=[reference.retarders[0].replace(max_entry_speed_m_s=5), *reference.retarders[1:]]
    )
    result = hump.roll(Scenario(hump=route, mode=Mode(v1=5, v2=4)))
    assert result.admissible
    assert [warning.key for warning in result.warnings] == ["modes.entry_1"]
