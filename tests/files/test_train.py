import pytest
from scipy import stats

from hump.model import Wagon, example_hump
from hump.model.random_train import random_train
from hump.model.train import Train, mass_t
from hump.text import InputError

HUMP = example_hump()


def train(tracks, not_humped=()):
    return Train(
        wagons=[{"track": track, "do_not_hump": at in not_humped} for at, track in enumerate(tracks)]
    )


@pytest.mark.parametrize(
    ("run", "most", "sizes"), [(10, 10, [10]), (11, 10, [6, 5]), (23, 10, [8, 8, 7]), (2, 1, [1, 1])]
)
def test_a_long_run_is_split_into_near_equal_parts_the_larger_first(run, most, sizes):
    assert [cut.wagons for cut in train([4] * run).cuts(most)] == sizes


def test_do_not_hump_wagons_break_the_humping():
    cuts = train([1, 1, 1, 1, 2, 1], not_humped=[2]).cuts()
    assert [(cut.track, cut.first, cut.wagons, cut.after_break) for cut in cuts] == [
        (1, 0, 2, False),
        (1, 3, 1, True),
        (2, 4, 1, False),
        (1, 5, 1, False),
    ]


def test_a_category_counts_with_its_mean_mass():
    assert mass_t([Wagon(category="L"), Wagon(category="S"), Wagon(mass_t=30)], HUMP) == 25 + 52 + 30
    assert mass_t([Wagon()], HUMP) == pytest.approx(91 - stats.truncexpon(19 / 4, scale=4).mean())


@pytest.mark.parametrize("size", [1, 25, 250, 300])
def test_a_random_train_has_the_size_asked_for(size):
    assert len(random_train(HUMP, 3, wagons=size).wagons) == size
    generated = random_train(HUMP, 3, cuts=size)
    generated.check_fits(HUMP)
    assert len(generated.cuts()) == size


def test_a_random_train_follows_its_seed():
    assert random_train(HUMP, 1) == random_train(HUMP, 1) != random_train(HUMP, 2)


@pytest.mark.parametrize("size", [{"wagons": 301}, {"cuts": 0}, {"wagons": 5, "cuts": 2}])
def test_a_size_that_no_train_has_is_refused(size):
    with pytest.raises(InputError):
        random_train(HUMP, 1, **size)
