"""What the plan learns from cuts that meet, and what its verdict says of them."""

import re

import pytest

import hump
from hump import plan_train, simulate_humping
from hump.trains import catch_ups, risk
from hump.trains.memory import forget
from tests.trains.trains import at_speed, train_of

pytestmark = pytest.mark.slow


def test_two_cuts_for_one_track_are_kept_from_touching(monkeypatch):
    """The light second cut and the heavy fourth have every interval that they need, and could still touch."""
    train = train_of((1, 88), (2, 24), (17, 60), (2, 88), (1, 24))

    def per_humping():
        return plan_train(train, at_speed(2.2), find_safe_speed=False).humping.per_humping

    heeded = per_humping()
    monkeypatch.setattr(catch_ups, "_NEVER_S", 0)
    unheeded = per_humping()
    assert unheeded["catch_ups"].low > 0.1 and unheeded["non_separations"].high < 0.01
    assert heeded["catch_ups"].high < 0.01 and heeded["non_separations"].high < 0.01


@pytest.mark.parametrize(
    ("wagons", "occupation"),
    [
        ([(17, 88), (3, 60), *[(17, 25)] * 6], {}),  # the long cut gets there while it is being braked
        ([(3, 60), *[(17, 88)] * 3], {17: 385}),
    ],
)
def test_position_3_is_left_the_power_for_the_free_length(wagons, occupation, monkeypatch, request):
    def risk_of_last():
        forget()
        result = simulate_humping(train_of(*wagons), occupation=occupation, humpings=3000)
        return result.chances("hard_impact")[-1]

    heeded = risk_of_last()
    monkeypatch.setattr(risk, "_OVERRUN_COSTS_M", 0)
    request.addfinalizer(forget)
    assert heeded.value < 0.11 < risk_of_last().low


def test_the_verdict_leads_with_a_humping_and_says_what_is_for_cuts_alone():
    train = train_of((16, 24), *[(track, 60) for track in (1, 9, 25) for _ in range(6)], (16, 85))
    plan = plan_train(train)
    found, simulated = plan.to_dict(), simulate_humping(train, control="fixed").to_dict()
    assert found["humping"]["per_humping"] == simulated["per_humping"]
    assert [cut["p_hard_impact"] for cut in found["cuts"]] == [
        cut["p_hard_impact"] for cut in simulated["cuts"]
    ]
    assert (found["verdict"], found["humping"]["verdict"]) == ("safe", "over_limits")
    assert found["cuts"][-1]["p_coupling_1_39"] < 0.1 < found["cuts"][-1]["p_hard_impact_interval"][0]
    lead, over, *_ = found["notes"]
    assert (
        lead.index("hard impacts")
        < lead.index("misrouted")
        < lead.index("windows")
        < lead.index("roll alone")
    )
    assert "a hard impact is shown to be over 10 %: 5 (" in over
    assert plan.holds and plan.holds_in_a_humping is None


def test_the_humpings_can_be_left_out():
    train = hump.random_train(cuts=3)
    whole, bare = plan_train(train), plan_train(train, humpings=0)
    assert bare.to_dict()["humping"] is None and "In a humping" not in str(bare.notes()[0])
    assert [cut.mode for cut in bare.cuts] == [cut.mode for cut in whole.cuts]


def test_a_train_that_does_not_fit_its_track_gets_no_yes():
    plan = plan_train(train_of(*[(1, 60)] * 40), humpings=600)
    assert plan.holds and not plan.humping.fits and plan.holds_in_a_humping is None
    assert re.search(r"set aside: \d+ \(up to", str(plan.notes()))


@pytest.mark.parametrize("wagons", [[(1, 80), *[(9, 60)] * 30], [(1, 60)] * 60])
def test_a_cut_that_is_always_set_aside_shows_no_risk_of_a_hard_impact(wagons):
    """The last cut is too long for the hump, or for what is left of its track."""
    plan = plan_train(train_of(*wagons), max_cut_wagons=30 if len(wagons) < 60 else 5, humpings=100)
    risks = plan.table("plan")["p_hard_impact"]
    assert risks.isna().iloc[[0, -1]].tolist() == [False, True]
