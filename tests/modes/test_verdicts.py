"""A verdict or a band claims no more than the replicas show."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import hump
from hump import Cut, Mode, Scenario, Weather
from hump.cli.printing import table_text
from hump.modes.limits import holds
from hump.rolling.statistics import probability


@pytest.mark.parametrize(
    ("count", "limit", "held"),
    [
        (46, 0.1, True),
        (47, 0.1, None),
        (74, 0.1, None),
        (76, 0.1, False),
        (1, 0.005, None),
        (8, 0.005, False),
    ],
)
def test_a_limit_is_broken_only_where_its_whole_interval_lies_over_it(count, limit, held):
    assert holds(count, 598, limit) is held
    assert (stats.binomtest(count, 598).proportion_ci().low > limit) == (held is False)


def test_a_mode_that_keeps_its_limits_is_not_called_inadmissible_on_other_seeds():
    fast = Scenario(mode=hump.domain().fast)
    assert hump.roll(fast.replace(replicas=100_000, seed=99)).verdict == "admissible"
    rolls = [hump.roll(fast.replace(seed=seed)) for seed in range(2, 42)]
    assert {rolled.verdict for rolled in rolls} == {"admissible", "undecided"}
    doubted = next(rolled for rolled in rolls if rolled.verdict == "undecided")
    assert doubted.to_dict()["admissible"] is False and f"try {doubted.more_replicas:,}" in str(
        doubted.notes()[0]
    )


def test_a_short_series_can_show_a_limit_broken_but_not_kept():
    assert hump.roll(Scenario(replicas=50)).verdict == "not_admissible"
    assert hump.roll(Scenario(replicas=50, mode=Mode(v1=5, v2=4))).verdict == "undecided"


def test_people_are_shown_the_share_that_arrives_and_the_speed_of_those():
    result = hump.roll(Scenario(mode=Mode(v1=5, v2=4)))
    speeds = result.table("replicas")["coupling_m_s"].astype(float)
    arrived = speeds[speeds > 0]
    assert result.arriving.share.value == len(arrived) / 598
    assert result.arriving.speed_m_s[:2] == approx((arrived.mean(), arrived.std()), rel=1e-5)
    printed = table_text(next(table for table in result.tables() if table.name == "arrival"), "en")
    assert "0.30" in printed and "1.04" in printed and f"{speeds.mean():.2f}" not in printed


@pytest.mark.parametrize("risk", [0.002, 0.1, 0.5])
def test_a_probabilitys_interval_covers_it(risk):
    covering = [
        count for count in range(599) if probability(count, 598).low <= risk <= probability(count, 598).high
    ]
    assert stats.binom(598, risk).pmf(covering).sum() >= 0.95


def distance_m_s(point, result):
    corners = np.array([[mode.v1, mode.v2] for mode in result.boundary])
    steps = np.roll(corners, -1, axis=0) - corners
    along = np.clip(((point - corners) * steps).sum(axis=1) / (steps**2).sum(axis=1), 0, 1)
    return np.hypot(*(corners + along[:, None] * steps - point).T).min()


@pytest.mark.slow
@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(),
        Scenario(cut=Cut(category="L")),
        Scenario(cut=Cut(category="L"), weather=Weather(temperature_c=-15, snow_n_kn=1.2)),
        Scenario(hump=hump.example_hump("branched"), track=1),
    ],
    ids=["heavy", "light", "light in snow", "an interval"],
)
def test_ranges_over_seeds_hold_other_seeds(scenario):
    """Each of 60 seeds against every other. A true 95 % then shows as 88 % or more, 99 times in 100."""
    results, covered = [hump.domain(scenario.replace(seed=seed)) for seed in range(60)], {}
    for own in results:
        others = [other for other in results if other is not own]
        for side in own.sides:
            lengths, sds = side.pieces_m_s
            piece = np.searchsorted(np.cumsum(lengths), lengths.sum() / 2)
            middle, reach = side.points_m_s[2 * piece : 2 * piece + 2].mean(axis=0), side.sigmas * sds[piece]
            hits = [distance_m_s(middle, other) <= reach for other in others]
            covered.setdefault(side.limit[:8], []).extend(hits)
        for name, ranges in own.ranges.items():
            for number, (_, low, high) in ranges.items():
                found = [
                    np.inf if number in o.outright[name] else o.ranges[name][number].value for o in others
                ]
                covered.setdefault((name, number), []).extend(low <= speed <= high for speed in found)
    shares = {key: np.mean(hits) for key, hits in covered.items() if len(hits) > 59 * 20}
    assert len(shares) >= 6 and {key: share for key, share in shares.items() if share < 0.88} == {}


def test_the_fast_modes_v3_is_printed_with_its_range_and_one_decimal():
    assert "1.3 (full to 1." in table_text(hump.domain().tables()[0], "en")


def test_a_command_that_is_a_word_is_shown_as_the_word_with_the_mean_exit_speed():
    winter = Scenario(cut=Cut(category="L"), weather=Weather(wind_m_s=3, temperature_c=-15, snow_n_kn=0.3))
    result = hump.domain(winter)
    as_number, as_word = (
        hump.roll(winter.replace(mode=result.slow.replace(v3=v3))) for v3 in (result.slow.v3, "free")
    )
    assert as_number.window_m == as_word.window_m
    assert f"free ({as_word.positions[2].exit_m_s.mean:.1f})" in table_text(result.tables()[0], "en")
