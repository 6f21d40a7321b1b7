"""The consist telegram and its table of destinations."""

import re
import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hump.files.train.destinations import destination_key, read_destinations, write_destinations
from hump.files.train.train_file import load_train, read_train, write_train
from hump.model import example_hump
from hump.text import LANGUAGES, InputError, say
from tests.files.books import workbook
from tests.files.strategies import damaged, value_or_clear_error
from tests.files.telegrams import CARS, TABLE, TELEGRAM, Car, cars, numbered, telegram

YARD = example_hump("branched")
DAMAGES = {
    "none": lambda text: text,
    "one line": lambda text: " ".join(text.split()),
    "wrapped": lambda text: "\n".join(textwrap.fill(line, 40) for line in text.splitlines()),
    "blank lines": lambda text: text.replace("\n", "\r\n\r\n"),
    "tabs": lambda text: text.replace(" ", "\t"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "in a letter": lambda text: f"Добрий день :) поезд 2417\n\n{text}\nЗ повагою, 12 34567890",
    "in a reply": lambda text: textwrap.indent(text, "> > "),
    "no end": lambda text: text.replace(":)", "\nЗ повагою"),
}


def notes(data, **options):
    found = read_train(data, YARD, **options).notes
    assert all(say(note, lang) for note in found for lang in LANGUAGES)
    return " ".join(map(str, found))


def tracks(data=TELEGRAM, **options):
    return [wagon.track for wagon in read_train(data, YARD, **options).train.wagons]


def test_a_clean_telegram():
    reading = read_train(TELEGRAM, YARD, destinations=TABLE)
    assert [(w.track, w.type, w.mass_t, w.length_m, w.axles, w.category) for w in reading.train.wagons] == [
        (11, "gondola", 83.5, 14, 4, "T"),
        (22, "other", 24.1, 12.04, 4, "L"),
        (3, "covered", 46, 14.84, 4, "S"),
        (11, "tank", 168.8, 21.14, 8, "T"),
    ]
    assert [note.key for note in reading.notes] == ["telegram.private"]
    assert read_train(write_train(reading.train), YARD).train == reading.train


def test_the_first_digit_gives_the_type():
    train = read_train(telegram([Car(numbered(f"{digit}000001")) for digit in range(2, 10)])).train
    kinds = "covered other flat other gondola tank refrigerated other"
    assert [wagon.type for wagon in train.wagons] == kinds.split()


@given(
    cars(),
    st.sampled_from(list(DAMAGES)),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1251", "cp866"]),
)
def test_pasting_mail_and_encodings_change_nothing(listed, damage, encoding):
    reading = read_train(DAMAGES[damage](telegram(listed)).encode(encoding))
    assert [(w.number, w.destination, w.mass_t, w.length_m) for w in reading.train.wagons] == [
        (c.number, c.destination, approx(c.load + c.tare / 10), approx(c.length * 0.14)) for c in listed
    ]
    assert not [
        note for note in reading.notes if note.key.endswith(("differs", "check_digit", "out_of_turn"))
    ]


@given(cars((0, 999), (0, 9999), (0, 9999)), st.sampled_from(["904", "02"]))
def test_no_wagon_is_too_odd(listed, message):
    assert len(read_train(telegram(listed, message), max_cut_wagons=1).train.wagons) == len(listed)


@pytest.mark.parametrize(
    ("odd", "read", "said"),
    [
        (Car(tare=0), (82, 14, 4), "tare is missing.*rows: 2"),
        (Car(length=0), (83.5, None, 4), "length is missing.*rows: 2"),
        (Car(load=100), (123.5, 14, 6), "Row 2: a gross mass of 123.5 t does not suit 4 axles, so 6"),
        (Car(load=0, tare=110), (11, 14, 2), "Row 2.*so 2 were taken"),
        (Car(numbered("6900001"), load=0), (23.5, 14, 4), "Row 2.*does not suit 8 axles, so 4"),
        (Car(numbered("6900001")), (83.5, None, 8), "Row 2: 14 m is too short.*21.32 m"),
        (Car(load=300, length=300), (220, 35, 8), "Row 2: 323.5 t.*Row 2: 42 m"),
        (Car("60000016"), (83.5, 14, 4), "Row 2.*check digit, which should be 5"),
        (Car("600001"), (83.5, 14, 4), "Row 2.*not eight digits"),
    ],
)
def test_an_odd_wagon_gets_a_note(odd, read, said):
    text = telegram([CARS[2], odd])
    wagon = read_train(text).train.wagons[1]
    assert (wagon.mass_t, wagon.length_m, wagon.axles) == read
    assert re.search(said, notes(text))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TELEGRAM.replace("00323", "00400"), "is 400 t, but rows 1–4 total 323 t"),
        (TELEGRAM.replace(" 005 ", " 009 "), "is 9 units of 14 m, but rows 1–4 total 5"),
        (TELEGRAM.replace(":)", ""), "Row 4: the closing “:)” is missing"),
        (TELEGRAM.replace("\n 04 ", "\n 05 "), "Row 5 stands where row 4 should"),
        (telegram(CARS, flag=2), "order flag is 2"),
        (telegram([Car(), Car()]), "is also in row 1"),
        ("Subject: train\n" + TELEGRAM, "“Subject: train”"),
        (telegram([Car(), Car(note="ЗСГ")]).encode("cp866"), "do-not-hump mark: 2"),
        (telegram([Car(), Car(note="ЗСГ")]).encode("cp1251"), "do-not-hump mark: 2"),
    ],
    ids=range(9),
)
def test_what_disagrees_is_reported(text, said):
    assert said in notes(text)


def test_message_02_takes_the_types_tare_and_length():
    text = telegram([Car(tare=0), Car(numbered("8000001"), 10, note="ОХР", tare=450)], "02")
    assert [(w.mass_t, w.length_m) for w in read_train(text).train.wagons] == [(60 + 22, None), (55, None)]
    assert "rows: 1. The length is missing, so the type's was taken in the telegram's rows: 1, 2" in notes(
        text
    )


@pytest.mark.parametrize("message", ["904", "02"])
def test_a_telegram_cut_anywhere_is_refused(message):
    text = telegram(CARS, message)
    for end in range(len(message) + 2, text.index(":)")):
        with pytest.raises(InputError, match="cut short"):
            read_train(text[:end])


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (TELEGRAM * 2, "several telegrams"),
        (TELEGRAM.replace("904", "1042"), "message 1042"),
        (TELEGRAM.partition("\n")[2], "header.*is missing"),
        (TELEGRAM.replace(" 2417", ""), "needs 16 fields.*has 15"),
        (TELEGRAM.replace(" 0022 022", " 022"), "row 3: its fields"),
        (TELEGRAM.replace(" 0240 ", " "), "row 3: “000000” stands where the tare"),
        (TELEGRAM.replace(" 022 ", " O22 "), "row 3: “O22” stands where the load"),
        (telegram([Car()] * 301), "limit is 300"),
    ],
    ids=range(8),
)
def test_a_damaged_telegram_is_refused(text, said):
    with pytest.raises(InputError, match=said):
        read_train(text)


@given(damaged(TELEGRAM.encode()), st.none() | damaged(TABLE.encode()))
def test_any_damage_gives_a_train_or_a_clear_error(text, table):
    value_or_clear_error(lambda data: read_train(data, YARD, destinations=table), text)


def test_without_a_table_the_humps_tracks_are_given_in_order_and_used_again():
    text = telegram([Car(destination=f"4{n:04}") for n in range(YARD.tracks + 2)])
    assert tracks(text) == [*YARD.track_numbers, *YARD.track_numbers[:2]]
    assert "more destinations (16) than tracks (14), so from 40014 on" in notes(text)
    assert tracks(text, destinations=write_destinations(read_train(text, YARD).destinations)) == tracks(text)


@pytest.mark.parametrize(
    "table",
    [
        {40010: 11, "04520": "22", "41100": 3},
        "План\r\nКолія;Код станції\r\n11;40010\r\n22;004520\r\n\r\n3;41100\r\nРазом;\r\n".encode("cp1251"),
        workbook([["назначение", "путь"], [40010.0, 11], [4520, 22], [41100, 3], [41100, 3], [5, 99]]),
    ],
    ids=["dict", "excel", "xlsx"],
)
def test_every_form_of_the_table(table):
    assert tracks(destinations=table) == [11, 22, 3, 11]


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("destination,track\n40010,11", "row 2: .* no track for 04520, nor for: 41100"),
        (TABLE.replace("22", "99"), "destinations: row 3, column “track”: this hump has no track “99”"),
        (TABLE + "04520,3", "row 5: destination 04520 has another track in row 3"),
        (TABLE + ",3", "row 5, column “destination”"),
        ("40010,11", "no header"),
    ],
)
def test_a_bad_table_names_its_row(table, said):
    with pytest.raises(InputError, match=said):
        read_train(TELEGRAM, YARD, destinations=table)


def test_any_list_is_reversed_and_takes_a_table(tmp_path):
    (tmp_path / "list").write_text("destination,mass\n4520,50\n41100,60\n")
    (tmp_path / "table").write_text(TABLE)
    reading = load_train(tmp_path / "list", YARD, destinations=tmp_path / "table", reverse=True)
    assert [(wagon.track, wagon.mass_t) for wagon in reading.train.wagons] == [(3, 60), (22, 50)]
    assert tracks(reverse=True) == tracks()[::-1]
    with pytest.raises(InputError, match="needs a telegram"):
        read_train("track,mass\n1,50", destinations=TABLE)


def test_a_code_saved_with_decimals_is_the_same_code():
    assert {destination_key(code) for code in ("04520", "4520.0", "4520,00")} == {"4520"}
    assert destination_key("4,000") != destination_key("4")
    assert destination_key("0.004") != destination_key("4")


@pytest.mark.parametrize("written", ["41 100", "41\u00a0100", "41\u202f100,00", '"41,100"', "41.100"])
def test_a_code_with_a_mark_between_thousands_is_the_same_code(written):
    table = read_destinations(f"destination;track\n{written};3\n41 10;4\n")
    assert (table.track_of("41100", YARD), table.track_of("4110", YARD)) == (3, None)
