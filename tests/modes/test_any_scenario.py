"""Whatever passes validation gives a result, or a clear refusal."""

import json

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import hump
from hump import InputError, Scenario
from hump.figures.gallery import FIGURES
from hump.figures.render.screen import to_plotly


def number(low, high):
    return st.sampled_from([low, high]) | st.floats(low, high).map(lambda value: round(value, 2))


@st.composite
def humps(draw):
    """Also ones that nobody would build: uphill, with touching, failed or overpowering positions."""
    retarders, at_m = [], 0
    for _ in range(3):
        start_m, length_m = at_m + draw(number(0, 80)), draw(number(0.1, 40))
        retarders.append(
            {"from": start_m, "length": length_m, "units": 2, "power": draw(number(0, 4)), "release_time": 1}
            | {"max_entry_speed": draw(number(0.5, 15)), "exit_error": draw(number(0, 0.5))}
        )
        at_m = start_m + length_m
    gradients = draw(st.lists(number(-10, 50), min_size=1, max_size=4))
    switch_m = draw(number(0, 60))
    return {
        "humping_speed": draw(number(0.2, 5)),
        "aim_point": at_m + draw(number(80, 400)),
        "snow_from": draw(number(0, 300)),
        "profile": [{"from": 40 * index, "gradient": gradient} for index, gradient in enumerate(gradients)],
        "switches": [
            {
                "from": switch_m,
                "length": 17,
                "angle": 5,
                "section_from": switch_m,
                "section_length": 11,
                "throw_time": 1,
            }
        ],
        "retarders": retarders,
    }


COMMANDS = st.sampled_from(["free", "full"]) | number(0, 20) | number(1, 7)
SCENARIOS = st.fixed_dictionaries(
    {
        "hump": humps() | st.sampled_from(["reference", "small"]).map(hump.example_hump),
        "cut": st.fixed_dictionaries(
            {"wagons": st.integers(1, 5), "category": st.sampled_from(["L", "T"])},
            optional={"mass_t": number(15, 110), "resistance_n_kn": number(0, 20)},
        ),
        "weather": st.fixed_dictionaries(
            {},
            optional={
                "wind_m_s": number(0, 30),
                "wind_angle_deg": number(0, 180),
                "snow_n_kn": number(0, 10),
            },
        ),
        "mode": st.fixed_dictionaries({}, optional=dict.fromkeys(["v1", "v2", "v3"], COMMANDS)),
        "replicas": st.sampled_from([1, 2, 65, 598]),
        "at_m": st.none() | number(0, 80),
        "vary": st.sampled_from(["v1", "v2"]),
    }
)


@settings(max_examples=50)
@given(SCENARIOS)
@pytest.mark.slow
def test_every_command_and_figure_copes(fields):
    try:
        scenario = Scenario(**fields)
        results = [compute(scenario) for compute in (hump.roll, hump.sweep, hump.domain, hump.group)]
    except InputError:
        assume(False)
    for result in results:
        json.dumps(result.to_dict("uk"), allow_nan=False)
        assert all(len({len(column.values) for column in table.columns}) == 1 for table in result.tables())
    rolled, swept, region, _ = results
    assert np.isfinite(
        [rolled.coupling_m_s.mean, rolled.window_m.mean, *rolled.mode.to_dict().values()]
    ).all()
    assert swept.rows[-1].zone == 5
    if region.exists and region.fast.v1 <= 20 and region.fast.v2 <= 20:
        for mode in (region.fast, region.slow):
            assert hump.roll(scenario.replace(mode={"v1": mode.v1, "v2": mode.v2})).admissible
    for draw in FIGURES.values():
        assert "layout" in to_plotly(draw(scenario))
