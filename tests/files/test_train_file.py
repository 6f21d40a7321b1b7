from datetime import date
from importlib.resources import files

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.files.tables.cells import RowError
from hump.files.train.train_file import load_train, read_train, read_train_rows, train_rows, write_train
from hump.model import example_hump
from hump.model.cut import room_m
from hump.model.train import Train, TrainWagon
from hump.text import LANGUAGES, InputError, say
from tests.files.books import rewritten, workbook
from tests.files.strategies import LOAD, damaged, value_or_clear_error

CLEAN = "track,type,mass_t\n16,gondola,23.5\n16,gondola,23.5\n3,tank,80\n7,flat,50.2\n"
WAGONS = [(16, "gondola", 23.5), (16, "gondola", 23.5), (3, "tank", 80), (7, "flat", 50.2)]
TRAIN = Train(wagons=[TrainWagon(track=track, type=kind, mass_t=mass) for track, kind, mass in WAGONS])
ROWS = [["track", "type", "mass_t"], *map(list, WAGONS)]
UKRAINIAN = (
    "Сортувальний листок, поїзд 2001\r\n\r\n№ з/п;Маса, т;РІД;Колія;Примітка\r\n"
    "1;23,5;пв;16;\r\n2;23,5;ПВ;16;\r\n"
    ";;;;\r\n3;80;цс;3;бензин\r\n4;50,2;пл.;7;\r\nРазом;177,2;;;\r\nСклав: черговий;;;;\r\n"
)


def notes(data):
    reading = read_train(data)
    assert all(say(note, lang) for note in reading.notes for lang in LANGUAGES)
    return " ".join(map(str, reading.notes))


def merge(cells):
    return lambda book: book.active.merge_cells(cells)


FORMS = {
    "clean": CLEAN,
    **{name: UKRAINIAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251")},
    "pasted": UKRAINIAN.replace(";", "\t"),
    "sep line": "sep=;\n" + UKRAINIAN,
    "quoted decimals": CLEAN.replace("23.5", '"23,5"'),
    "old mac": CLEAN.replace("\n", "\r"),
    "trailing commas": CLEAN.replace("\n", ",\n").replace("mass_t,", "mass_t"),
    "russian cuts": "Путь;Род;Кол-во вагонов;Вес\n16;полувагон;2;23,5\n3;цc;1;80\n7;пл;1;50,2\n"
    "Итого;;4;177,2",
    "cut mass": "track,type,wagons,cut mass\n16,gondola,2,47\n3,tank,1,80\n7,flat,1,50.2",
    "tare and net": "track,type,tare,net\n16,пв,23.5,0\n16,пв,22,1.5\n3,цс,24,56\n7,пл,20.1,30.1",
    "units and numbering": CLEAN.replace("_t\n", "\n,,t\n1,2,3\n"),
    "header repeated": CLEAN.replace("3,tank", "track,type,mass_t\n3,tank"),
    "title of known words": "Track,2,Wagons,4\n" + CLEAN,
    "bare sum": CLEAN + ",,177.2\n",
    "total with a count": CLEAN + "Total,4,177.2\n",
    "xlsx": workbook([["A title"], [], *ROWS, ["Total", None, "=SUM(C4:C7)"]]),
    "second sheet": workbook([["Read me"]], ROWS),
    "merged track": workbook(ROWS, edit=merge("A2:A3")),
    "computed formula": rewritten(workbook(ROWS), lambda xml: xml.replace(b"<v>80<", b"<f>8*10</f><v>80<")),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_reads_as_the_clean_file(form):
    reading = read_train(FORMS[form])
    assert reading.train == TRAIN
    assert str(reading.summary) == "Wagons: 4; cuts: 3; total mass: 177.2 t."
    assert "differs" not in notes(FORMS[form])


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (UKRAINIAN, ["Row 1 ", "Row 9 ", "Row 10 ", "“№ з/п”", "“Примітка”"]),
        (CLEAN + "total,,200", ["differs by 22.8 t"]),
        (FORMS["second sheet"], ["Sheet “Sheet”"]),
        (FORMS["merged track"], ["merged cell above: 3"]),
        (FORMS["tare and net"], ["tare plus net"]),
        (FORMS["cut mass"], ["shared equally"]),
        ("track,mass,tare\n1,50,22", ["gondola", "read as the gross mass"]),
        ("track,wagons,category\n1,2,T\n1,1,L\n2,11,T", ["join its cut: 3", "start in rows: 4"]),
        ("колія;маса;примітка\n1;50;\n2;50;З гірки не спускати!", ["do-not-hump mark: 3"]),
        (
            workbook(ROWS, edit=lambda book: book.active.row_dimensions.group(3, 3, hidden=True)),
            ["others: 3"],
        ),
    ],
    ids=range(10),
)
def test_nothing_is_passed_over_or_guessed_in_silence(data, said):
    assert [words for words in said if words not in notes(data)] == []


def test_a_clean_file_has_no_notes():
    assert notes(CLEAN) == ""
    example = load_train(files("hump") / "data" / "example-train.csv")
    assert (len(example.train.cuts()), example.notes) == (25, ())


def test_cyrillic_and_latin_categories():
    typed = ["Л", "лс", "С", "C", "СТ", "CT", "cт", "Т", "t", "LS"]
    train = read_train("track;category\n" + "".join(f"1;{word}\n" for word in typed)).train
    assert [wagon.category for wagon in train.wagons] == [
        "L",
        "LS",
        "S",
        "S",
        "ST",
        "ST",
        "ST",
        "T",
        "T",
        "LS",
    ]


def test_wagon_numbers_keep_their_leading_zeros():
    rows = [["track", "mass", "№ вагона"], [1, 50, "00123456"], [1, 50, 123456], [1, 50, 60123456.0]]
    book = workbook(rows, edit=lambda book: setattr(book.active["C3"], "number_format", "00000000"))
    assert [wagon.number for wagon in read_train(book).train.wagons] == ["00123456", "00123456", "60123456"]
    assert read_train('track,mass,number\n1,50,="007"').train.wagons[0].number == "007"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (CLEAN.replace("80", "80000"), "row 4.*looks like kg"),
        (CLEAN.replace("mass_t", "mass_kg"), "row 1.*in t"),
        (CLEAN.replace("80", "12"), "row 4.*probably net"),
        (CLEAN.replace("80", "nan"), "row 4.*not a number"),
        (CLEAN.replace("80", ""), "row 4.*needs its gross mass"),
        (CLEAN.replace("tank", "barge"), "row 4.*“barge” is not known"),
        (CLEAN.replace("tank", ""), "row 4.*a value is needed"),
        (CLEAN.replace("3,tank", "33,tank"), "row 4.*tracks are 1-32"),
        (CLEAN.replace("3,tank", "3.5,tank"), "row 4.*no track"),
        (CLEAN.replace("7,flat", ",flat"), "row 5.*track is blank"),
        (CLEAN.replace("7,flat", "seven,flta"), "row 5"),
        (CLEAN.replace("50.2", "50,2"), "row 5.*commas part both"),
        (CLEAN.replace("mass_t", "net"), "only the net mass"),
        (CLEAN.replace("mass_t", "kilos"), "needs a column"),
        ("track,mass,note\n1,50,2,", "row 2.*commas part both"),
        ("track;mass\n1;50;x", "row 2.*more cells"),
        ("track,mass\n1,50\n2,50\n,50", "row 4.*track is blank"),
        ("track,mass,вага\n1,50,50", "mean the same"),
        ("track,wagons,mass\n1,3,240", "row 2.*whole cut's mass.*80.0"),
        ("track,wagons,mass\n1,0,50", "row 2.*whole number"),
        ("track,mass,category\n1,50,T", "row 2.*category S, not T"),
        ("track,gross,tare,net\n1,80,22,40", "row 2.*disagree"),
        ("track,mass,tare\n1,18,22", "row 2.*less than the tare"),
        ("track,mass,length\n1,50,13920", "row 2.*millimetres"),
        ("track,mass,axles\n1,50,5", "row 2.*2, 4, 6 or 8"),
        ("track,mass\n1,150", "row 2.*more than 4 axles carry"),
        ("track,mass,axles\n1,25,8", "row 2.*under 30 t"),
        ("track,mass,axles,category\n1,100,8,T", "row 2.*category S, not T"),
        ("track,mass,do_not_hump\n1,50,maybe", "row 2.*yes, no"),
        ("track,mass,do_not_hump\n1,50,yes", "nothing to plan"),
        ("track,mass\n" + "1,50\n" * 301, "row 302.*300"),
        (CLEAN + "total\n" * 600, "not wagons.*500"),
        ("track,mass\n", "no rows of wagons"),
        ("16,gondola,23.5\n", "no header"),
        (workbook(ROWS, ROWS), "several sheets"),
        (workbook([*ROWS, [1, "tank", "=8*10"]]), "row 6.*without its value"),
        (workbook([*ROWS, [1, "tank", date(2024, 5, 23)]]), "row 6.*is a date"),
        (workbook(ROWS, edit=merge("C2:C3")), "row 3.*merged"),
    ],
    ids=lambda value: value[-24:] if isinstance(value, str) else "xlsx",
)
def test_what_is_doubtful_names_its_row_and_cause(data, message):
    with pytest.raises(InputError, match=message):
        read_train(data)


def test_a_cut_too_long_for_the_hump_names_its_row():
    with pytest.raises(InputError, match=r"row 3: a cut of 25 wagons is too long"):
        read_train("track,wagons,mass\n1,1,50\n2,25,50", example_hump("small"), max_cut_wagons=30)


def test_an_edited_table_gets_the_same_checks():
    rows = train_rows(TRAIN)
    rows[2]["mass_t"] = "80,0"
    assert read_train_rows([*rows, {"do_not_hump": False}]).train == TRAIN
    rows[2]["mass_t"] = 8
    with pytest.raises(RowError, match="probably net") as caught:
        read_train_rows(rows)
    assert (caught.value.row, caught.value.column) == (3, "mass_t")


def test_a_wagon_number_is_no_formula():
    train = Train(wagons=[TrainWagon(track=1, number="=1+1")])
    assert write_train(train) == "track,type,category,number\n1,gondola,T,'=1+1\n"


WAGON = LOAD | {
    "track": st.integers(1, 32),
    "length_m": st.none() | st.floats(10, 35),
    "number": st.text(max_size=12) | st.sampled_from(['="1"', "'1", "total", "a;b", "007"]),
    "do_not_hump": st.booleans(),
}


@given(st.lists(st.fixed_dictionaries(WAGON), max_size=8))
def test_a_train_reads_back(wagons):
    train = Train(wagons=[{"track": 1}, *wagons])
    assert read_train(write_train(train).encode()).train == train
    assert read_train_rows(train_rows(train)).train == train


@settings(max_examples=200)
@given(damaged(CLEAN.encode()) | damaged(UKRAINIAN.encode()) | st.text() | st.binary())
def test_any_input_gives_a_train_or_a_clear_error(data):
    value_or_clear_error(read_train, data)


@given(
    st.lists(
        st.dictionaries(st.sampled_from(list(WAGON)), st.none() | st.floats() | st.text() | st.just([1]))
    )
)
def test_any_edited_table_gives_a_train_or_a_clear_error(rows):
    value_or_clear_error(read_train_rows, rows)


def test_more_types_and_axles_are_read_and_written_back():
    own = {"wagon_types": [{"name": "=Зерновоз", "like": "hopper"}]}
    yard = example_hump("branched").replace(assumptions=own)
    text = "колія;рід;маса;осей\n11;рф;60;\n22;прочие;160;8\n3;зерновоз;12;2\n1;інший;100;6"
    train = read_train(text, yard).train
    assert [(w.type, w.axles, w.category) for w in train.wagons] == [
        ("refrigerated", 4, "S"),
        ("other", 8, "T"),
        ("=Зерновоз", 2, "L"),
        ("other", 6, "ST"),
    ]
    assert ",=" not in write_train(train)
    assert (
        read_train(write_train(train), yard).train == read_train_rows(train_rows(train), yard).train == train
    )


def test_a_row_may_give_its_wagons_axles_together():
    text = "track,wagons,mass,axles\n1,2,80,8\n2,2,160,8\n3,3,80,12\n4,2,160,16"
    assert [cut.consist[0].axles for cut in read_train(text).train.cuts()] == [4, 8, 4, 8]
    assert "wagons together: 2." in notes(text)


def test_another_yard_names_every_row_whose_track_it_lacks():
    with pytest.raises(RowError, match=r"row 2.*no track “40”.*lacks: 4, 5"):
        read_train_rows(
            [{"track": n, "type": "tank", "mass_t": 50} for n in (11, 40, 22, 41, 40)],
            example_hump("branched"),
        )


def test_a_cut_is_too_long_by_its_own_route():
    yard = example_hump("branched")
    short, *_, long = sorted(yard.track_numbers, key=lambda track: room_m(yard.route(track)))
    wagons = int(room_m(yard.route(long)) / 13.92)
    assert len(read_train(f"track,wagons,mass\n{long},{wagons},50", yard, 60).train.cuts(60)) == 1
    with pytest.raises(RowError, match=f"row 2.*route to track {short};"):
        read_train(f"track,wagons,mass\n{short},{wagons},50", yard, 60)
