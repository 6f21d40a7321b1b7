"""A plan's verdict against its own table, against many more replicas, and against another processor."""

import json
import os
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

import numpy as np
import pytest

import hump
from hump import Mode, Scenario, plan_train, random_train
from tests.trains.trains import at_speed, train_of

ROOT = Path(__file__).parents[2]
HARD = hump.load_train(ROOT / "tests" / "data" / "hard-train-20.csv")


def judged_anew(plan, replicas=20_000):
    modes = {cut.number: cut.mode for cut in plan.cuts}
    return plan_train(plan.train, plan.scenario.replace(seed=777), overrides=modes, judging_replicas=replicas)


@pytest.mark.slow
def test_modes_chosen_on_an_unlucky_seed_are_chosen_again_before_the_plan_is_called_safe():
    plan = plan_train(random_train(seed=7), Scenario(seed=11), judging_replicas=20_000)
    assert plan.verdict == "safe" and sum(cut.attempt for cut in plan.cuts) >= 14
    assert max(cut["p_coupling_1_39_interval"][1] for cut in plan.to_dict()["cuts"]) < 0.1
    assert max(cut["p_coupling_1_39_interval"][0] for cut in judged_anew(plan).to_dict()["cuts"]) < 0.1


def test_the_cuts_limits_are_judged_on_fresh_replicas():
    unlucky, train = Scenario(seed=11, cut=hump.Cut(mass_t=80), mode=Mode(v1=5, v2=4)), train_of((1, 80))
    chosen = hump.roll(unlucky)
    plan = plan_train(train, unlucky, overrides={1: chosen.mode}, judging_replicas=50_000)
    assert chosen.admissible and plan.cuts[0].arrival.broken["coupling_1_39"].low > 0.1
    assert (plan.verdict, plan.safe, plan.cuts[0].admissible) == ("unsafe", False, False)


def test_a_close_answer_gets_more_replicas_and_may_stay_undecided():
    scenario = Scenario(cut=hump.Cut(mass_t=80), mode=Mode(v1=5, v2=4), replicas=400_000, seed=5)
    at_the_limit = hump.roll(scenario).mode  # its risk of a hard coupling is 0.099
    plan = plan_train(train_of((1, 80)), overrides={1: at_the_limit})
    assert (plan.verdict, plan.safe, plan.cuts[0].arrival.replicas) == ("undecided", False, 32_000)
    assert "не доведено" in plan.to_dict("uk")["notes"][0]


@pytest.mark.slow
def test_a_few_failures_in_2000_do_not_make_a_plan_unsafe():
    plan = plan_train(HARD, at_speed(2.1, seed=2), find_safe_speed=False)
    again = judged_anew(plan)
    assert plan.verdict == "safe"
    assert max(pair.non_separation.high for pair in again.pairs + again.distant) < 0.005


@pytest.mark.slow
def test_the_least_risk_hardly_depends_on_the_seed():
    plans = (plan_train(HARD, at_speed(2.3, seed=seed), find_safe_speed=False) for seed in range(1, 7))
    risks = [again.expected_non_separations + again.expected_meetings for again in map(judged_anew, plans)]
    assert max(risks) < 1.2 * min(risks)


@pytest.mark.slow
def test_a_processor_without_fused_multiply_add_gets_the_same_plan():
    example = str(files("hump") / "data" / "example-train.csv")
    # Without humpings, whose kernels would double the compiling.
    plan = f"hump.plan_train(hump.load_train({example!r}), humpings=0)"
    command = [sys.executable, "-c", f"import hump, json; print(json.dumps({plan}.to_dict()))"]
    done = subprocess.run(
        command, env=os.environ | {"NUMBA_CPU_NAME": "generic"}, capture_output=True, cwd=ROOT
    )
    theirs = [list(cut["mode"].values()) for cut in json.loads(done.stdout)["cuts"]]
    ours = [cut.speeds_m_s for cut in plan_train(hump.load_train(example)).cuts]
    assert np.array(theirs) == pytest.approx(np.array(ours), abs=0.003)
