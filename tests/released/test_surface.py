"""Whatever was released still holds. The expected values are the first release's own, on purpose."""

import json
from pathlib import Path

import pytest

import hump
from tests.released import surface

RELEASED = json.loads((Path(__file__).parent / "release-1.json").read_text(encoding="utf-8"))


def is_same(was, now):
    """Processors round float32 differently, by less than this."""
    return now == (pytest.approx(was, rel=2e-4, abs=2e-3) if isinstance(was, float) else was)


@pytest.mark.parametrize("name", RELEASED["names"])
def test_a_public_name_takes_the_same_arguments(name):
    now = surface.arguments(name)
    assert {key: now.get(key) for key in RELEASED["names"][name]} == RELEASED["names"][name]


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_a_command_keeps_its_flags(command):
    assert RELEASED["flags"][command].items() <= surface.flags(command).items()


@pytest.mark.parametrize("line", RELEASED["json"])
def test_a_command_keeps_its_keys_and_its_seeded_numbers(line):
    released, printed = RELEASED["json"][line], surface.printed(line)
    now = surface.leaves(printed) | {f"/{key}": "any" for key in printed if released.get(f"/{key}") == "any"}
    changed = {path: (was, now.get(path, "gone")) for path, was in released.items()}
    assert {path: pair for path, pair in changed.items() if not is_same(*pair)} == {}


def test_a_hump_keeps_its_attributes():
    reference = hump.example_hump()
    assert (reference.format, reference.tracks, reference.aim_point_m) == (1, 32, 700)
    assert [reference.parting_switch(1, other) for other in (1, 2, 3, 17)] == [None, 5, 4, 1]
    assert (reference.retarders[2].to_m, reference.switches[0].section_to_m) == (331, 35.4)
    assert hump.Hump(**reference.to_dict()) == reference.replace()


def test_a_hump_of_format_1_is_saved_as_it_was(tmp_path):
    sample = Path(__file__).parent / "saved-hump-1.toml"
    hump.save_hump(hump.load_hump(sample), tmp_path / "again.toml")
    assert (tmp_path / "again.toml").read_bytes() == sample.read_bytes()


def test_results_keep_the_attributes_and_tables_of_the_manual():
    promised = {
        "roll": (
            "points positions coupling_m_s window_m counts admissible mode",
            "points positions arrival limits",
        ),
        "sweep": ("rows zones at_m", "rows zones"),
        "domain": ("exists fast slow slow_rational vertices boundary", "modes sides"),
        "group": ("intervals best best_interval_s", "intervals best"),
    }
    for function, (attributes, tables) in promised.items():
        result = getattr(hump, function)()
        assert all(hasattr(result, name) for name in attributes.split())
        assert all(len(result.table(name)) for name in tables.split())


def test_a_studys_coefficient_still_says_whether_it_is_near():
    one = hump.run_study("speed-scatter", runs=2).coefficients[0]._replace(published=1.0)
    assert [one._replace(ours=ours).is_near for ours in (0.7, 1.2)] == [False, True]
