"""The Humping page's server side: what it refuses, what it plays, and what its bundles make again."""

import json
from html import unescape

import numpy as np
import pytest

from hump.cli import main
from hump.files.scenario.scenario_file import write_scenario
from hump.text import InputError
from hump.work import Progress
from layouts.humping.film import film_block, thinned
from layouts.humping.layout import RUN
from layouts.humping.order import occupation_of
from layouts.humping.reports import all_report, one_report
from layouts.shared import Visit
from layouts.shared.pool import POOL, Run
from tests.web.test_callbacks import ODD, call

ROWS = [{"track": track, "type": "gondola", "mass_t": mass} for track, mass in ((16, 24), (3, 60), (16, 85))]
PAGE = {
    "humping-again": 1,
    "humping-speed": 1.7,
    "train-list": {"rows": ROWS},
    "humping-following": [{"name": "<b>second</b>", "rows": ROWS}],
    "humping-planning": ["exact", False, "10"],
    "humping-humpings": "20",
    "humping-occupation": "16; 400",
    "humping-pause_min": "2,5",
    "train-overrides": {},
}
VISIT = Visit.of({})


@pytest.fixture
def started(monkeypatch):
    """The work that callbacks hand to the pool, which does not run it."""
    works = []
    monkeypatch.setattr(POOL, "submit", lambda kind, work: works.append(work) or Run(kind, work))
    return works


@pytest.fixture
def humped(started, monkeypatch):
    """Runs what the page asks for, with these changes, as the finished job of any id."""

    def run(**changes):
        call("humping-again", PAGE | {f"humping-{name}": value for name, value in changes.items()})
        done = started.pop()(Progress())
        monkeypatch.setattr(RUN, "finished", lambda _: done)
        return done.result

    return run


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        ("humping-humpings", "10001", "10,000"),
        ("humping-occupation", "99; 400", "99"),
        ("humping-occupation", "3; 400\n\n16; 10", "line “16; 10”"),
        ("humping-occupation", "16; 400\n16; 500", "“16; 500”: this track has a line"),
        ("humping-pause_min", "-1", "0 to 600"),
        ("humping-following", [{"rows": [{"track": 99, "type": "gondola", "mass_t": 80}]}], "bad-list"),
    ],
)
def test_a_run_past_a_limit_does_not_start(started, field, text, said):
    assert said in call("humping-again", PAGE | {field: text})
    assert started == []


@pytest.mark.slow
@pytest.mark.parametrize("field", PAGE)
def test_any_value_starts_a_run_or_is_refused(started, caplog, field):
    for value in ODD:
        call("humping-again", PAGE | {field: value})
    assert caplog.records == []


def test_an_eleventh_train_is_refused():
    assert "10 trains at most" in call(
        "humping-add-random", {"humping-add-random": 1, "humping-following": [{}] * 9}
    )


@pytest.mark.parametrize(
    "typed", ["16; 420,5\n3; 400", "16 420.5\n3 400", "16\t420,5\n3\t400", "16,420.5\n3,400"]
)
def test_the_occupation_is_typed_in_any_usual_way(typed):
    assert occupation_of(VISIT, typed) == {16: 420.5, 3: 400}


@pytest.mark.slow
@pytest.mark.parametrize(("report", "last"), [(all_report, None), (one_report, "worst")])
def test_a_bundles_command_gives_the_pages_figures(humped, capsys, tmp_path, monkeypatch, report, last):
    humped(speed=2.2)
    whole = report(VISIT, ["job", "measured", last]).report.bundled()
    monkeypatch.chdir(tmp_path)
    for name, text in {**whole.files, "scenario.toml": write_scenario(whole.scenario)}.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    assert main([*whole.command, "--scenario", "scenario.toml", "--json"]) == 0
    again = json.loads(capsys.readouterr().out)["per_humping"]
    assert {name: one["mean"] for name, one in again.items()} == pytest.approx(
        {name: one.mean for name, one in whole.results[0].per_humping.items()}
    )


@pytest.mark.slow
def test_a_humping_that_was_not_run_is_refused(humped):
    humped()
    with pytest.raises(InputError, match="21"):
        one_report(VISIT, ["job", "track", "21"])


@pytest.mark.slow
def test_the_film_of_a_crowded_yard_keeps_every_event_and_place(humped):
    result = humped(occupation="16; 350", speed=3.5)
    replay = result.replay("worst")
    assert {"trim", "set_aside"} <= {event.kind for event in replay.events}
    film = json.loads(unescape(film_block(VISIT, result, replay)["body"].split('"')[1]))
    assert len(film["events"]) + len(replay.of_kind("braking")) == len(replay.events)
    times_s = np.arange(0, replay.end_s, 0.37)
    for motion in (cut.motion for cut in replay.cuts if len(cut.motion.time_s)):
        assert thinned(motion).place_m(times_s) == pytest.approx(motion.place_m(times_s), abs=0.5)
