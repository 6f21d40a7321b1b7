"""The small example hump does what a hump must."""

import pytest

from hump import Cut, Mode, Scenario, domain, example_hump, roll
from hump.model import design_runner
from hump.model.tables import CATEGORIES

HUMP = example_hump("small")


@pytest.mark.parametrize("category", CATEGORIES)
def test_every_single_wagon_has_admissible_modes(category):
    result = domain(Scenario(hump=HUMP, cut=Cut(category=category)))
    assert (result.exists, result.warnings) == (True, [])


def test_a_very_bad_runner_reaches_the_tracks_and_a_very_good_one_can_be_held():
    def rolled(runner, mode):
        return roll(Scenario(hump=HUMP, cut=design_runner(HUMP.assumptions, runner), mode=mode)).to_dict()

    assert rolled("very_bad", Mode(v3="free"))["counts"]["stalled"] == 0
    assert rolled("very_good", Mode(v1="full", v2="full"))["positions"][1]["exit_m_s"]["mean"] == 0
