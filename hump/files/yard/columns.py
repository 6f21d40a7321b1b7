"""What the sheets and columns of a yard's workbook are called. Stored workbooks rest on these: only add."""

from typing import NamedTuple

from hump.files.tables.cells import vocabulary

SHEETS = vocabulary(
    general="general, yard, hump, загальне, загальні дані, загальні, гірка, "
    "общее, общие данные, общие, горка",
    tracks="tracks, track, sorting tracks, колії, сортувальні колії, пути, сортировочные пути",
    profile="profile, gradients, профіль, поздовжній профіль, ухили, профиль, продольный профиль, уклоны",
    switches="switches, turnouts, стрілки, стрілочні переводи, стрелки, стрелочные переводы",
    curves="curves, криві, кривые",
    retarders="retarders, braking positions, уповільнювачі, сповільнювачі, гальмові позиції, "
    "гальмівні позиції, замедлители, тормозные позиции",
    assumptions="assumptions, припущення, допущения",
    wagon_types="wagon types, роди вагонів, типи вагонів, роды вагонов, типы вагонов",
    fitted="fitted, fitted figures, підібране, підібрані величини, подобранное, подобранные величины",
)


class Field(NamedTuple):
    kind: str  # "number", "numbers", "text" or "tracks"
    unit: str = ""  # a meaning in `cells.UNITS`
    spellings: str = ""  # besides the key itself


FIELDS = {
    "format": Field("number", "", "format version, формат, версія формату, версия формата"),
    "name": Field("text", "", "назва, название, имя, наименование, найменування"),
    "humping_speed": Field("number", "m_s", "швидкість розпуску, скорость роспуска"),
    "aim_point": Field("number", "m", "точка прицілювання, точка прицеливания"),
    "snow_from": Field("number", "m", "сніг від, сніг з, снег от, снег с"),
    "number": Field("number", "", "track, track number, номер, колія, номер колії, путь, номер пути"),
    "end": Field("number", "m", "far end, кінець, конец"),
    "from": Field("number", "m", "start, від, початок, от, начало"),
    "gradient": Field("number", "permille", "grade, slope, ухил, уклон, похил"),
    "radius": Field("number", "m", "радіус, радиус"),
    "length": Field("number", "m", "довжина, длина"),
    "angle": Field("number", "deg", "кут, угол, кут повороту, угол поворота"),
    "section_from": Field("number", "m", "section start, початок ділянки, ділянка від, начало участка"),
    "section_length": Field("number", "m", "довжина ділянки, длина участка"),
    "throw_time": Field("number", "s", "час переведення, время перевода"),
    "position": Field("number", "", "позиція, гп, позиция, тп"),
    "units": Field("number", "count", "кількість, уповільнювачів, количество, замедлителей"),
    "power": Field("number", "m", "потужність, мощность"),
    "max_entry_speed": Field(
        "number", "m_s", "entry limit, допустима швидкість входу, допустимая скорость входа"
    ),
    "release_time": Field("number", "s", "час розгальмування, время оттормаживания"),
    "exit_error": Field("number", "m_s", "похибка виходу, погрешность выхода"),
    "tracks": Field("tracks", "", "track, колії, колія, пути, путь"),
    "like": Field("text", "", "подібний до, подобен"),
    "length_m": Field("number", "m", "length, довжина, длина"),
    "bogie_base_m": Field("number", "m", "bogie base, база"),
    "tare_t": Field("number", "t", "tare, тара"),
    "capacity_t": Field("number", "t", "capacity, вантажопідйомність, грузоподъемность"),
    "area_m2": Field("number", "m2", "area, площа, площадь"),
    "cx_leading": Field("numbers", "", "cx першого, cx первого"),
    "cx_following": Field("numbers", "", "cx наступних, cx следующих"),
    "figure": Field("text", "", "key, parameter, величина, параметр, показник, показатель"),
    "value": Field("text", "", "значення, значение"),
}


class Columns(NamedTuple):
    keys: tuple[str, ...]  # as they are written
    required: tuple[str, ...]

    @property
    def headers(self) -> dict[str, str]:
        return vocabulary(**{key: f"{key}, {FIELDS[key].spellings}" for key in self.keys})


def _columns(keys: str) -> Columns:
    """A question mark follows a column that may be left out."""
    words = keys.split()
    return Columns(
        tuple(word.rstrip("?") for word in words), tuple(word for word in words if "?" not in word)
    )


GENERAL = _columns("format name? humping_speed aim_point snow_from")  # these are rows, of two columns
COLUMNS = {
    "general": _columns("figure value"),
    "tracks": _columns("number aim_point? end?"),
    "profile": _columns("from gradient radius? tracks?"),
    "switches": _columns("name? from length angle section_from section_length throw_time tracks?"),
    "curves": _columns("from length angle tracks?"),
    "retarders": _columns(
        "name? position? from length units power max_entry_speed release_time exit_error tracks?"
    ),
    "assumptions": _columns("figure value"),
    "wagon_types": _columns(
        "name like? length_m? bogie_base_m? tare_t? capacity_t? area_m2? cx_leading? cx_following?"
    ),
    "fitted": _columns("figure value"),
}
