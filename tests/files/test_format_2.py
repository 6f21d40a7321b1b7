"""Hump files, scenario files and links of format 2. Expected values are the samples as tomllib reads them."""

import json
import tomllib
from pathlib import Path

import pytest

from hump.files.scenario.link import MAX_LINK_CHARACTERS, NEEDS_FILE, decode_link, encode_link
from hump.files.scenario.scenario_file import read_scenario, write_scenario
from hump.files.yard.hump_file import load_hump, read_hump, write_hump
from hump.model import Cut, Scenario, example_hump
from hump.model.generated_yards import QuickStart, quick_start
from hump.text import InputError
from tests.files.large_yard import large_yard
from tests.files.test_documents import DATA, signed

HUMP = (DATA / "hump-2.toml").read_text(encoding="utf-8")
SCENARIO = (DATA / "scenario-2.toml").read_text(encoding="utf-8")
_, LINK = (DATA / "links-2.txt").read_text().split()


def test_a_scenario_file_and_its_link_keep_every_field():
    """A new field fails this test: it needs a new format."""
    expected = tomllib.loads(SCENARIO)
    assert expected.pop("format") == 2
    assert read_scenario(SCENARIO).to_dict() == expected
    assert decode_link(LINK).to_dict() == expected


@pytest.mark.parametrize("name", ["hump-2.toml", "hump-2-en.xlsx", "hump-2-uk.xlsx"])
def test_a_yard_keeps_every_field_and_what_it_leaves_out(name):
    yard = load_hump(DATA / name)
    assert yard.to_dict() == tomllib.loads(SCENARIO)["hump"]
    assert tomllib.loads(write_hump(yard)) == tomllib.loads(HUMP)


def test_a_workbook_of_format_1_stays_in_it():
    expected = tomllib.loads((DATA / "scenario-1.toml").read_text(encoding="utf-8"))["hump"]
    assert load_hump(DATA / "hump-1.xlsx").to_dict() == expected


def test_own_types_are_written_as_tables_and_comments_suit_the_format():
    written = write_hump(read_hump(HUMP))
    assert '\n[[assumptions.wagon_types]]\nname = "Зерновоз"' in written
    assert "In rolling order" in write_hump(example_hump())
    assert "In rolling order" not in written


def test_a_file_cut_short_is_refused():
    for end in range(0, len(SCENARIO) - 1, 11):
        with pytest.raises(InputError):
            read_scenario(SCENARIO[:end])


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"hump": example_hump("branched")}, "hump.format"),
        ({"track": 2}, "track"),
        ({"aim_point_m": 500}, "aim_point_m"),
        ({"overlay": "risks"}, "overlay"),
        ({"compared": ["L"]}, "compared"),
        ({"cut": Cut(axles=8)}, "cut.axles"),
        ({"cut": Cut(type="other")}, "cut.type"),
    ],
)
def test_format_1_cannot_hold_what_format_2_brought(changes, key):
    scenario = Scenario(**changes)
    assert read_scenario(write_scenario(scenario)) == scenario
    with pytest.raises(InputError, match=f"^{key}: .*format 2"):
        read_scenario(write_scenario(scenario).replace("format = 2", "format = 1", 1))
    with pytest.raises(InputError, match=f"^{key}: .*format 2"):
        decode_link(signed(json.dumps(scenario.to_dict()).encode(), version=1))


def test_the_inputs_of_a_result_still_open_as_format_1():
    assert read_scenario(json.dumps({"format": 1} | Scenario(seed=4).to_dict())) == Scenario(seed=4)


def test_a_link_holds_64_tracks():
    assert len(encode_link(Scenario(hump=quick_start(QuickStart(tracks=64))))) < MAX_LINK_CHARACTERS


def test_a_yard_too_large_for_a_link_still_has_a_token_and_a_file():
    scenario = Scenario(hump=large_yard())
    token = encode_link(scenario)
    assert len(token) > MAX_LINK_CHARACTERS
    assert decode_link(token) == read_scenario(write_scenario(scenario)) == scenario
    with pytest.raises(InputError, match="too large for a link, so it needs a file"):
        decode_link(NEEDS_FILE)


def test_the_page_and_the_server_agree_on_what_a_link_holds():
    script = (Path(__file__).parents[2] / "assets/shell/address.js").read_text(encoding="utf-8")
    assert f"MAX_LINK_CHARACTERS = {MAX_LINK_CHARACTERS};" in script
    assert f'NEEDS_FILE = "{NEEDS_FILE}";' in script
