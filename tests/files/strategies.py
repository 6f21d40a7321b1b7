"""Generated values and damaged files, for the readers' property tests."""

from hypothesis import strategies as st

from hump.model import Cut, Mode, Scenario, Weather, example_hump
from hump.model.tables import CATEGORIES, SHAPES
from hump.text import LANGUAGES, InputError, say

SCRAPS = [
    '"',
    ",",
    ";",
    "\t",
    "\n",
    "=",
    "[",
    "]",
    "{",
    "}",
    "-",
    ".",
    "0",
    "1e999",
    "nan",
    "true",
    "Т",
    "²",
    " ",
]


@st.composite
def humps(draw):
    base = example_hump(draw(st.sampled_from(["reference", "small"])))
    starts = sorted(draw(st.sets(st.floats(-3000, 3000), min_size=1, max_size=8)))
    changes = {
        "air_sd": st.floats(0, 0.5),
        "flat": st.fixed_dictionaries({"cx_following": st.lists(st.floats(0, 5), min_size=7, max_size=7)}),
        "good": st.fixed_dictionaries({"mass_t": st.floats(15, 110)}),
    }
    return base.replace(
        name=draw(st.text(max_size=40)),
        profile=[{"from": start, "gradient": draw(st.floats(-100, 100))} for start in starts],
        curves=base.curves[: draw(st.integers(0, 2))],
        assumptions=draw(st.fixed_dictionaries({}, optional=changes)),
    )


LOAD = {
    "type": st.sampled_from(list(SHAPES)[:5]),
    "category": st.sampled_from(list(CATEGORIES)),
    "mass_t": st.none() | st.floats(15, 110),
    "resistance_n_kn": st.none() | st.floats(0, 20),
}
_COMMAND = st.floats(0, 20) | st.sampled_from(["free", "full"])
scenarios = st.builds(
    lambda **fields: Scenario(**fields),
    hump=humps(),
    cut=st.fixed_dictionaries(LOAD | {"wagons": st.integers(1, 10)}).map(lambda fields: Cut(**fields)),
    weather=st.floats(0, 30).map(lambda wind: Weather(wind_m_s=wind)),
    mode=st.tuples(_COMMAND, _COMMAND).map(lambda pair: Mode(v1=pair[0], v3=pair[1])),
    switches=st.none() | st.tuples(st.integers(1, 4), st.integers(1, 4)),
    seed=st.integers(0, 2**32 - 1),
    at_m=st.none() | st.floats(0, 500),
)


@st.composite
def damaged(draw, data):
    """The bytes with a few stretches replaced."""
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(data)))
        scrap = draw(st.sampled_from(SCRAPS).map(str.encode) | st.binary(max_size=3))
        data = data[:start] + scrap + data[start + draw(st.integers(0, 6)) :]
    return data


def value_or_clear_error(read, data):
    """The value, or None after an error that reads as one line in both languages."""
    try:
        return read(data)
    except InputError as error:
        for lang in LANGUAGES:
            message = say(error.text, lang)
            assert message.isprintable() or "\u202f" in message
            assert len(message) < 600
        return None
