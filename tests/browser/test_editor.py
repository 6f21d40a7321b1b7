"""The Hump page, as a yard engineer uses it."""

import re

import pytest
from playwright.sync_api import expect

from hump.files.scenario.scenario_file import write_scenario
from hump.files.yard.hump_file import read_hump, write_hump
from hump.model import Cut, Scenario, example_hump

REFERENCE, SMALL, BRANCHED = map(example_hump, ("reference", "small", "branched"))


class Editor:
    def __init__(self, dashboard):
        self.dashboard, self.page = dashboard, dashboard.page

    def open(self, **keys):
        self.dashboard.open("hump", **keys)
        return self.settle()

    def settle(self):
        self.page.locator('hump-editor[aria-busy="false"]').wait_for()
        return self

    def field(self, path):
        return self.page.locator(f'[name="{path}"]')

    def tab(self, name):
        self.page.locator(f"[data-tab={name}]").click()
        return self

    def type(self, path, text):
        if not self.field(path).is_visible():
            self.tab(self.field(path).evaluate("field => field.closest('[data-page]').dataset.page"))
        self.field(path).fill(text)
        self.field(path).press("Enter")
        self.settle()

    def click(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()
        self.settle()

    def upload(self, content):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name="Open…").click()
        chooser.value.set_files({"name": "my.toml", "mimeType": "text/plain", "buffer": content})
        self.settle()

    def paste(self, path, text):
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.field(path).press("ControlOrMeta+V")
        self.settle()

    def marked(self):
        return self.page.locator("[aria-invalid]").evaluate_all("fields => fields.map(field => field.name)")

    def hump(self):
        return self.settle().dashboard.scenario().hump


@pytest.fixture
def editor(dashboard):
    return Editor(dashboard)


def test_an_edit_reaches_the_drawing_the_link_and_the_other_pages(editor, dashboard):
    editor.open()
    before = dashboard.plotted("energy")
    assert sum("runner" in trace["name"] for trace in before) == 4
    editor.type("profile.4.gradient", "47,5")
    assert editor.hump().profile[4].gradient_permille == 47.5
    assert dashboard.plotted("energy") != before
    expect(editor.field("name")).to_have_value("Reference hump, 32 tracks (edited)")
    assert b"%PDF" in dashboard.export("energy", "pdf")[1]
    editor.type("profile.4.gradient", "50")
    assert editor.hump() == REFERENCE
    editor.field("humping_speed").fill("1,5")
    dashboard.go("rolling")  # at once, before the pause in typing
    expect(dashboard.card("heading")).to_contain_text("(edited) illustrative")
    assert dashboard.scenario().hump.humping_speed_m_s == 1.5


def test_a_pinned_hump_is_drawn_beside_the_edited_one(editor, dashboard):
    editor.open().click("Pin to compare")
    editor.type("profile.4.gradient", "47,5")
    assert any("(pinned)" in trace["name"] for trace in dashboard.plotted("energy"))
    editor.click("Swap")
    expect(editor.field("profile.4.gradient")).to_have_value("50")
    assert editor.hump() == REFERENCE
    editor.click("Unpin")
    expect(dashboard.card("energy")).not_to_contain_text("pinned")


def test_an_invalid_edit_is_marked_outlasts_other_pages_and_is_mended_in_steps(editor, dashboard):
    editor.open()
    drawn = dashboard.plotted("energy")
    editor.type("curves.1.from", "235")
    assert editor.marked() == ["curves.2.from"]
    expect(editor.field("curves.2.from")).to_have_accessible_description(
        "It starts at 240 m and overlaps the one before it, which ends at 254 m"
    )
    dashboard.card("notes").get_by_role("button", name="Curves, row 3: start, m").click()
    expect(editor.field("curves.2.from")).to_be_focused()
    editor.type("aim_point", "far")
    editor.type("retarders.0.units", "")
    assert editor.marked() == ["aim_point", "retarders.0.units"]
    editor.click("Save TOML")
    expect(dashboard.notice).to_contain_text("Mend the marked cells")
    assert editor.hump() == REFERENCE and dashboard.plotted("energy") == drawn
    dashboard.go("modes").go("hump").go("uk").page.reload()
    assert editor.settle().marked() == ["aim_point", "retarders.0.units"]
    expect(editor.field("aim_point")).to_have_value("far")
    for path, text in {"aim_point": "650", "retarders.0.units": "2", "curves.2.from": "255,5"}.items():
        editor.type(path, text)
    assert editor.marked() == []
    assert [curve.from_m for curve in editor.hump().curves] == [48, 235, 255.5]


def test_rows_are_added_deleted_and_brought_back(editor):
    editor.open().tab("profile").click("Profile, row 5: add a row after it")
    assert [slope.from_m for slope in editor.hump().profile[4:7]] == [8, 23, 38]
    expect(editor.field("profile.5.from")).to_be_focused()
    editor.tab("curves")
    for _ in REFERENCE.curves:
        editor.click("Curves, row 1: delete")
    assert editor.hump().curves == ()
    editor.page.keyboard.press("Enter")  # the focus is left on "Add a row"
    assert len(editor.hump().curves) == 1
    for _ in range(5):
        editor.click("Undo")
    assert editor.hump() == REFERENCE


def test_a_preset_is_multiplied_by_the_number_of_retarders(editor):
    preset = editor.open().tab("retarders").page.get_by_label("Retarders, row 2: preset")
    preset.select_option("KZ-5")
    assert (editor.hump().retarders[1].power_m, editor.hump().retarders[1].max_entry_speed_m_s) == (2.8, 8.5)
    editor.type("retarders.1.units", "3")
    assert editor.hump().retarders[1].power_m == 4.2
    editor.type("retarders.1.power", "4")
    expect(preset).to_have_value("")


def test_a_profile_is_pasted_as_lengths_and_gradients(editor):
    page = editor.open().tab("profile").page
    editor.paste("profile.3.from", "Довжина\tУхил\r\n35,5\t45\r\n100\tх\r\n")
    editor.click("Replace the profile")
    expect(page.locator(".fault")).to_contain_text("Row 3")
    assert editor.hump() == REFERENCE
    box = page.get_by_label("Lengths and gradients", exact=True)
    box.fill(box.input_value().replace("\tх", "\t10,5"))
    editor.click("Replace the profile")
    slopes = [(slope.from_m, slope.gradient_permille) for slope in editor.hump().profile]
    assert slopes == [(-400, 0), (-60, -12), (-8, 0), (0, 45), (35.5, 10.5)]
    expect(page.locator(".fault")).to_have_count(0)


def test_assumed_figures_are_edited_and_reset(editor):
    editor.open().type("assumptions.tank.cx_following.2", "0,7")
    editor.type("assumptions.very_bad.resistance_n_kn", "6")
    assumed = editor.hump().assumptions
    assert (assumed.tank.cx_following[2], assumed.very_bad.resistance_n_kn) == (0.7, 6)
    expect(editor.page.locator("input.changed")).to_have_count(2)
    editor.click("Reset the assumed figures")
    assert editor.hump() == REFERENCE


def test_the_scenario_gives_way_to_a_smaller_hump_openly_and_comes_back(editor, dashboard):
    scenario = Scenario(cut=Cut(wagons=25), switches=(5, 2), at_m=600)
    editor.open(scenario=scenario).click("Small")
    # 560 − 271 m leave room for 20 wagons' pitch of 13.92 m and one wheelbase of 10.5 m.
    assert dashboard.scenario() == Scenario(hump=SMALL, cut=Cut(wagons=21), switches=(4, 2))
    for words in ("switches 4 and 2", "from 25 to 21", "600 m"):
        expect(dashboard.card("notes")).to_contain_text(words)
    editor.click("Reference")
    assert dashboard.scenario() == scenario


def test_files_go_in_and_out_and_a_hostile_name_stays_text(editor, dashboard):
    own = SMALL.replace(name='"><b>x</b> $\\frac$ ../x', humping_speed_m_s=1 / 3)
    editor.open().upload(write_hump(own).encode("utf-16"))
    assert editor.hump() == own
    expect(editor.field("name")).to_have_value(own.name)
    expect(dashboard.card("energy").locator("h2")).to_contain_text(f"Energy heights: {own.name}")
    for content, cause in ((b"format = 9", "newer release"), (b"", "empty"), (b"#" * 2**21, "1 MB")):
        editor.upload(content)
        expect(editor.page.get_by_role("alert")).to_contain_text(cause)
        expect(dashboard.notice).to_have_count(0)
    name, saved = dashboard.download(editor.page.get_by_role("button", name="Save TOML"))
    assert (name, read_hump(saved)) == ("hump.toml", own)
    name, workbook = dashboard.download(editor.page.get_by_role("button", name="Save workbook"))
    editor.click("Branched")
    editor.upload(workbook)
    assert (name, editor.hump()) == ("hump.xlsx", own)


def test_the_plan_chooses_the_track_and_leads_to_rows(editor, dashboard):
    page = editor.open(scenario=Scenario(hump=BRANCHED)).page
    box = page.locator(".plan .number", has_text="22").bounding_box()
    page.mouse.click(box["x"] - 5, box["y"] + box["height"] / 2)
    assert editor.settle().dashboard.scenario().track == 22
    page.locator(".plan").press("ArrowDown")
    assert editor.settle().dashboard.scenario().track == 23
    page.locator(".plan .switch", has_text="233").click()  # on the way to tracks 1 and 2
    expect(editor.field("switches.13.from")).to_be_focused()
    assert editor.settle().dashboard.scenario().track == 1
    page.get_by_label("This route only").check()
    expect(page.locator("[data-rows=switches] tbody th:visible")).to_have_text(["1", "13", "14"])
    assert b"<svg" in dashboard.export("plan", "svg")[1]


def test_a_break_point_is_dragged_and_its_neighbours_stay(editor):
    page = editor.open(scenario=Scenario(hump=BRANCHED, track=21)).page
    point = page.get_by_role("button", name="Break at 106 m")
    point.hover()
    box = point.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 2, box["y"] + 8, steps=3)
    expect(page.locator(".readout")).to_contain_text("affects tracks 11-17, 21-24")
    page.mouse.up()
    dragged = editor.hump()
    before, own = dragged.route(21).profile[4:6]
    assert own.from_m < 106 and own.tracks == (21, 22, 23, 24)
    fall_mm = before.gradient_permille * (own.from_m - 52) + own.gradient_permille * (140 - own.from_m)
    assert fall_mm == pytest.approx(12 * 54 + 4 * 34, abs=0.5)
    assert dragged.route(1) == BRANCHED.route(1)
    page.keyboard.press("ArrowRight")
    assert editor.hump().route(21).profile[5].from_m == own.from_m + 1
    for key, wanted in (("Z", dragged), ("Z", BRANCHED), ("Y", dragged)):
        page.keyboard.press(f"ControlOrMeta+{key}")
        assert editor.hump() == wanted


def test_a_yard_is_generated_renumbered_and_pasted_into(editor, dashboard):
    page = editor.open().page
    editor.click("Quick start")
    page.get_by_label("Number of tracks").fill("99")
    editor.click("Generate the yard")
    expect(page.get_by_role("alert")).to_contain_text("Number of tracks")
    page.get_by_label("Number of tracks").fill("4")
    editor.click("Generate the yard")
    editor.field("tracks.0.number").select_text()
    page.keyboard.type("4\n3\n12\n11\n")  # without a pause, and through numbers that are taken
    assert editor.hump().track_numbers == (4, 3, 12, 11)
    assert [switch.tracks for switch in editor.hump().switches] == [None, (3, 4), (11, 12)]
    editor.tab("switches").paste("switches.1.name", "Name\tTracks\tStart\nA\t3, 4\t97,5\nB\t11, 13\t98\n")
    expect(editor.field("switches.2.tracks")).to_have_accessible_description(re.compile("track 13"))
    editor.type("switches.2.tracks", "11 12")
    editor.type("switches.1.from", "100")
    editor.field("switches.2.from").press("ControlOrMeta+D")
    places = [(one.name, one.from_m, one.section_from_m) for one in editor.hump().switches[1:]]
    assert places == [("A", 100, 92.5), ("B", 100, 92)]
    while page.get_by_role("button", name="Undo").is_enabled():
        editor.click("Undo")
    assert editor.hump() == REFERENCE
    editor.type("switches.0.name", "201")
    expect(dashboard.card("notes")).to_contain_text("Converted to format 2")
    assert (editor.hump().format, len(editor.hump().switches)) == (2, 31)


def test_a_hump_set_by_another_page_is_one_step_of_undo(editor, dashboard):
    def replace_with(hump):
        with dashboard.changing_scenario():
            dashboard.upload("scenario-open", "scenario.toml", write_scenario(Scenario(hump=hump)).encode())

    dashboard.open("rolling")
    replace_with(SMALL)  # before the editor was ever open
    dashboard.go("hump")
    editor.settle().type("aim_point", "far")
    dashboard.go("rolling")
    replace_with(BRANCHED)
    dashboard.go("hump")
    expect(dashboard.card("notes")).to_contain_text("changed outside this page")
    dashboard.page.reload()
    assert editor.hump() == BRANCHED
    editor.click("Undo")
    expect(editor.field("aim_point")).to_have_value("far")
    for way, wanted in (("Undo", SMALL), ("Undo", REFERENCE)):
        editor.click(way)
        assert editor.hump() == wanted
    expect(dashboard.page.get_by_role("button", name="Undo")).to_be_disabled()
    for _ in range(3):
        editor.click("Redo")
    assert editor.hump() == BRANCHED
