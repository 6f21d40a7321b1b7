"""The public API as a script uses it, mistakes included."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import hump
from hump import Cut, InputError, Mode, Scenario

HUMP = hump.example_hump()
TRAIN = hump.random_train(cuts=2)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        *((lambda f=f: getattr(hump, f)(Cut()), "scenario: .*Cut.*Scenario") for f in ("roll", "sweep")),
        *((lambda f=f: getattr(hump, f)({}), "scenario: .*dict.*Scenario") for f in ("domain", "group")),
        (lambda: hump.run_study("five-zones", HUMP), "scenario: .*Hump.*Scenario"),
        (lambda: hump.save_figure("domain", "a.pdf", HUMP), "scenario: .*Hump.*Scenario"),
        (lambda: hump.save_figure(["domain"], "a.pdf"), "name: .*scatter"),
        (lambda: hump.plan_train("train.csv"), "train: .*str.*load_train"),
        (lambda: hump.plan_train(TRAIN, HUMP), "scenario: .*Hump.*Scenario"),
        (lambda: hump.plan_train(TRAIN, overrides=[Mode()]), "overrides: .*list.*dict"),
        (lambda: hump.plan_train(TRAIN, overrides={1: (5, 4, 2)}), "overrides: .*tuple.*Mode"),
        (lambda: hump.simulate_humping(["train.csv"]), "trains: .*str.*load_train"),
        (lambda: hump.simulate_humping([]), "trains: .*from 1 to 100"),
        (lambda: hump.simulate_humping(TRAIN, control="auto"), "control: .*fixed, track, measured"),
        (lambda: hump.simulate_humping(TRAIN, occupation={1: 100}), "occupation.1: .*331 to 3000 m"),
        (lambda: hump.simulate_humping(TRAIN, rules={"pause": 5}), "rules.pause: .*pause_min"),
        (lambda: hump.random_train(7), "hump: .*int.*Hump"),
        (lambda: hump.save_hump("a.toml", HUMP), "hump: .*str.*Hump"),
        (lambda: hump.save_scenario(HUMP, "a.toml"), "scenario: .*Hump.*Scenario"),
        (lambda: hump.save_station(HUMP, "a.toml"), "station: .*Hump.*Station"),
        (lambda: hump.save_hump(HUMP, "nowhere/a.toml"), "nowhere/a.toml"),
        (lambda: hump.save_hump(HUMP, "."), "cannot be written"),
        (lambda: hump.example_hump([]), "reference, small"),
        (lambda: Mode(5, 4), "by name: v1, v2, v3"),
        (lambda: hump.roll(at=object()), "at_m: .*0 to 700 m"),
        (lambda: hump.roll().to_dict("de"), "lang: .*en, uk"),
        (lambda: hump.roll().table([]), "points, positions"),
    ],
)
def test_a_wrong_argument_is_named_with_what_is_needed(call, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=words):
        call()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("at", [100, "100", np.float32(100), [100], np.array([100])])
def test_one_distance_needs_no_list(at):
    assert [point.at_m for point in hump.roll(at=at).points] == [100]


def test_a_copy_takes_the_files_key_or_the_attributes_name():
    assert HUMP.replace(humping_speed=1.2) == HUMP.replace(humping_speed_m_s=1.2) != HUMP


def test_yes_and_no_are_booleans_for_pandas():
    result = hump.roll(Scenario(mode=Mode(v1="full", v2="full")))  # every replica stalls
    limits = result.table("limits")
    assert list(limits[~limits.kept].limit) == ["stall"]
    assert list(hump.group().table().controlled) == [False] + [True] * 5


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def full_disk(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.toml"
    hump.save_hump(HUMP, path)
    monkeypatch.setattr(Path, "replace", full_disk)
    with pytest.raises(InputError, match="No space"):
        hump.save_hump(hump.example_hump("small"), path)
    assert (hump.load_hump(path), list(tmp_path.iterdir())) == (HUMP, [path])


def test_the_command_is_reached_from_a_plain_import():
    script = "import hump; hump.cli.main(['--version'])"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, cwd=Path(__file__).parents[1])
    assert done.stdout.split() == [b"hump", hump.__version__.encode()]


@pytest.mark.parametrize(
    "compute",
    [
        *(
            lambda seed, f=f: getattr(hump, f)(Scenario(seed=seed))
            for f in ("roll", "sweep", "domain", "group")
        ),
        lambda seed: hump.plan_train(TRAIN, Scenario(seed=seed)),
        lambda seed: hump.simulate_humping(TRAIN, Scenario(seed=seed), humpings=20),
        lambda seed: hump.run_study("five-zones", Scenario(seed=seed), runs=2),
        lambda seed: hump.simulate_station(days=1, runs=1, seed=seed),
    ],
)
def test_results_are_equal_when_their_inputs_are(compute):
    one, same, other = compute(1), compute(1), compute(2)
    assert one == same != other and one != "a result"
    assert len({one, same, other}) == 2
    assert one.tables() == same.tables() != other.tables()


def test_a_copy_of_a_value_has_the_hash_of_its_own_fields():
    cut = hump.Cut(wagons=2)
    hash(cut)
    assert hash(cut.model_copy(update={"wagons": 3})) == hash(hump.Cut(wagons=3)) != hash(cut)
    assert b"_hash" not in pickle.dumps(cut)  # a string's hash differs from process to process
