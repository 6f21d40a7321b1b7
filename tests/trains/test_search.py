"""The searches, against brute force and known optima."""

import random
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import integrate, stats

from hump.trains import box
from hump.trains.chain import cheapest, leximin
from hump.trains.choices import TOLERANCE, Choices
from hump.trains.links import Link
from hump.trains.safe_speed import highest
from hump.trains.tails import fit_tails, non_separation

SIZES = st.lists(st.integers(1, 4), min_size=1, max_size=5)
SEEDS = st.integers(0, 10**6)


def every_choice(sizes):
    return product(*map(range, sizes))


@given(SIZES, SEEDS)
def test_cheapest_equals_brute_force(sizes, seed):
    draws = np.random.default_rng(seed)
    own, between = [draws.random(n) for n in sizes], [draws.random(shape) for shape in pairwise(sizes)]

    def cost(options):
        pairs = sum(table[pair] for table, pair in zip(between, pairwise(options), strict=True))
        return pairs + sum(table[option] for table, option in zip(own, options, strict=True))

    assert cost(cheapest(own, between)) == approx(min(map(cost, every_choice(sizes))))


@given(SIZES, SEEDS)
def test_leximin_equals_brute_force_with_ties_and_breaks(sizes, seed):
    draws = np.random.default_rng(seed)
    between = [draws.integers(4, size=(*shape, draws.integers(4))) for shape in pairwise(sizes)]

    def ranked(options):
        return sorted(v for table, pair in zip(between, pairwise(options), strict=True) for v in table[pair])

    assert ranked(leximin(between)) == max(map(ranked, every_choice(sizes)))


@pytest.mark.parametrize(
    ("value", "peak"),
    [
        (lambda x, y: -((x - 0.3) ** 2) - (y - 0.8) ** 2, (0.3, 0.8)),
        (lambda x, y: min(x + y, 2 - 2 * x, 2 - 2 * y), (0.5, 0.5)),
        (lambda x, y: x - abs(y - 0.4), (1, 0.4)),
    ],
)
def test_box_finds_a_smooth_peak_a_corner_and_a_peak_on_the_edge(value, peak):
    found = [box.maximise(value, (0.1, 0.1), random.Random(seed), 1e-6)[1] for seed in range(9)]
    assert np.median(found, axis=0) == approx(peak, abs=0.01)
    assert np.min(found) >= 0 and np.max(found) <= 1


@given(st.integers(0, 45), st.integers(4, 40))
def test_highest_equals_a_scan(last, fails):
    expected = max((n for n in range(4, fails) if n <= last), default=None)
    assert highest(lambda n: n <= last, 4, fails) == expected


def smoothed(leader, follower, spare_s, seed):
    draws = np.random.default_rng(seed)
    late, early = (
        fit_tails(np.tile(law.rvs(598, random_state=draws).astype(np.float32), (1, 2, 1, 1)))
        for law in (leader, follower)
    )
    return non_separation(Link(0, 1, spare_s + 1, [0]), np.array([1.0]), late, early).item()


@pytest.mark.parametrize(
    ("leader", "follower", "spare_s"),
    [
        (stats.norm(40, 1), stats.norm(40, 1), 0.5),
        (stats.norm(40, 1), stats.norm(40, 0.5), 3.5),
        (stats.lognorm(0.3, 35, 5), stats.norm(40, 0.5), 8),  # a normal fit would be 400 times too low
        (stats.norm(40, 0.5), stats.gamma(8, 36, 0.5), 2.5),
    ],
)
def test_smoothed_tails_are_near_the_integral(leader, follower, spare_s):
    exact = integrate.quad(lambda t: follower.pdf(t) * leader.sf(t + spare_s), 30, 60, points=[40])[0]
    found = np.median([smoothed(leader, follower, spare_s, seed) for seed in range(15)])
    assert abs(np.log(found / exact)) < np.log(1.1 if exact > 0.1 else 2.5)


def test_smoothed_tails_rank_modes_that_no_count_can():
    risks = [smoothed(stats.norm(40, 1), stats.norm(40, 1), spare_s, 1) for spare_s in (6, 7, 8)]
    assert 1e-3 > risks[0] > risks[1] > risks[2] > 0


def test_a_leader_that_stops_short_fails_to_separate():
    time_s = np.full((1, 2, 1, 100), 40, np.float32)
    stopping = np.where(np.arange(100) < 7, np.float32("nan"), time_s)
    link, required_s = Link(0, 1, 30, [0]), np.array([1.0])
    assert non_separation(link, required_s, fit_tails(stopping), fit_tails(time_s)).item() == approx(0.07)
    assert non_separation(link, required_s, fit_tails(time_s), fit_tails(stopping)).item() == 0


def test_windows_break_a_tie_but_buy_no_more_than_the_tolerance():
    windows_m = [np.array([100.0, 60, 10]), np.array([50.0])]
    risk = 0.2 + TOLERANCE * np.array([[0], [0.8], [1.5]])
    assert Choices(windows_m, [(Link(0, 1, 8, [0]), risk)]).best() == ([0, 0], [1, 0])


def test_cuts_that_are_not_neighbours_are_kept_apart():
    windows_m = [np.array([10.0, 30]), np.array([5.0]), np.array([10.0, 20])]
    meeting = np.array([[0.3, 0], [0, 0]])
    chosen = Choices(windows_m, [(Link(0, 2, 16, [0]), meeting)]).best()[1]
    assert meeting[chosen[0], chosen[2]] == 0
