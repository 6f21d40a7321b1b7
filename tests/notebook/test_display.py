"""Values and results show themselves as HTML, and print as something to read."""

import re
from html.parser import HTMLParser

import pandas as pd
import pytest

import hump

TYPED = "<img src=x> & $a$"


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.open, self.text, self.rows = set(), [], "", []
        self.feed(html)
        assert self.open == []

    def handle_starttag(self, tag, _):
        self.tags.add(tag)
        self.open.append(tag)
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append("")

    def handle_endtag(self, tag):
        assert self.open.pop() == tag

    def handle_data(self, data):
        self.text += data
        if {"td", "th"} & set(self.open):
            self.rows[-1][-1] += data


def named_yard():
    yard = hump.example_hump("branched")
    return yard.replace(name=TYPED, retarders=[row.replace(name=TYPED) for row in yard.retarders])


def train():
    return hump.Train(
        wagons=[{"track": 11, "number": TYPED}, {"track": 1, "do_not_hump": True}, {"track": 3}]
    )


WITH_USERS_TEXT = {
    "hump": named_yard,
    "scenario": lambda: hump.Scenario(hump=named_yard(), track=22),
    "train": train,
    "reading": lambda: hump.load_train(pd.DataFrame({"track": [3], "category": "T", TYPED: 1})),
    "station": lambda: hump.example_station().replace(name=TYPED),
    "roll": lambda: hump.roll(hump.Scenario(hump=named_yard(), track=1)),
    "plan": lambda: hump.plan_train(train(), hump.Scenario(hump=named_yard()), judging_replicas=0),
    "simulation": lambda: hump.simulate_station(hump.example_station().replace(name=TYPED), days=1, runs=1),
}


@pytest.mark.parametrize("kind", WITH_USERS_TEXT)
@pytest.mark.slow
def test_users_text_stays_text(kind):
    page = Page(WITH_USERS_TEXT[kind]()._repr_html_())
    assert TYPED in page.text
    assert "table" in page.tags and "img" not in page.tags


def test_a_result_shows_its_notes_and_its_numbers_in_either_language():
    result = hump.roll(at=[100.5])
    for lang, distance in (("en", "100.50"), ("uk", "100,50")):
        page = Page(result.to_html(lang)._repr_html_())
        assert all(note in re.sub("<.*?>", "", page.text) for note in result.to_dict(lang)["notes"][:1])
        assert page.rows[1][0] == distance
    assert "illustrative" in result._repr_html_()
    with pytest.raises(hump.InputError, match=r"lang: .*en, uk"):
        result.to_html("de")


def test_a_train_shows_its_cuts_and_no_empty_column():
    assert Page(train().to_html()).rows == [
        ["Place in the train", "Cut", "Track", "Type", "Category", "Axles", "Wagon number"],
        ["1", "1", "11", "gondola", "T", "4", TYPED],
        ["2", "not humped", "1", "gondola", "T", "4", "–"],
        ["3", "2", "3", "gondola", "T", "4", "–"],
    ]


def test_a_scenario_shows_only_the_positions_of_its_route():
    rows = dict(Page(hump.Scenario(hump=hump.example_hump("branched"), track=1, seed=7).to_html()).rows)
    assert [name for name in rows if name.startswith("Mode")] == ["Mode: V2, m/s", "Mode: V3, m/s"]
    assert rows["Seed"] == "7"


def test_a_long_table_says_what_it_leaves_out():
    page = Page(hump.random_train(wagons=100).to_html())
    assert len(page.rows) == 61 and "Rows not shown: 40." in page.text


def test_notes_print_as_sentences():
    result = hump.roll()
    assert str(result.notes()) == str(result.to_dict()["notes"])


def test_values_print_in_a_line():
    yard = "<Hump 'Small hump, 16 tracks': 16 tracks, humping at 1.2 m/s>"
    scenario = hump.Scenario(hump=hump.example_hump("small").replace(humping_speed_m_s=1.2), seed=7)
    assert str(scenario.hump) == repr(scenario.hump) == yard
    assert str(scenario) == repr(scenario) == f"Scenario(hump={yard}, seed=7)"
    assert repr(train()) == "<Train: 3 wagons in 2 cuts>"
    assert re.fullmatch(r"<Station 'Example .{,120}>", repr(hump.example_station()))
