"""What the server sends to the Overview."""

import re
from base64 import b64decode

import numpy as np
import pytest

import hump
from hump import Cut, Mode, Scenario
from hump.files.scenario.link import decode_link, encode_link
from layouts.overview.layout import layout
from layouts.shared.visit import Visit, opening_scenario
from tests.reference.routes import ROUTES
from tests.web.test_requests import post

PLOTS = {"dots", "dots-histogram", "s-curve", "domain"}
USUAL = opening_scenario()


def ask(scenario=USUAL, pinned=None, have=(), **edits):
    keys = {"s": encode_link(scenario), "pin": encode_link(pinned) if pinned else ""}
    answer = post("view", visit=keys, view="overview", edits=edits, have=list(have))
    return answer, {block["name"]: block for block in answer["blocks"]}


@pytest.mark.parametrize(
    ("edit", "sent"),
    [
        ({"v1": 5.5}, {"dots", "s-curve"}),  # position 2 gives every replica its speed of before
        ({"at_m": 250}, {"dots", "dots-histogram", "s-curve"}),
        ({"v2": 5}, {"dots", "dots-histogram"}),
        ({"switch_2": "4"}, set()),
        ({"compare_L": True}, PLOTS),
    ],
)
def test_only_what_changed_is_sent(edit, sent):
    stamps = [ask()[1][name]["stamp"] for name in PLOTS]
    answer, blocks = ask(have=stamps, **edit)
    assert {name for name in PLOTS if "plot" in blocks[name]} == sent
    mode = decode_link(answer["s"]).mode
    assert blocks["domain"]["handle"]["at"] == [mode.v1, mode.v2]


def test_the_polygon_widens_to_hold_a_mode_outside_it_which_is_red():
    block = ask(v1=9, v2=8.2)[1]["domain"]
    ends = [block["plot"]["layout"][axis]["autorangeoptions"]["maxallowed"] for axis in ("xaxis", "yaxis")]
    assert ends == [9, 9] and block["handle"]["breaks"]


@pytest.mark.parametrize("mode", [USUAL.mode, Mode(v1=6.4, v2=4.2), Mode(v1=4, v2=5)])
def test_the_strip_tells_each_switch_and_hides_no_failure(mode):
    scenario = USUAL.replace(mode=mode)
    group = hump.group(scenario)
    callouts = re.findall("<p .*?</p>", ask(scenario)[1]["overview"]["body"])
    for pair, (switch, callout) in enumerate(zip((3, 5), callouts, strict=True), 1):
        (row,) = (one for one in group.intervals if one.element.key == f"switch {switch}")
        assert f"interval {row.interval_s.mean:.1f} ± {row.interval_s.sd:.1f} s" in callout.replace("−", "-")
        risk = 100 * row.non_separation.value
        assert (f"risk {risk:.1f} %" if risk else "risk &lt; 0.7 %") in callout  # 1 − 0.025^(1/598) = 0.62 %
        assert ("breaks" in callout) == bool(group.non_separation[pair - 1].value)


def test_a_pinned_histogram_has_the_same_bins():
    traces = ask(pinned=USUAL.replace(mode=Mode(v1=6, v2=3)))[1]["dots-histogram"]["plot"]["data"]
    widths = [np.frombuffer(b64decode(one["width"]["bdata"]), "<f4") for one in traces if "width" in one]
    assert len(widths) == 4 and np.ptp(np.concatenate(widths)) < 1e-5


def test_a_category_that_the_type_lacks_is_refused():
    answer, _ = ask(USUAL.replace(cut=Cut(category="S", type="refrigerated")), compare_L=True)
    assert "category L" in answer["errors"]["compare_L"] and decode_link(answer["s"]).compared == ()


@pytest.mark.slow
@pytest.mark.parametrize("kind", [*ROUTES, "stalls", "one replica"])
def test_it_works_on_every_route_alone_and_in_any_comparison(kind):
    odd = {"stalls": Scenario(cut=Cut(mass_t=22, resistance_n_kn=20)), "one replica": Scenario(replicas=1)}
    scenario = (ROUTES | odd)[kind]
    assert layout(Visit(encode_link(scenario)))
    for pinned, edits in [
        (None, {}),
        (Scenario(), {"compare_S": True}),
        (ROUTES["no position 1"], {"at_m": 0}),
    ]:
        answer, blocks = ask(scenario, pinned, **edits)
        assert answer["errors"] == {} and set(blocks) >= PLOTS
        handle = blocks["domain"]["handle"] or {"fields": []}
        assert handle["fields"] == [f"v{number}" for number in scenario.route.upper_positions]
        assert "nan" not in blocks["overview"]["body"]
