"""A yard's workbook, edited with openpyxl as people edit it in a spreadsheet."""

import io
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.files.yard.hump_file import load_hump, read_hump, read_yard, save_hump
from hump.files.yard.workbook import yard_workbook
from hump.model import example_hump
from hump.text import InputError, say
from tests.files.books import workbook
from tests.files.strategies import humps, value_or_clear_error
from tests.files.test_documents import DATA

YARD = load_hump(DATA / "hump-2.toml")


def edited(edit):
    book = openpyxl.load_workbook(DATA / "hump-2-en.xlsx")
    edit(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def typed(sheet, cell, value):
    """With a title above every header, so that a row's number is not its place in the list."""

    def edit(book):
        for one in book:
            one.insert_rows(1, 2)
            one["A1"] = "Станція Пробна, 2026"
        book[sheet][cell] = value

    return edited(edit)


@pytest.mark.parametrize("lang", ["en", "uk"])
@pytest.mark.parametrize(
    "yard", [YARD, example_hump(), example_hump("branched")], ids=lambda yard: yard.tracks
)
def test_a_yard_reads_back_without_a_note(yard, lang):
    assert read_yard(yard_workbook(yard, lang)) == (yard, ())


@settings(max_examples=10)
@given(humps())
def test_every_digit_of_format_1_reads_back(hump):
    hump = hump.replace(name="a")
    assert read_hump(yard_workbook(hump)) == hump


def test_the_ending_decides_what_is_saved(tmp_path):
    save_hump(YARD, tmp_path / "парк.XLSX")
    book = openpyxl.load_workbook(tmp_path / "парк.XLSX")
    name, tracks = book["switches"]["A2"], book["switches"]["H2"]
    assert (name.value, name.data_type) == ("=1+1", "s")
    assert tracks.number_format == "@"  # so that 5-6, typed there, stays text
    assert book["switches"]["H3"].value == "5, 6"


def test_a_workbook_as_people_keep_it():
    def edit(book):
        for sheet in book:
            rows = [list(row) for row in sheet.iter_rows(values_only=True)]
            sheet.delete_rows(1, len(rows))
            sheet.append(["Сортувальна гірка"])
            for number, row in enumerate(rows):
                cells = [str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row]
                sheet.append([])
                sheet.append(
                    [None, number or "№", *reversed(cells), "див. креслення" if number else "Примітка"]
                )
                for cell in sheet[sheet.max_row]:
                    cell.data_type = "s" if isinstance(cell.value, str) else cell.data_type
        book["curves"].append([None, None, "Склав інженер"])
        book["switches"].title = "2. Стрілки"
        book.create_sheet("Нотатки", 0).append(["перевірити"])

    yard, notes = read_yard(edited(edit))
    assert yard == YARD
    assert all(any(word in say(note) for note in notes) for word in ("Нотатки", "Примітка", "Склав інженер"))


def test_a_workbook_typed_from_nothing_in_russian():
    sheets = {
        "Общие данные": [
            ["Параметр", "Значение"],
            *(
                ["Формат", 2],
                ["Скорость роспуска, м/с", "1,2"],
                ["Точка прицеливания", "400 м"],
                ["Снег от", 90],
            ),
        ],
        "Пути": [["Номер пути"], [5], [6]],
        "Профиль": [["Начало, м", "Уклон, ‰", "Пути"], [0, "20,5", "все"]],
        "Стрелки": [
            [
                "Название",
                "Начало",
                "Длина",
                "Угол, град",
                "Начало участка",
                "Длина участка",
                "Время перевода, с",
                "Пути",
            ],
            [201, 30, 17, 4, 24, 11, 1, "5–6"],
        ],
        "Замедлители": [
            [
                *("Пути", "Позиция", "Начало", "Длина", "Количество", "Мощность"),
                *("Допустимая скорость входа", "Время оттормаживания", "Погрешность выхода"),
            ],
            *([track, 3, 100, 18, 3, 1.35, 6, 1, 0.1] for track in (5, 6)),
        ],
    }

    def name(book):
        for sheet, title in zip(book, sheets, strict=True):
            sheet.title = title

    route = read_hump(workbook(*sheets.values(), edit=name)).route(6)
    assert (route.humping_speed_m_s, route.aim_point_m, route.profile[0].gradient_permille) == (
        1.2,
        400,
        20.5,
    )
    assert (route.switches[0].name, route.switches[0].tracks, list(route.positions)) == ("201", (5, 6), [3])


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "message"),
    [
        ("switches", "H5", 5.6, "“switches”: row 5.*Tracks.*into the number 5.6.*Text"),
        ("switches", "H5", datetime(2026, 6, 5), r"row 5.*Tracks.*date.*\(2026-06-05\)"),
        ("switches", "A5", datetime(2026, 3, 1), "row 5.*Name.*date"),
        ("switches", "H5", "5, 9", "row 5.*not in the yard: track 9"),
        ("switches", "C5", 70, "row 6.*From, m.*overlaps row 5 of sheet “switches” “1/3”.*tracks 5, 6"),
        ("switches", "C6", None, "row 6.*Length, m.*tracks 5, 6"),
        ("switches", "C6", "=B6/10", "row 6.*formula"),
        ("switches", "C3", "Lenght", "row 3.*no column “Length, m”"),
        ("profile", "B3", "Gradient, %", "row 3.*another unit.*‰"),
        ("profile", "B7", "steep", "row 7.*“steep”"),
        ("retarders", "B8", 2, "“retarders”.*track 7 has no position 3"),
        ("tracks", "A6", 7, "row 6.*track 7 is already listed: see row 4 of sheet “tracks”"),
        ("general", "B4", 3, "row 4.*newer release"),
        ("general", "B4", None, "“Format” is needed"),
        ("general", "B4", 1, "“tracks”.*format 2"),
        ("general", "B6", 9, "“general”: row 6.*0.2 to 5"),
        ("general", "A6", "Humping speed, km/h", "row 6.*another unit"),
        ("assumptions", "A4", "axle_pich_m", "“assumptions”: row 4.*unknown key"),
        ("assumptions", "A5", "axle_pitch_m", "row 5.*twice"),
        ("wagon_types", "E4", 99, "“wagon_types”: row 4.*Tare, t"),
    ],
)
def test_a_refusal_names_the_sheet_the_row_and_the_cause(sheet, cell, value, message):
    with pytest.raises(InputError, match=message) as refusal:
        read_hump(typed(sheet, cell, value))
    assert "аркуш" in say(refusal.value.text, "uk")


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda book: book.remove(book["general"]), "no sheet “general”"),
        (lambda book: book.remove(book["retarders"]), "needs a sheet named “retarders”"),
        (lambda book: setattr(book["curves"], "title", "Аркуш5"), "“Аркуш5” seems to hold the curves"),
        (lambda book: setattr(book.copy_worksheet(book["curves"]), "title", "Криві"), "the same list"),
    ],
)
def test_no_sheet_is_lost_in_silence(edit, message):
    with pytest.raises(InputError, match=message):
        read_hump(edited(edit))


@pytest.mark.slow
@settings(max_examples=20)
@given(
    st.sampled_from(["general", "tracks", "profile", "switches", "retarders", "assumptions", "wagon_types"]),
    st.from_regex("[A-D][3-6]", fullmatch=True),
    st.sampled_from(
        [None, True, -1, 2.5, 1e300, "", "x", "tank", "wagon_types.x", "a.b.c", datetime(2026, 1, 1)]
    ),
)
def test_any_cell_gives_a_yard_or_a_clear_error(sheet, cell, value):
    value_or_clear_error(read_hump, typed(sheet, cell, value))
