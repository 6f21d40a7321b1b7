import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hump.studies.plans import Plan, best_generators, coded, largest_fraction, term_key
from hump.studies.regression import columns, over_runs, regress, run_seeds

TWO = (-1, 1)
FRACTIONS = [(k, p) for k in range(1, 9) for p in range(largest_fraction(k) + 1)]


def test_terms_are_named_as_scripts_expect():
    assert [term_key(term) for term in [(), (0,), (0, 1), (0, 0), (0, 1, 2)]] == [
        "1",
        "x1",
        "x1x2",
        "x1^2",
        "x1x2x3",
    ]


def test_numbers_are_coded_in_proportion_and_words_evenly():
    assert coded([0, 1, 4]) == [-1, -0.5, 1]
    assert coded(["L", "S", "T"]) == [-1, 0, 1]
    assert coded([23.42, 174.15, 324.88]) == [-1, 0, 1]


def test_the_textbook_quarter_of_seven_factors():
    # Montgomery, Design and Analysis of Experiments: I = ABCDF = ABDEG = CEFG; CE = FG, CF = EG, CG = EF.
    plan = Plan((TWO,) * 7, ((0, 1, 2, 3), (0, 1, 3, 4)))
    assert (plan.size, plan.resolution) == (32, 4)
    assert {term_key(word) for word in plan.words} == {"x1x2x3x4x6", "x1x2x4x5x7", "x3x5x6x7"}
    tied = {term: plan.aliases(term)[0] for term in plan.terms if len(plan.aliases(term)[0]) <= 2}
    assert tied == {(2, 4): (5, 6), (2, 5): (4, 6), (2, 6): (4, 5)}


@pytest.mark.parametrize(
    ("factors", "fraction", "resolution"),  # from the same book's table of the best fractions
    [
        (3, 1, 3),
        (4, 1, 4),
        (5, 1, 5),
        (5, 2, 3),
        (6, 2, 4),
        (7, 2, 4),
        (7, 3, 4),
        (7, 4, 3),
        (8, 2, 5),
        (8, 4, 4),
    ],
)
def test_a_fraction_has_the_highest_resolution_known(factors, fraction, resolution):
    assert Plan((TWO,) * factors, best_generators(factors, fraction)).resolution == resolution


@pytest.mark.parametrize(("factors", "fraction"), FRACTIONS)
def test_fitted_terms_are_orthogonal_and_their_aliases_identical(factors, fraction):
    plan = Plan((TWO,) * factors, best_generators(factors, fraction))
    model = columns(plan.coded, plan.terms)
    assert (model.T @ model == plan.size * np.eye(len(plan.terms))).all()
    assert plan.terms[1 : factors + 1] == [(k,) for k in range(factors)]
    for term in plan.terms:
        assert not np.ptp(columns(plan.coded, [term, *plan.aliases(term)]), axis=1).any()


@given(st.lists(st.floats(-10, 10), min_size=9, max_size=9))
def test_a_known_polynomial_is_recovered(b):
    plan = Plan(((0, 1, 4), ("a", "b"), (1, 2, 3, 7)))
    x1, x2, x3 = np.transpose(plan.coded)
    y = b[0] + b[1] * x1 + b[2] * x2 + b[3] * x3 + b[4] * x1 * x2 + b[5] * x1 * x3 + b[6] * x2 * x3
    y = y + b[7] * x1**2 + b[8] * x3**2
    fit = regress(plan.coded, plan.terms, [y, y])
    assert fit.coefficients == pytest.approx(np.repeat(b, 3).reshape(9, 3), abs=1e-9)
    assert fit.residual_rms < 1e-9


def test_intervals_cover_the_truth_95_times_in_100_with_uneven_and_shared_noise():
    plan, random = Plan(((0, 1, 2),) * 2), np.random.default_rng(1)
    truth = np.array([1, 2, -3, 0.5, 0, 1])
    exact, covered = columns(plan.coded, plan.terms) @ truth, []
    for _ in range(1000):
        noise = random.normal(size=(4, 9)) * np.arange(1, 10) + random.normal(size=(4, 1))
        _, low, high = regress(plan.coded, plan.terms, exact + noise).coefficients.T
        covered.append((low <= truth) & (truth <= high))
    assert np.mean(covered, axis=0) == pytest.approx(0.95, abs=0.025)


def test_goodness_of_fit_in_closed_form():
    # The best line through x² + x at −1, 0, 1 is 2/3 + x, with residuals 1/3, −2/3, 1/3.
    fit = regress([[-1], [0], [1]], [(), (0,)], [[0, 0, 2]] * 2)
    assert (fit.r_squared, fit.residual_rms, fit.sampling_rms) == pytest.approx((0.75, (2 / 9) ** 0.5, 0))


def test_missing_points_are_left_out_until_too_few_remain():
    x, line = [[-1], [0], [1]], [(), (0,)]
    fit = regress(x, line, [[1, 2, np.nan], [1, 2, 50]])
    assert (fit.points, *fit.coefficients[:, 0]) == pytest.approx((2, 2, 1))
    assert not regress(x, line, [[1, np.nan, np.nan]] * 2).exists


def test_students_interval():
    assert over_runs([1, 2, 3]) == pytest.approx([2, 2 - 4.303 / 3**0.5, 2 + 4.303 / 3**0.5], abs=1e-3)


def test_neighbouring_seeds_share_no_run():
    assert run_seeds(1, 10)[0] == 1
    assert len({*run_seeds(1, 10), *run_seeds(2, 10)}) == 20
