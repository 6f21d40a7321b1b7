"""Hump files, scenario files and links. Expected values are the samples as plain tomllib reads them."""

import base64
import json
import random
import subprocess
import sys
import tomllib
import zlib
from pathlib import Path
from urllib.parse import quote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.files.scenario.link import MAX_LINK_CHARACTERS, decode_link, encode_link
from hump.files.scenario.scenario_file import load_scenario, read_scenario, save_scenario, write_scenario
from hump.files.yard.hump_file import load_hump, read_hump, save_hump, write_hump
from hump.model import Scenario, example_hump
from hump.model.tables import RETARDER_PRESETS, SHAPES
from hump.text import InputError
from tests.files.strategies import damaged, humps, scenarios, value_or_clear_error

DATA = Path(__file__).parent.parent / "data"
HUMP = (DATA / "hump-1.toml").read_text(encoding="utf-8")
SCENARIO = (DATA / "scenario-1.toml").read_text(encoding="utf-8")
LINKS = dict(line.split() for line in (DATA / "links-1.txt").read_text().splitlines())


def stated(value):
    """As format 1 wrote it: without what is None, and without the axles, of which there were always four."""
    if isinstance(value, dict):
        return {
            key: stated(item)
            for key, item in value.items()
            if item is not None and (key, item) != ("axles", 4)
        }
    return value


@pytest.mark.parametrize("name", LINKS)
def test_format_1_files_and_links_keep_every_field(name):
    """A new field fails this test: give it the default under which old scenarios keep their numbers."""
    expected = tomllib.loads((DATA / name).read_text(encoding="utf-8"))
    assert expected.pop("format") == 1
    assert stated(load_scenario(DATA / name).to_dict()) == expected
    assert stated(decode_link(LINKS[name]).to_dict()) == expected


def test_what_format_1_files_leave_out_keeps_its_meaning():
    """A changed default needs a new format, and a reader that gives old files the old figure."""
    assert read_hump(HUMP).to_dict() == tomllib.loads(SCENARIO)["hump"]
    full = tomllib.loads((DATA / "scenario-1-default.toml").read_text(encoding="utf-8"))
    bare = {key: value for key, value in full["hump"].items() if key != "assumptions"}
    scenario = read_scenario(json.dumps({"format": 1, "hump": bare}))
    assert {"format": 1} | stated(scenario.to_dict()) == full
    assert scenario.parting == (3, 5)


def test_a_hump_file_holds_only_changed_assumptions():
    written = tomllib.loads(write_hump(read_hump(HUMP)))
    assert written["assumptions"] == {"air_sd": 0.2, "tank": {"tare_t": 25}}
    assert "assumptions" not in write_hump(example_hump())


def test_the_small_hump_brakes_before_switch_1_with_catalogue_retarders():
    hump = example_hump("small")
    assert hump.tracks == 16
    assert hump.retarders[0].to_m < hump.switches[0].section_from_m
    for position in hump.retarders:
        one = (round(position.power_m / position.units, 6), position.max_entry_speed_m_s)
        assert one in RETARDER_PRESETS.values()


@given(humps())
def test_a_hump_reads_back(hump):
    assert read_hump(write_hump(hump).encode()) == hump


@given(scenarios)
def test_a_scenario_reads_back(scenario):
    assert read_scenario(write_scenario(scenario).encode()) == scenario
    token = encode_link(scenario)
    assert quote(token, safe="") == token
    assert decode_link(token) == scenario


@settings(max_examples=150)
@given(damaged(HUMP.encode()) | damaged(SCENARIO.encode()) | st.binary() | st.text())
def test_any_input_gives_a_value_or_a_clear_error(data):
    value_or_clear_error(read_hump, data)
    value_or_clear_error(read_scenario, data)


@settings(max_examples=150)
@given(damaged(json.dumps(Scenario().to_dict()).encode()))
def test_any_signed_link_gives_a_value_or_a_clear_error(plain):
    value_or_clear_error(decode_link, signed(plain))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_a_file_saved_on_windows_reads_the_same(encoding):
    assert read_hump(HUMP.replace("\n", "\r\n").encode(encoding)) == read_hump(HUMP)


def test_a_western_code_page_is_not_read_as_cyrillic():
    text = write_hump(example_hump().replace(name="Zürich"))
    assert read_hump(text.encode("cp1252")).name == "Zürich"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (HUMP.replace("format = 1\n", ""), "must state its format"),
        (HUMP.replace("format = 1", "format = 3\nnovelty = 1"), "newer release"),
        (HUMP.replace("speed = 1.4", "speed = 1,4"), "line 3, column 18.*decimal point"),
        (HUMP.replace("humping_speed", "humping_sped"), "humping_sped: unknown key"),
        (HUMP.replace("from = 104.0", "from = 50.0"), r"retarders\[2\].from.*overlaps"),
        (HUMP.encode().replace(b"Per", b"\xff"), "encoding is damaged"),
        *((HUMP.encode().replace(b"Per", nul, 1), "encoding is damaged") for nul in (b"P\0r", b"Per\0")),
        (HUMP.replace("= 1.4", "=\u00a01.4"), "line 3.*no-break space"),
        (SCENARIO, "scenario file, not a hump"),
        ("a = [\n", "line 1, column 6"),
        ("a = " + "[" * 5000, "nested too deeply"),
        ("a" + ".a" * 200_000 + " = 1", "nested too deeply"),
        ('{"a":' * 5000 + "1" + "}" * 5000, "nested too deeply"),
        ("format = " + "9" * 5000, "too many digits"),
        ("format = 0x" + "f" * 5000, "too many digits"),
        ('{"format": 1, "format": 1}', "given twice"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "not a text file"),
        (b" \n", "empty"),
        (b"#" * 6_000_000, "5 MB"),
    ],
    ids=lambda value: str(value[:20]),
)
def test_a_broken_hump_file_names_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        read_hump(data)


def test_a_scenario_file_is_told_from_a_hump_file_and_from_a_newer_one():
    with pytest.raises(InputError, match="hump file, not a scenario"):
        read_scenario(HUMP)
    with pytest.raises(InputError, match="newer release"):
        read_scenario(SCENARIO.replace("format = 1", "format = 3", 1))


def test_a_scenario_file_cut_short_is_refused():
    for end in range(0, len(SCENARIO) - 1, 7):
        with pytest.raises(InputError):
            read_scenario(SCENARIO[:end])


def test_paths(tmp_path):
    save_hump(example_hump(), tmp_path / "гірка.toml")
    save_scenario(Scenario(seed=5), tmp_path / "s.toml")
    assert load_hump(tmp_path / "гірка.toml") == example_hump()
    assert load_scenario(tmp_path / "s.toml").seed == 5
    with pytest.raises(InputError, match="there is no file"):
        load_hump(tmp_path / "absent.toml")
    with pytest.raises(InputError, match="cannot be read"):
        load_hump(tmp_path)
    with pytest.raises(InputError, match="cannot be written"):
        save_hump(example_hump(), tmp_path / "absent" / "h.toml")


def signed(plain, version=1):
    body = base64.urlsafe_b64encode(zlib.compress(plain, wbits=-15)).decode().rstrip("=")
    return f"{version}.{body}.{zlib.crc32(f'{version}.{body}'.encode()):08x}"


def test_a_link_cut_short_or_altered_anywhere_is_refused():
    token = LINKS["scenario-1.toml"]
    for at, char in enumerate(token):
        head, tail = token[:at], token[at + 1 :]
        for broken in (head, head + tail, head + ("B" if char == "A" else "A") + tail):
            with pytest.raises(InputError, match="damaged"):
                decode_link(broken)


def test_links_past_the_limits_or_from_a_newer_release_are_refused():
    for token, message in [
        ("1" * 600_000, "too long"),
        (signed(b" " * 5_000_000), "unpacks to more"),
        (signed(b"{}", version=3), "newer release"),
    ]:
        with pytest.raises(InputError, match=message):
            decode_link(token)


def test_the_largest_scenario_fits_a_link():
    draws = random.Random(1)

    def noisy(value):
        if isinstance(value, dict):
            return {key: noisy(item) for key, item in value.items()}
        if isinstance(value, list):
            return [noisy(item) for item in value]
        return value + draws.random() / 1000 if isinstance(value, float) else value

    hump = example_hump().to_dict()
    hump["name"] = "".join(chr(draws.randrange(0x20000, 0x2A000)) for _ in range(200))
    hump["profile"] = [{"from": -3000.0 + 29 * n, "gradient": draws.uniform(-99, 99)} for n in range(200)]
    hump["curves"] = [{"from": 20.0 * n, "length": 9.0, "angle": 2.0} for n in range(30)]
    hump["switches"] = [hump["switches"][0] | {"from": 30.0 * n, "section_from": 30.0 * n} for n in range(8)]
    assert set(list(SHAPES)[:5]) < set(hump["assumptions"])
    scenario = Scenario(hump=noisy(hump))
    assert len(encode_link(scenario)) < MAX_LINK_CHARACTERS
    assert decode_link(encode_link(scenario)) == scenario


def test_readers_load_no_heavy_library():
    code = (
        "import sys; from hump.files.yard import hump_file, profile; from hump.files.train import train_file;"
        "from hump.files.scenario import link, scenario_file;"
        "train_file.read_train('track,mass\\n1,50');"
        "print({'numba', 'pandas', 'scipy', 'openpyxl'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=DATA.parent.parent).strip() == b"set()"
