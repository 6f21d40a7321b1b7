"""A table reads the same from a path, an open file and a DataFrame. A figure goes to an open file too."""

import io
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest

import hump
from hump import InputError
from hump.files.yard.profile import read_profile

TABLES = {
    hump.load_train: "колія,вагонів,маса,номер\n16,1,80.1,52345678\n3,2,24.5,\n",
    hump.load_timetable: "day,time,train,wagons,drop\n1,06:30,transit,57,\n2,09:10,two_group,55,20",
    hump.load_observed: "receiving (min),transit (h)\n72,0:41\n58.5,1:05\n66,\n",
    hump.load_occupation: "track,aim point (m)\n3,450.5\n16,\n",
    read_profile: "length,gradient\n30,45.5\n20.5,12\n",
}


class Pipe(io.RawIOBase):
    """Gives a few bytes at a time."""

    def __init__(self, data):
        self.data = io.BytesIO(data)

    def read(self, size):
        return self.data.read(min(size, 7))


@pytest.mark.parametrize("load", TABLES, ids=lambda load: load.__name__)
def test_every_source_reads_like_the_file(load, tmp_path):
    text, path = TABLES[load], tmp_path / "table.csv"
    path.write_text(text, encoding="cp1251")
    frame = pd.read_csv(io.StringIO(text))
    with path.open("rb") as binary, path.open(encoding="cp1251") as decoded:
        sources = [binary, decoded, io.StringIO(text), io.BytesIO(text.encode("utf-16")), Pipe(text.encode())]
        sources += [
            frame,
            frame.convert_dtypes(),
            frame.astype("category"),
            frame.set_index(frame.columns[0]),
        ]
        sources += [pd.read_csv(io.StringIO(text), header=None), pd.read_csv(io.StringIO(text), dtype=str)]
        for source in sources:
            assert load(source) == load(path)
        assert not binary.closed and not decoded.closed


def test_a_frame_keeps_what_its_types_mean():
    masses = pd.DataFrame({"track": [3], "mass_t": np.float32([80.1]), "do_not_hump": [False]})
    assert hump.load_train(masses).train.wagons == (hump.TrainWagon(track=3, mass_t=80.1),)
    dwells = pd.DataFrame({"receiving": pd.to_timedelta(["26h", None]), "transit": [1.266, 2.125]})
    observed = hump.load_observed(dwells).observed  # as text, 1.266 might be a thousand and more
    assert (observed.receiving, observed.transit) == ((1560,), (1.266, 2.125))
    times = pd.to_datetime(["2026-03-01 23:30", "2026-03-02 00:15"]).tz_localize("Europe/Kyiv")
    timetable = hump.load_timetable(pd.DataFrame({"time": times, "train": "transit", "wagons": 50})).timetable
    assert [arrival.minute for arrival in timetable] == [1410, 1455]


def test_destinations_come_in_every_form():
    wagons = pd.DataFrame({"destination": ["04520", "40010"], "category": "T"})
    table = pd.DataFrame({"destination": [4520, 40010, None], "track": [3, 16, None]})
    for given in (
        table,
        table.set_index("destination").track,
        io.StringIO(table.dropna().astype(int).to_csv()),
    ):
        assert hump.load_train(wagons, destinations=given).destinations == {"04520": 3, "40010": 16}


@pytest.mark.slow
def test_a_yard_is_edited_in_pandas(tmp_path):
    yard = hump.example_hump("branched")
    hump.save_hump(yard, tmp_path / "yard.xlsx")
    sheets = pd.read_excel(tmp_path / "yard.xlsx", sheet_name=None)
    assert hump.load_hump(sheets) == yard
    sheets["profile"].iloc[2, 1] = 500
    with pytest.raises(InputError, match=r"profile.*row 4.*500"):
        hump.load_hump(sheets)


@pytest.mark.parametrize("kind", ["hump", "scenario", "station"])
def test_a_document_comes_from_an_open_file(kind, tmp_path):
    value = {"hump": hump.example_hump(), "scenario": hump.Scenario(), "station": hump.example_station()}[
        kind
    ]
    getattr(hump, f"save_{kind}")(value, tmp_path / "a.toml")
    with (tmp_path / "a.toml").open(encoding="utf-8") as file:
        assert getattr(hump, f"load_{kind}")(file) == value


def used(file, how):
    getattr(file, how)()
    return file


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (pd.DataFrame({"track": [3, 99], "category": "T"}), "row 3.*99"),
        (pd.DataFrame({"track": [3], "mass_t": [np.inf]}), "row 2.*inf"),
        (pd.DataFrame({"a": [3]}), "track"),
        (pd.DataFrame(), "empty"),
        (pd.DataFrame({"track": np.zeros(100_001)}), "100.?000"),
        ([{"track": 3}], "list.*DataFrame"),
        (None, "NoneType.*DataFrame"),
        (used(io.StringIO("track"), "read"), r"seek\(0\)"),
        (used(io.StringIO("track"), "close"), "closed file"),
        (io.TextIOWrapper(io.BytesIO("колія".encode("cp1251")), "utf-8"), "“rb”"),
        (io.BytesIO(b" " * (5 * 2**20 + 1)), "5 MB"),
    ],
)
def test_a_bad_source_is_refused_with_its_cause(source, words):
    with pytest.raises(InputError, match=words):
        hump.load_train(source)


def test_the_example_train_passes_through_pandas():
    path = files("hump") / "data" / "example-train.csv"
    assert hump.load_train(pd.read_csv(path)) == hump.load_train(path)


@pytest.mark.slow
def test_a_figure_goes_to_an_open_file(tmp_path):
    hump.save_figure("profile", tmp_path / "a.svg")
    hump.save_figure("profile", binary := io.BytesIO(), format="SVG")
    hump.save_figure("profile", text := io.StringIO(), format="svg")
    assert binary.getvalue() == text.getvalue().encode() == (tmp_path / "a.svg").read_bytes()
    with (tmp_path / "b.xlsx").open("wb") as named:
        hump.save_figure("profile", named)
    hump.save_figure("profile", tmp_path / "c.dat", format="csv")
    assert pd.read_excel(tmp_path / "b.xlsx").shape == pd.read_csv(tmp_path / "c.dat").shape


@pytest.mark.parametrize(
    ("file", "format", "words"),
    [
        (io.BytesIO(), None, "format: .*pdf, svg"),
        (io.BytesIO(), "doc", "format: .*doc.*pdf, svg"),
        (io.StringIO(), "png", "PNG is not text"),
        (used(io.BytesIO(), "close"), "csv", "closed file"),
        (7, "csv", "path: .*int.*open file"),
    ],
)
def test_a_file_that_cannot_take_the_figure_is_refused(file, format, words):
    with pytest.raises(InputError, match=words):
        hump.save_figure("profile", file, format=format)
