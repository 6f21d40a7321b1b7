"""The views on every kind of route."""

import json
import re
from html import unescape

import pytest

from hump import Mode, Scenario
from hump.files.scenario.link import decode_link, encode_link
from layouts.shared.visit import Visit
from layouts.views.contents import VIEWS, report
from layouts.views.layout import layout
from tests.reference.routes import BRANCHED, ROUTES
from tests.web.test_requests import post


def view(scenario, name=None, pinned=None, **edits):
    keys = {"s": encode_link(scenario), "pin": encode_link(pinned) if pinned else ""}
    return post("view", visit=keys, view=name, edits=edits)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ROUTES)
def test_every_view_works_alone_and_beside_another_route_or_yard(kind):
    scenario = ROUTES[kind]
    for name in VIEWS:
        assert layout(Visit(encode_link(scenario)), name)
        for pinned in (None, Scenario(), ROUTES["no position 1"], ROUTES["one track"]):
            answer = view(scenario, name, pinned, seed="1", pick="fast")
            blocks = {block["name"]: block for block in answer["blocks"]}
            if (kind, name) == ("one track", "intervals"):
                assert "one track" in blocks["notes"]["body"]
            else:
                assert set(VIEWS[name].figures) <= set(blocks)
                assert ("table-input-differences" in blocks) == bool(pinned)


def test_a_new_track_keeps_the_scenario_valid_and_disables_what_it_lacks():
    answer = view(Scenario(hump=BRANCHED, mode=Mode(v1=6, v2=5)), "modes", track="22")
    controls = answer["controls"]
    assert (decode_link(answer["s"]).mode, answer["errors"]) == (Mode(v1=6), {})
    assert answer["note"]
    assert [controls[name]["disabled"] for name in ("v1", "v2", "v3")] == [False, True, False]
    assert controls["v2"]["description"] == "The route to track 22 has no position 2."
    assert [one["label"] for one in controls["switch_1"]["data"]] == [
        "1 “201”",
        "2 “203”",
        "4 “223”",
        "5 “225”",
    ]
    assert [block["picks"] for block in answer["blocks"] if block["name"] == "domain"] == [["v1"]]


def test_the_aim_point_axles_and_types_are_edited_and_a_bundle_repeats_the_route():
    answer = view(ROUTES["no position 2"], aim_point_m="500,5", axles="8", type="refrigerated", category="L")
    scenario = decode_link(answer["s"])
    assert (scenario.route.aim_point_m, scenario.cut.axles) == (500.5, 8)
    assert "does not come in category L" in answer["errors"]["category"]
    command = report(Visit(answer["s"]), "rolling").report.command
    assert command == ["figure", "all", "--track", "22", "--aim-point", "500.5"]
    assert decode_link(view(scenario, aim_point_m=" ")["s"]).aim_point_m is None


def test_the_playback_takes_each_cut_down_its_own_route():
    blocks = view(Scenario(hump=BRANCHED, track=22, switches=(1, 2), aim_point_m=500), "intervals")["blocks"]
    body = next(block["body"] for block in blocks if block["name"] == "playback-group")
    film = json.loads(unescape(re.search('data-film="(.*?)"', body)[1]))
    assert {track: route["aim"] for track, route in film["routes"].items()} == {
        "1": 540,
        "11": 600,
        "22": 500,
    }
    assert film["routes"]["22"]["lanes"][::2] == [1, 1.5, 2, 2, 2, 2]
    over = {one["tag"]: one["branches"] for one in film["elements"]}
    assert (over["S1 “201”"], over["P1 “A”"], over["P2 “C”"]) == ([[1, 11, 22]], [[11, 22]], [[1]])
    assert [one["tag"] for one in film["elements"] if one["trailing"]] == ["S3 “221”"]
