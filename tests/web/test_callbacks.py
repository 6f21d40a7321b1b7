"""The Dash callbacks of the Train, Studies and Station pages check whatever the browser sends."""

import json
from base64 import b64encode

import pytest

from hump.files.station.station_file import write_station
from hump.station.settings import example_station
from hump.work import Progress
from layouts.server import create_app
from layouts.shared.pool import POOL, Run
from layouts.station.form import key_of

TRAIN = {
    "train-run": 1,
    "train-method": "exact",
    "train-switches-only": False,
    "train-max-cut-wagons": "10",
    "train-list": {"rows": [{"track": track, "type": "gondola", "mass_t": "80"} for track in (1, 20)]},
    "train-humping_speed_m_s": "1,7",
    "train-replicas": "598",
    "train-temperature_c": "15",
    **{f"train-{name}": "0" for name in ("wind_m_s", "wind_angle_deg", "snow_n_kn", "seed")},
}
ODD = [None, "", "x", -1, 1e300, True, [], [[1]], {"rows": [1]}, {"x": "a"}]


@pytest.fixture
def started(monkeypatch):
    """The work that callbacks hand to the pool, which does not run it."""
    works = []
    monkeypatch.setattr(POOL, "submit", lambda kind, work: works.append(work) or Run(kind, work))
    return works


def call(trigger, values, fields=(), topic=""):
    """What the callback with the input `trigger` answers. `fields` are (id, text) for its pattern."""
    client = create_app().server.test_client()
    (spec,) = [
        one
        for one in client.get("/_dash-dependencies").json
        if not one["clientside_function"] and trigger in [given["id"] for given in one["inputs"]]
    ]

    def filled(given):
        if not given["id"].startswith("{"):
            return given | {"value": (values | {"place": {"topic": topic}}).get(given["id"])}
        return [given | {"id": id, "value": id if given["property"] == "id" else text} for id, text in fields]

    body = {key: [filled(given) for given in spec[key]] for key in ("inputs", "state")}
    id, _, prop = spec["output"].partition(".")
    body |= {"output": spec["output"], "outputs": [] if spec["no_output"] else {"id": id, "property": prop}}
    changed = [f"{given['id']}.{given['property']}" for given in spec["inputs"] if given["id"] == trigger]
    response = client.post("/_dash-update-component", json=body | {"changedPropIds": changed})
    assert response.status_code in (200, 204)
    return json.dumps(response.get_json(silent=True), ensure_ascii=False)


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        ("train-replicas", "2000000", "100,000"),
        ("train-wind_m_s", "99", "0 to 30"),
        ("train-method", "guess", "guess"),
        ("train-list", {"rows": [{"track": 99, "type": "gondola", "mass_t": "80"}]}, "99"),
    ],
)
def test_a_plan_past_a_limit_does_not_start(started, field, text, said):
    assert said in call("train-run", TRAIN | {field: text})
    assert started == []
    call("train-run", TRAIN)
    assert len(started) == 1


@pytest.mark.parametrize("field", TRAIN)
def test_any_value_starts_a_plan_or_is_refused(started, caplog, field):
    for value in ODD:
        call("train-run", TRAIN | {field: value})
    assert caplog.records == []


@pytest.mark.parametrize("runs", ["1000000000", *ODD[2:]])
def test_a_study_past_a_limit_does_not_start(started, caplog, runs):
    fields = [({"study": "speed-scatter", "option": "runs"}, runs)]
    assert '"error"' in call("studies-asked", {"studies-asked": 1}, fields, "speed-scatter")
    assert (started, caplog.records) == ([], [])


def test_a_study_takes_no_scheduler(started, monkeypatch):
    asked = {}
    monkeypatch.setattr("layouts.studies.order.run_study", lambda *_, **options: asked.update(options))
    typed = {"runs": "3", "scheduler": "somewhere", "executor": "something"}
    fields = [({"study": "speed-scatter", "option": key}, text) for key, text in typed.items()]
    call("studies-asked", {"studies-asked": 1}, fields, "speed-scatter")
    started[0](Progress())
    assert asked.keys() == {"runs", "progress"}


@pytest.mark.parametrize(("key", "text"), [(key_of("days"), "3000"), (key_of("runs"), "0"), ("policy", "?")])
def test_a_station_past_a_limit_does_not_start(started, caplog, key, text):
    assert '"error"' in call("station-run", {"station-run": 1}, [({"station": key}, text)])
    assert (started, caplog.records) == ([], [])


@pytest.mark.parametrize("key", ["timetable", "previous.station"])
def test_a_station_cannot_name_a_file_on_the_server(started, tmp_path, key):
    own, fields = write_station(example_station()), [({"station": key_of("days")}, "1")]
    (file := tmp_path / "named").write_text(own)
    text = f"{key} = {json.dumps(str(file))}\n{own}"
    answers = [
        call("station-run", {"station-run": 1, "station-draft": {"station_text": text}}, fields),
        call("station-open-file", {"station-open-file": f",{b64encode(text.encode()).decode()}"}, fields),
    ]
    assert all("a file cannot be named here" in answer for answer in answers), answers
    assert started == []
