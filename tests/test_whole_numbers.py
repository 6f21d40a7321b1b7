"""A count is read alike in a flag, a field and a cell."""

import json
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hump import Cut, InputError, Mode, Scenario, Weather
from hump.cli import main
from hump.files.station.times import read_day
from hump.files.tables.cells import cell_count
from hump.model.value import Within
from hump.station.settings import Experiment
from hump.text import LANGUAGES, say

COUNT = Within(0, 2**32, whole=True)


@given(st.integers(0, 2**32), st.sampled_from(["", ",", " ", "\u00a0", "\u2007", "\u2009", "\u202f"]))
def test_digits_may_be_grouped_in_threes(count, mark):
    written = f"{count:,}".replace(",", mark)
    assert COUNT(written) == cell_count(written, COUNT) == cell_count(f"{written} шт", COUNT) == count


@pytest.mark.parametrize(("written", "count"), [("5,0", 5), ("5.00", 5), ("0.000", 0), ("1e4", 10_000)])
def test_other_forms_with_one_reading(written, count):
    assert COUNT(written) == count


@pytest.mark.parametrize("written", ["1,5", "1 00", "10,00,000", "1,000 000", "1234,567", "0,500", "1_000"])
def test_other_groupings_are_refused(written):
    with pytest.raises(InputError, match="give a whole number"):
        COUNT(written)


@pytest.mark.parametrize("read", [COUNT, lambda n: cell_count(n, COUNT), lambda n: Scenario(replicas=n)])
def test_a_point_before_three_digits_is_refused_with_both_readings(read):
    with pytest.raises(InputError, match="could mean 5 or 5000"):
        read("5.000")


def test_a_comma_in_a_measure_is_still_a_decimal_mark():
    assert Within(0, 5000)("1,500") == 1.5
    assert Within(0, 5000)("1 500,5") == 1500.5


@pytest.mark.parametrize("lang", LANGUAGES)
def test_the_limit_that_a_refusal_names_is_accepted(lang):
    with pytest.raises(InputError) as refusal:
        Scenario(replicas=0)
    most = re.search(r"\d[\d,\s]+$", say(refusal.value.text, lang))[0]
    assert Scenario(replicas=most).replicas == 1_000_000


def test_flags_and_days(capsys):
    assert main(["roll", "--replicas", "10,000", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["inputs"]["replicas"] == 10_000
    assert Experiment(days="1,000").days == read_day("1,000", "unknown") == 1000
    assert read_day("1,200", "unknown") == 1200


@pytest.mark.parametrize("blank", ["", "  "])
@pytest.mark.parametrize(
    ("kind", "name", "wanted"),
    [
        (Cut, "wagons", "a whole number"),
        (Weather, "wind_m_s", "a number"),
        (Mode, "v1", "a speed"),
    ],
)
def test_an_empty_field_is_asked_for_and_not_quoted(kind, name, wanted, blank):
    with pytest.raises(InputError, match=f"^{name}: a value is needed; give {wanted} from"):
        kind(**{name: blank})
