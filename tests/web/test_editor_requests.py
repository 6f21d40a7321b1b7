"""The editor's drafts, and what the server makes of any request about one."""

import json
from copy import deepcopy
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.files.scenario.link import decode_link, encode_link
from hump.model import Scenario, example_hump
from hump.model.generated_yards import QuickStart, quick_start
from hump.model.laws import Fitted
from hump.text import LANGUAGES
from layouts.editor.checking import checked
from layouts.editor.draft import COLUMNS, MODELS, Draft, draft_of, field_names
from layouts.editor.form import Form
from layouts.editor.tracks import add_track, delete_track, renumber
from layouts.server import create_app
from tests.files.strategies import humps
from tests.reference.yards import grown_yard

REFERENCE, YARD = example_hump(), example_hump("branched")
ODD = st.none() | st.integers(-2, 14) | st.text(max_size=4) | st.lists(st.integers(), max_size=1)


@cache
def client():
    return create_app().server.test_client()


def edited(hump, cells=None, track=None):
    draft = draft_of(hump, "en", track)
    for path, text in (cells or {}).items():
        if path in draft.fields:
            draft.fields[path] = text
        else:
            table, place, key = path.split(".")
            draft.tables[table][int(place)][key] = text
    return vars(draft)


def post(hump=REFERENCE, cells=None, track=None, **asked):
    token = encode_link(Scenario(hump=hump))
    usual = {"visit": {"s": token}, "entering": token, "draft": edited(hump, cells, track)}
    response = client().post("/api/editor", data=json.dumps(usual | asked), content_type="application/json")
    assert response.status_code == 200
    return response.json


def hump_of(answer):
    assert answer["faults"] == {}
    return decode_link(answer["s"]).hump


def places(route):
    """All that a cut meets, without the names and the lists of tracks."""
    rows = (*route.profile, *route.switches, *route.curves, *route.positions.values())
    return [row.model_dump(exclude={"tracks", "name", "position"}) for row in rows]


@pytest.mark.slow
@settings(max_examples=25)
@given(humps() | st.integers(0, 999).map(lambda seed: grown_yard(seed).hump), st.sampled_from(LANGUAGES))
def test_a_hump_that_is_left_alone_comes_back_the_same(hump, lang):
    assert checked(draft_of(hump, lang)) == (hump, {})


def test_every_figure_of_the_hump_has_one_field():
    form = Form("en")
    fields = form.general() + form.wagons() + form.assumptions()
    assert [path for path in edited(YARD)["fields"] if fields.count(f'name="{path}"') != 1] == []


@pytest.mark.parametrize("hump", [REFERENCE, YARD], ids=["format 1", "format 2"])
@pytest.mark.slow
@settings(max_examples=40)
@given(data=st.data(), text=st.sampled_from(["", "x", "nan", "-5", "0", "0,5", "3", "27", "11-13", "999"]))
def test_any_edit_gives_a_scenario_or_marks_a_cell_and_stays_as_typed(hump, data, text):
    path = data.draw(st.sampled_from([path for path, _ in draft_of(hump, "en").cells()][:0:-1]))
    answer = post(hump, {path: text})
    cells = dict(Draft(**answer["draft"]).cells())
    assert cells[path] == text and set(answer["faults"]) <= {*cells, *COLUMNS}
    assert not answer["faults"] or decode_link(answer["s"]).hump == hump


@pytest.mark.parametrize(
    ("hump", "cells", "marked"),
    [
        (REFERENCE, {"aim_point": "320"}, {"aim_point", "retarders.2.from"}),
        (REFERENCE, {"aim_point": "335"}, {"aim_point"}),  # no room for one wagon
        (REFERENCE, {"switches.1.section_from": "50"}, {"switches.1.section_from"}),
        (REFERENCE, {"profile.2.from": "-70"}, {"profile.2.from"}),
        (REFERENCE, {"assumptions.flat.capacity_t": "45"}, {"assumptions.flat.capacity_t"}),
        (REFERENCE, {"assumptions.flat.cx_following.6": "9"}, {"assumptions.flat.cx_following.6"}),
        (REFERENCE, {"name": "x" * 201}, {"name"}),
        (YARD, {"tracks.0.aim_point": "280"}, {"tracks.0.aim_point"}),
        (YARD, {"tracks.1.number": "11"}, {"tracks.1.number"}),
        (YARD, {"curves.0.tracks": "1-x", "profile.0.radius": "-1"}, {"curves.0.tracks", "profile.0.radius"}),
        (YARD, {"retarders.3.position": ""}, {"retarders.3.position"}),
    ],
)
def test_a_conflict_is_marked_where_it_can_be_mended(hump, cells, marked):
    assert set(post(hump, cells)["faults"]) == marked


def test_a_refusal_names_the_other_row_the_tracks_and_the_cause():
    assert post(YARD, {"curves.5.from": "200", "curves.5.tracks": "17"})["faults"] == {
        "curves.5.from": "It overlaps the curve in row 9, which lies from 196 to 236 m (track 17)"
    }


def test_format_1_stays_until_an_edit_needs_more_and_then_no_cell_moves():
    assert hump_of(post(cells={"profile.4.gradient": "45"}, track=7)).format == 1
    longer = post(action={"action": "insert", "table": "switches", "row": 4})
    assert (hump_of(longer).format, len(longer["draft"]["tables"]["tracks"])) == (1, 64)
    answer = post(cells={"switches.2.name": "7a"}, track=10)
    yard = hump_of(answer)
    assert (yard.switches[2].name, yard.switches[2].tracks) == ("7a", tuple(range(9, 17)))
    assert all(places(yard.route(track)) == places(REFERENCE.route()) for track in range(1, 33))
    assert "Converted to format 2" in answer["blocks"]["notes"]["body"]
    assert hump_of(post(cells={"assumptions.other.tare_t": "30"})).assumptions.other.tare_t == 30
    too_many = post(hump_of(longer), action={"action": "insert", "table": "switches", "row": 5})
    assert "128 tracks" in post(hump_of(too_many), {"profile.3.radius": "300"})["faults"]["profile.3.radius"]


def test_a_position_of_format_1_is_deleted_on_every_route():
    yard = hump_of(post(action={"action": "delete", "table": "retarders", "row": 1}))
    assert {tuple(yard.route(track).positions) for track in yard.track_numbers} == {(1, 3)}


def test_two_tracks_swap_their_numbers_by_way_of_a_clash():
    clash = post(YARD, {"tracks.0.number": "3"}, track=11)["draft"]
    clash["tables"]["tracks"][13]["number"] = "11"
    answer = post(YARD, draft=clash)
    assert places(hump_of(answer).route(3)) == places(YARD.route(11))
    assert places(hump_of(answer).route(11)) == places(YARD.route(3))
    assert decode_link(answer["s"]).track == 3


def test_a_table_that_has_the_new_numbers_already_is_not_renumbered_again():
    draft = draft_of(quick_start(QuickStart(tracks=4)), "en")
    draft.tables["switches"][1]["tracks"], draft.tables["switches"][2]["tracks"] = "2, 3", "4, 5"
    for row, number in zip(draft.tables["tracks"], "2345", strict=True):
        row["number"] = number
    renumber(draft)
    assert [switch.tracks for switch in checked(draft)[0].switches] == [None, (2, 3), (4, 5)]


@pytest.mark.parametrize("seed", range(25))
def test_adding_or_deleting_any_track_leaves_a_yard_and_spares_the_other_routes(seed):
    hump = grown_yard(seed).hump if seed else YARD
    for place, track in enumerate(hump.track_numbers):
        draft = draft_of(hump, "uk")
        add_track(draft, place, "uk")
        more, faults = checked(draft)
        assert faults == {}
        assert more.parting_switch(track, draft.track) == len(hump.route(track).switches) + 1
        assert places(more.route(draft.track)) == places(more.route(track))
        assert all(
            places(more.route(one)) == places(hump.route(one)) for one in set(hump.track_numbers) - {track}
        )
        back = deepcopy(draft)
        delete_track(back, place + 1)
        assert len(checked(back)[0].switches) == len(hump.switches)
        if hump.tracks > 1:
            draft = draft_of(hump, "en")
            delete_track(draft, place)
            assert set(checked(draft)[0].track_numbers) == set(hump.track_numbers) - {track}


def test_a_block_is_pasted_past_the_last_row_and_converts_if_it_must():
    block = {"action": "block", "table": "curves", "row": 2, "key": "tracks"}
    yard = hump_of(post(action=block | {"text": "Колії\tПочаток\r\n1-16\t240,5\r\n17–32\t242\r\n\r\n"}))
    assert [(one.tracks[0], one.from_m, one.length_m) for one in yard.curves[2:]] == [
        (1, 240.5, 65),
        (17, 242, 65),
    ]
    assert hump_of(post(action=block | {"key": "from", "text": "241\t60"})).format == 1
    assert "5 columns" in post(action=block | {"text": "1\t2\t3\t4\t5"})["refused"]
    assert "2,000" in post(action=block | {"text": "1\n" * 2000})["refused"]


def test_a_profile_pasted_for_some_tracks_spares_the_others():
    action = {"action": "paste", "text": "100\t2\n50\t1", "start": "120", "tracks": "13, 14"}
    yard = hump_of(post(YARD, action=action))
    assert [(one.from_m, one.gradient_permille) for one in yard.route(13).profile[-3:]] == [
        (106, 8),
        (120, 2),
        (220, 1),
    ]
    assert all(
        places(yard.route(one)) == places(YARD.route(one)) for one in set(YARD.track_numbers) - {13, 14}
    )


def test_an_own_wagon_type_is_added_and_checked():
    answer = post(action={"action": "insert", "table": "wagon_types", "row": -1})
    hump = hump_of(answer)
    assert (hump.format, hump.assumptions.type_names[-1]) == (2, "own type")
    for key, text in (("cx_leading", "1 2"), ("cx_leading", "1 1 1 1 1 1 9"), ("name", "tank")):
        assert list(post(hump, {f"wagon_types.0.{key}": text})["faults"]) == [f"wagon_types.0.{key}"]


@settings(max_examples=100)
@given(
    st.sampled_from(
        ["insert", "duplicate", "delete", "clear", "block", "example", "open", "paste", "generate", "x"]
    ),
    st.sampled_from([*COLUMNS, "name", None]),
    ODD,
    st.sampled_from([edited(REFERENCE), edited(YARD), edited(YARD, {"tracks.1.number": "?"}), {"track": 1}])
    | ODD,
)
def test_any_action_is_done_or_refused(action, table, odd, draft):
    odd_keys = dict.fromkeys(("row", "example", "file", "text", "start", "tracks", "layout"), odd)
    answer = post(draft=draft, action={"action": action, "table": table, "key": "from"} | odd_keys)
    assert "refused" in answer or decode_link(answer["s"])


def kept_of(answer):
    unfinished = bool(answer["faults"])
    return {"draft": answer["draft"], "hump": answer["hump"], "track": 1, "unfinished": unfinished}


def test_an_unfinished_draft_becomes_a_step_once_the_scenario_has_another_hump():
    kept = kept_of(post(cells={"aim_point": "far"}))
    same = post(draft=None, kept=kept)
    assert (list(same["faults"]), same["earlier"]) == (["aim_point"], [])
    other = post(YARD, draft=None, kept=kept)
    assert (hump_of(other), other["earlier"]) == (YARD, [kept["draft"]])


@pytest.mark.parametrize("visited", [False, True])
def test_each_hump_that_another_page_replaced_is_one_step(visited):
    small = example_hump("small")
    replaced = [Scenario(), Scenario(seed=2), Scenario(hump=small), Scenario(hump=YARD, seed=3)]
    kept = kept_of(post()) if visited else None
    answer = post(YARD, draft=None, kept=kept, replaced=list(map(encode_link, replaced)))
    assert hump_of(answer) == YARD
    assert [hump_of(post(YARD, draft=step)) for step in answer["earlier"]] == [REFERENCE, small]


def test_every_key_of_a_row_has_a_column():
    """Only keys at the top of the file are carried without a field."""
    assert {table: set(field_names(model)) for table, model in MODELS.items()} == {
        table: set(columns) for table, columns in COLUMNS.items()
    }


@pytest.mark.parametrize(
    "action",
    [
        {"action": "check"},
        {"action": "reset"},
        {"action": "insert", "table": "tracks", "row": 1},
        {"action": "delete", "table": "tracks", "row": 1},
        {"action": "delete", "table": "curves", "row": 0},
        {"action": "block", "table": "switches", "row": 0, "key": "name", "text": "A\nB"},
        {"action": "paste", "text": "100\t2\n50\t1", "start": "120", "tracks": "1"},
    ],
    ids=lambda action: action["action"],
)
def test_a_key_without_a_field_outlasts_any_edit(action):
    own = YARD.with_fitted(Fitted(source="March", bend_factor=1 / 3, L={"mean_n_kn": 2, "sd_n_kn": 0.8}))
    after = hump_of(post(own, {"humping_speed": "1,1"}, action=action))
    assert (after.fitted, after.humping_speed_m_s) == (own.fitted, 1.1)


@pytest.mark.parametrize("path", ["aim_point", "name"])
def test_half_of_a_character_is_marked_and_comes_back_as_typed(path):
    answer = post(cells={path: "7\ud83d"})
    assert (list(answer["faults"]), answer["draft"]["fields"][path]) == ([path], "7\ud83d")
