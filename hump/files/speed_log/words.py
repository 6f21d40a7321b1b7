"""The headers and values of a log of speeds, in English, Ukrainian and Russian."""

import re
from itertools import product

from hump.files.tables.cells import fold, vocabulary
from hump.files.train.words import COMMAND_WORDS as TRAIN_COMMANDS
from hump.files.train.words import HEADERS as TRAIN_HEADERS

POINT = "speed_at_"  # and the metres from the crest
COMMANDS = ("v1", "v2", "v3")
WEATHER_UNITS = {"wind_m_s": "m_s", "wind_angle_deg": "deg", "temperature_c": "", "snow_n_kn": ""}
# A log has the speed that was commanded, even where it was aimed.
COMMAND_WORDS = {word: command for word, command in TRAIN_COMMANDS.items() if command != "aim"}

_NOT_OF_A_LOG = ("resistance_n_kn", "destination", "number", "do_not_hump")
_AT_A_POSITION = {
    "entry_": "entry, entry speed, speed in, v in, вхід, швидкість входу, v вх, vвх, вход, скорость входа",
    "exit_": "exit, exit speed, speed out, v out, вихід, швидкість виходу, v вих, vвих, выход, "
    "скорость выхода, v вых, vвых",
    "v": "v, command, target, команда, задана швидкість, задана швидкість виходу, заданная скорость, "
    "заданная скорость выхода",
}
_LINKS = ("", " to", " from", " of", " at", " на", " в", " у", " з", " із", " с", " из")
_POSITIONS = ("", " ", " position ", " гп", " гп ", " тп", " тп ")
_AT_A_POINT = (
    "speed at, v at, швидкість на, швидкість у точці, швидкість в точці, скорость на, скорость в точке"
)
_POINT = re.compile(
    rf"(?:{'|'.join(map(fold, _AT_A_POINT.split(',')))}) (\d{{1,4}})(?: (\d\d?))? ?m?", re.ASCII
)


class _Headers(dict[str, str]):
    """A vocabulary that also knows a speed at any distance. Folding has made its decimal mark a space."""

    def __contains__(self, words: object) -> bool:
        return super().__contains__(words) or bool(_POINT.fullmatch(str(words)))

    def __missing__(self, words: str) -> str:
        if not (found := _POINT.fullmatch(words)):
            raise KeyError(words)
        return f"{POINT}{float(f'{found[1]}.{found[2] or 0}'):g}"


HEADERS = _Headers(
    {words: column for words, column in TRAIN_HEADERS.items() if column not in _NOT_OF_A_LOG}
    | {
        fold(f"{word}{link}{position}{number}"): f"{column}{number}"
        for column, words in _AT_A_POSITION.items()
        for word, link, position, number in product(words.split(","), _LINKS, _POSITIONS, (1, 2, 3))
        if not link or position.strip()
    }
    | vocabulary(
        wind_m_s="wind, wind speed, вітер, швидкість вітру, ветер, скорость ветра",
        wind_angle_deg="wind angle, кут вітру, угол ветра",
        temperature_c="temperature, temperature °C, temp, temp °C, air temperature, air temperature °C, "
        "температура, температура °C, температура повітря, температура повітря °C, температура воздуха, "
        "температура воздуха °C",
        snow_n_kn="snow, snow N/kN, сніг, сніг Н/кН, снег, снег Н/кН",
    )
)


def is_speed(column: str) -> bool:
    return column.startswith(("entry_", "exit_", POINT))
