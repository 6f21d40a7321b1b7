"""What a plan may vary in a scenario, and what it may measure."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, get_args

from hump.model import Assumptions, Cut, Hump, Mode, Scenario, Weather
from hump.model.elements import Retarder
from hump.model.hump import MAX_SWITCHES
from hump.model.tables import SHAPES, Category
from hump.model.value import Within
from hump.text import InputError, Label, Text, about_field, not_one_of, say

RESPONSES = (
    "speed-mean",
    "speed-sd",
    "time-mean",
    "time-sd",
    "p-arrival",
    "arriving-mean",
    "arriving-sd",
    "window-mean",
    "p-hard-coupling",
    "p-stall",
    "interval",
    "p-non-separation",
    "region-area",
    "coupling-mean",
    "coupling-sd",
)
WITH_ZEROS = RESPONSES[-2:]  # these count a cut that stops short as 0, so the page does not offer them

_LOOKALIKES = str.maketrans("ст", "ct")  # Cyrillic С and Т, and the Latin letters typed for them


class Factor(NamedTuple):
    part: str  # of the scenario
    field: str
    check: Callable[[Any], Any]
    example: tuple[Any, ...]


def _word_of(words: tuple[str, ...]) -> Callable[[Any], str]:
    """Takes each word in any letter case, or its Ukrainian."""
    known = {
        name.lower().translate(_LOOKALIKES): word
        for word in words
        for name in (word, say(Text(f"term.{word}"), "uk"))
    }

    def check(level: Any) -> str:
        if (name := str(level).strip().lower().translate(_LOOKALIKES)) not in known:
            raise not_one_of(level, words)
        return known[name]

    return check


def _wagon_type(level: Any) -> str:
    """A built-in type by any of its names. Another word may be a type of the hump's own."""
    try:
        return _word_of(tuple(SHAPES))(level)
    except InputError:
        return str(level).strip()


def _command(field: str) -> Callable[[Any], Any]:
    def check(level: Any) -> Any:
        with about_field():
            return getattr(Mode(**{field: level}), field)

    return check


def _number(part: str, model: Any, field: str, *example: float) -> Factor:
    return Factor(part, field, model.limits(field), example)


_SWITCH = Within(1, MAX_SWITCHES, whole=True)
FACTORS = {
    "category": Factor("cut", "category", _word_of(get_args(Category)), ("L", "S", "T")),
    "type": Factor("cut", "type", _wagon_type, ("tank", "gondola")),
    "wagons": _number("cut", Cut, "wagons", 1, 3, 5),
    "mass": _number("cut", Cut, "mass_t", 25, 55, 85),
    "resistance": _number("cut", Cut, "resistance_n_kn", 0.5, 2.5, 4.5),
    "v1": Factor("mode", "v1", _command("v1"), (4.5, 5.5, 6.5)),
    "v2": Factor("mode", "v2", _command("v2"), (3, 4, 5)),
    "v3": Factor("mode", "v3", _command("v3"), (1.5, 2, 2.5)),
    "wind": _number("weather", Weather, "wind_m_s", 0, 3, 6),
    "wind-angle": _number("weather", Weather, "wind_angle_deg", 0, 90, 180),
    "temperature": _number("weather", Weather, "temperature_c", -20, 5, 30),
    "snow": _number("weather", Weather, "snow_n_kn", 0, 0.3, 0.6),
    "at": _number("scenario", Scenario, "at_m", 100, 200, 300),
    "switch-ahead": Factor("parting", "ahead", _SWITCH, (2, 3, 4)),
    "switch-behind": Factor("parting", "behind", _SWITCH, (2, 3, 4)),
    "humping-speed": _number("hump", Hump, "humping_speed_m_s", 1.2, 1.7, 2.2),
    "power-1": _number("retarder 1", Retarder, "power_m", 1, 1.5, 2),
    "power-2": _number("retarder 2", Retarder, "power_m", 1.5, 2, 2.5),
    "power-3": _number("retarder 3", Retarder, "power_m", 0.5, 1, 1.5),
    "exit-error": _number("retarders", Retarder, "exit_error_m_s", 0, 0.15, 0.3),
    "braking-sd": _number("assumptions", Assumptions, "braking_sd", 0, 0.05, 0.1),
    "air-sd": _number("assumptions", Assumptions, "air_sd", 0, 0.1, 0.2),
}


def factor_label(name: str) -> Text:
    return Text(f"study_factor.{name}")


def level_label(level: Any) -> Label:
    """A hump's own wagon type stays the user's text."""
    return Text(f"term.{level}") if level in (*get_args(Category), *SHAPES, "free", "full", "aim") else level


def scenario_at(scenario: Scenario, levels: Mapping[str, Any]) -> Scenario:
    """The scenario with each named factor at its level."""

    def changes(part: str) -> dict[str, Any]:
        return {FACTORS[name].field: level for name, level in levels.items() if FACTORS[name].part == part}

    hump, positions = scenario.hump, scenario.route.positions
    for number in (1, 2):
        if number not in positions and (changes(f"retarder {number}") or f"v{number}" in levels):
            raise InputError(Text("study_input.no_position", number=number, track=scenario.track_number))
    on_route = {retarder: changes(f"retarder {number}") for number, retarder in positions.items()}
    retarders = [row.replace(**changes("retarders"), **on_route.get(row, {})) for row in hump.retarders]
    assumptions = hump.assumptions.replace(**changes("assumptions"))
    unknown_mass = {"mass_t": None} if "category" in levels else {}  # a known one would overrule the category
    switches = scenario.switches
    if chosen := changes("parting"):
        switches = (chosen.get("ahead", scenario.parting[0]), chosen.get("behind", scenario.parting[1]))
    return scenario.replace(
        hump=hump.replace(retarders=retarders, assumptions=assumptions, **changes("hump")),
        cut=scenario.cut.replace(**unknown_mass, **changes("cut")),
        mode=scenario.mode.replace(**changes("mode")),
        weather=scenario.weather.replace(**changes("weather")),
        switches=switches,
        **changes("scenario"),
    )
