"""The server checks every request as the controls would."""

import gzip
import io
import json
import shlex
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import hump
from hump import Cut, Scenario
from hump.cli import main
from hump.files.scenario.link import decode_link, encode_link
from layouts.server import MAX_BODY_BYTES, create_app
from layouts.shared.reports import REPORTERS
from layouts.shared.visit import Visit, opening_scenario
from layouts.views.contents import VIEWS
from layouts.views.edits import control_values

ANY_JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers(-5, 70) | st.text(max_size=6),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=4), inner, max_size=2),
    max_leaves=4,
)
FIELDS = [*control_values(Visit()), "runner", "pick", "reset", "hump"]


def client():
    return create_app().server.test_client()


def post(name, **asked):
    response = client().post(f"/api/{name}", data=json.dumps(asked), content_type="application/json")
    assert response.status_code == 200
    return response.json


def test_the_opening_mode_is_admissible_braked_and_separates():
    rolled = hump.roll(opening_scenario())
    assert rolled.admissible
    assert min(position.controlled_share for position in rolled.positions) > 0.5
    assert [share.value for share in hump.group(opening_scenario()).non_separation] == [0, 0]


def test_a_valid_edit_is_taken_beside_a_refused_one():
    answer = post("view", edits={"replicas": "2000000", "wind_m_s": "1,5"})
    assert decode_link(answer["s"]).weather.wind_m_s == 1.5
    assert list(answer["errors"]) == ["replicas"]
    assert "1 to 100,000" in answer["errors"]["replicas"]


def test_a_count_may_be_grouped_but_not_ambiguous():
    assert decode_link(post("view", edits={"replicas": "10,000"})["s"]).replicas == 10_000
    assert "5 or 5000" in post("view", edits={"replicas": "5.000"})["errors"]["replicas"]


def test_a_later_edit_makes_room_for_an_earlier_one():
    assert "wagons" in post("view", edits={"wagons": "29"})["errors"]
    answer = post("view", edits={"wagons": "29", "type": "tank"})
    assert (answer["errors"], decode_link(answer["s"]).cut) == ({}, Cut(wagons=29, type="tank"))


def test_a_category_overrules_a_known_mass_that_came_before_it():
    answer = post("view", edits={"mass_t": "80", "category": "L"})
    assert decode_link(answer["s"]).cut == Cut(category="L")


@pytest.mark.parametrize("key", ["s", "pin"])
def test_a_link_cannot_ask_for_more_replicas_than_the_controls(key):
    visit = {key: encode_link(Scenario(replicas=100_001))}
    assert "100,000" in post("view", visit=visit, view="rolling")["refused"]
    asked = {"source": "scenario", "key": "rolling", "kind": "table", "item": "replicas", "format": "csv"}
    assert "100,000" in post("download", visit=visit, **asked)["refused"]


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("replicas", [1, 50])
def test_a_series_too_short_to_judge_is_still_shown(view, replicas):
    answer = post("view", view=view, edits={"replicas": replicas})
    assert answer["errors"] == {}
    assert [block["name"] for block in answer["blocks"] if "plot" in block] == list(VIEWS[view].figures)


def test_users_at_the_same_moment_each_get_their_own_result():
    def verdict_and_tables(seed):
        return post("view", view="rolling", edits={"seed": seed, "v2": 5 + seed / 10})["blocks"]

    alone = [verdict_and_tables(seed) for seed in range(8)]
    with ThreadPoolExecutor(8) as users:
        assert list(users.map(verdict_and_tables, range(8))) == alone


@pytest.mark.parametrize("view", VIEWS)
def test_blocks_out_of_sight_wait_and_the_others_are_as_ever(view):
    whole = post("view", view=view, edits={"v2": 5})["blocks"]
    unseen = [block["name"] for block in whole[3:-1]]
    blocks = post("view", view=view, edits={"v2": 5}, unseen=["notes", *unseen])["blocks"]
    assert [block for block in blocks if "later" not in block] == [*whole[:3], whole[-1]]
    assert {block["name"] for block in blocks if "later" in block} == set(unseen)


@pytest.mark.parametrize(("edit", "sent"), [({"v1": 5}, False), ({"aim_point_m": 500}, True)])
def test_the_profile_is_sent_only_if_it_changed(edit, sent):
    have = [post("view", view="modes")["blocks"][2]["stamp"]]
    answer = post("view", view="modes", edits=edit, have=have)
    assert ("plot" in answer["blocks"][2]) == sent
    assert answer["blocks"][2]["origin"]["visit"]["s"] == answer["s"]


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize(("v1", "loose"), [(5, True), (9, False)])
def test_an_s_curve_shows_the_present_command_once(lang, v1, loose):
    block = post("view", visit={"lang": lang}, view="s-curves", edits={"v1": v1})["blocks"][3]
    rules = [shape["path"] for shape in block["plot"]["layout"]["shapes"] if "fillcolor" not in shape]
    assert rules == ([] if loose else ["M9.000000,0V1"] * 3)
    assert block.get("rule", {}).get("x") == (5 if loose else None)


def test_the_page_loads_no_polyfill_and_one_plotly():
    page = client().get("/").text
    assert "polyfill" not in page and page.count("plotly-cartesian.min.js") == 1


def test_plotly_asks_to_be_compiled_while_it_loads():
    with client().get("/assets/plotly/plotly-cartesian.min.js") as script:
        assert script.text.startswith("//# allFunctionsCalledOnLoad\n")


@given(st.dictionaries(st.sampled_from(FIELDS), ANY_JSON, max_size=3), st.sampled_from([None, "rolling"]))
def test_any_edit_gives_a_scenario_or_a_reason(edits, view):
    answer = post("view", view=view, edits=edits)
    assert answer.get("refused") or decode_link(answer["s"])


@given(
    st.sampled_from(["view", "job", "download", "bundle", "finished-bundle"]),
    st.dictionaries(st.sampled_from(["view", "edits", "id", "kind", "format", "look", "source"]), ANY_JSON),
    st.dictionaries(st.sampled_from(["s", "pin", "lang", "page", "topic", "large"]), ANY_JSON) | ANY_JSON,
)
def test_any_request_is_answered(name, asked, visit):
    assert post(name, visit=visit, **asked)


@given(st.data(), ANY_JSON, ANY_JSON)
def test_a_download_of_anything_unknown_is_refused(data, key, look):
    source = data.draw(st.sampled_from(sorted(REPORTERS)))
    asked = {"source": source, "key": key, "kind": "table", "format": "csv", "item": "../x", "look": look}
    assert post("download", **asked)["refused"]


@pytest.mark.parametrize(
    ("path", "size"), [("/api/view", 100_000), ("/_dash-update-component", MAX_BODY_BYTES + 1)]
)
def test_an_oversized_body_is_refused(path, size):
    assert client().post(path, data=b" " * size, content_type="application/json").status_code == 413


def test_answers_to_another_machine_are_compressed():
    asked = {"json": {"view": "rolling"}, "headers": {"Accept-Encoding": "gzip"}}
    local = client().post("/api/view", **asked)
    remote = client().post("/api/view", environ_base={"REMOTE_ADDR": "192.0.2.1"}, **asked)
    assert gzip.decompress(remote.data) == local.data


def test_the_browser_is_told_to_load_nothing_from_another_host():
    assert client().get("/").headers["Content-Security-Policy"].startswith("default-src 'self' data: blob:;")


def test_the_command_in_a_views_bundle_makes_it_again(tmp_path, monkeypatch):
    monkeypatch.setattr(
        "hump.figures.render.bundle.PICTURE_FORMATS", ()
    )  # slow, and drawn from the data compared here
    monkeypatch.chdir(tmp_path)
    visit = {"s": encode_link(opening_scenario()), "pin": encode_link(Scenario(seed=2)), "lang": "uk"}
    asked = {"visit": visit, "source": "scenario", "key": "modes"}
    started = post("bundle", **asked)
    while post("job", id=started["id"])["state"] in ("queued", "running"):
        time.sleep(0.1)
    first = zipfile.ZipFile(io.BytesIO(client().post("/api/finished-bundle", json=started).data))
    assert post("finished-bundle", id=started["id"])["refused"]  # the server keeps no copy
    first.extractall()
    (command,) = [
        line for line in first.read("README.txt").decode().splitlines() if line.startswith("hump fig")
    ]
    assert main(shlex.split(command)[1:]) == 0
    again = zipfile.ZipFile("again.zip")
    assert again.namelist() == first.namelist()
    assert "figures/interval-map.csv" in first.namelist()
    assert [name for name in first.namelist() if first.read(name) != again.read(name)] == []


def test_a_view_that_cannot_be_computed_says_why_and_refuses_the_edit_that_led_there():
    own = hump.example_hump()
    last = own.switches[-1].replace(
        section_length_m=400
    )  # a long cut reaches the aim point while still on it
    scenario = Scenario(hump=own.replace(switches=(*own.switches[:-1], last)))
    answer = post("view", visit={"s": encode_link(scenario)}, view="intervals", edits={"wagons": "10"})
    assert (decode_link(answer["s"]), list(answer["errors"]), "blocks" in answer) == (
        scenario,
        ["wagons"],
        False,
    )
    opened = post("view", visit={"s": encode_link(scenario.replace(cut=Cut(wagons=10)))}, view="intervals")
    assert "aim point" in opened["blocks"][-1]["body"]
