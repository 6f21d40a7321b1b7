"""The editor's drafts, and what the server makes of any request about one."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.files.scenario.link import decode_link, encode_link
from hump.model import Scenario, example_hump
from hump.text import LANGUAGES
from layouts.editor.draft import checked, draft_of
from layouts.editor.form import Form
from layouts.server import create_app
from tests.files.strategies import humps

DRAFT = draft_of(example_hump(), "en")
TOKEN = encode_link(Scenario())
ODD = st.none() | st.integers(-2, 14) | st.text(max_size=4) | st.lists(st.integers(), max_size=1)


def post(**asked):
    body = json.dumps({"visit": {"s": TOKEN}, "entering": TOKEN} | asked)
    response = (
        create_app().server.test_client().post("/api/editor", data=body, content_type="application/json")
    )
    assert response.status_code == 200
    return response.json


@settings(max_examples=25)
@given(humps(), st.sampled_from(LANGUAGES))
def test_a_hump_that_is_left_alone_comes_back_the_same(hump, lang):
    assert checked(draft_of(hump, lang)) == (hump, {})


def test_every_figure_of_the_hump_has_one_field():
    form = "".join(Form(DRAFT, "en").parts().values())
    assert [path for path in DRAFT if form.count(f'name="{path}"') != 1] == []


@settings(max_examples=120)
@given(
    st.sampled_from(list(DRAFT)), st.sampled_from(["", "x", "nan", "-5", "0", "0,5", "3", "27", "335", "999"])
)
def test_any_edit_gives_a_scenario_or_marks_a_field(path, text):
    answer = post(draft=DRAFT | {path: text})
    assert set(answer["faults"]) <= set(DRAFT)
    assert answer["s"] == TOKEN if answer["faults"] else decode_link(answer["s"])


@pytest.mark.parametrize(
    ("edits", "marked"),
    [
        ({"aim_point": "320"}, {"aim_point", "retarders.2.from"}),
        ({"aim_point": "335"}, {"aim_point"}),  # no room for one wagon
        ({"switches.1.section_from": "50"}, {"switches.1.section_from"}),
        ({"profile.2.from": "-70"}, {"profile.2.from"}),
        (
            {"assumptions.axle_pitch_m": "2,9", "assumptions.tank.length_m": "9"},
            {"assumptions.tank.bogie_base_m"},
        ),
        ({"assumptions.flat.capacity_t": "45"}, {"assumptions.flat.capacity_t"}),
        ({"assumptions.flat.cx_following.6": "9"}, {"assumptions.flat.cx_following.6"}),
        ({"name": "x" * 201}, {"name"}),
    ],
)
def test_a_conflict_is_marked_where_it_can_be_mended(edits, marked):
    assert set(post(draft=DRAFT | edits)["faults"]) == marked


@settings(max_examples=100)
@given(
    st.sampled_from(["insert", "delete", "example", "open", "paste", "reset", "other"]),
    st.sampled_from(["profile", "retarders", "curves", "name", None]),
    ODD,
    st.just(DRAFT) | ODD | st.just(DRAFT | {"profile.50.from": "1"}),
)
def test_any_action_is_done_or_refused(action, table, odd, draft):
    given = {"action": action, "table": table} | dict.fromkeys(
        ("row", "example", "file", "text", "start"), odd
    )
    answer = post(draft=draft, action=given)
    assert "refused" in answer or decode_link(answer["s"])


def test_an_unfinished_draft_is_dropped_once_the_scenario_has_another_hump():
    draft = DRAFT | {"aim_point": "far"}
    kept = {"draft": draft, "hump": post(draft=draft)["hump"]}
    assert list(post(kept=kept)["faults"]) == ["aim_point"]
    small = encode_link(Scenario(hump=example_hump("small")))
    answer = post(kept=kept, visit={"s": small}, entering=small)
    assert (answer["s"], answer["faults"]) == (small, {})
