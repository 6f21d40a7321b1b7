import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hump.files.yard.profile import read_profile
from hump.text import InputError
from tests.files.books import workbook
from tests.files.strategies import damaged, value_or_clear_error


@pytest.mark.parametrize(
    "data",
    [
        "8,1\t22\n30,2\t50,5\n18\t-1,5\n",
        "8.1,22\n30.2,50.5\n18,-1.5",
        "8,1 22\n30,2   50,5\n18 −1,5",
        "8.1, 22\n30.2, 50.5\n18, -1.5",
        "Профіль\n\n1;8,1;22\n2;30,2;50,5\n3;18;-1,5\nРазом;56,3;",
        "№\tУхил i, ‰\tДовжина l, м\n1\t22\t8,1\n2\t50,5\t30,2\n3\t-1,5\t18",
        "Длина, м  Уклон, ‰\n8,1 22\n30,2 50,5\n18 -1,5",
        "length_m,gradient_permille\n-,-\n8.1,22\n30.2,50.5\n18,-1.5",
        workbook([[None, 8.1, 22], [None, 30.2, 50.5], [None, 18, -1.5]]),
    ],
    ids=range(9),
)
def test_every_form_gives_the_same_slopes(data):
    slopes, end_m, _ = read_profile(data, start_m=-10)
    assert [(s.from_m, s.gradient_permille) for s in slopes] == [(-10, 22), (-1.9, 50.5), (28.3, -1.5)]
    assert end_m == 46.3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("30,5\n20,3", "row 1: a comma here"),
        ("30,5,12\n20,3,4", "row 1: a row needs"),
        ("1\t30\n2\t20\n3\t10", "row 1: a row needs"),
        ("30\t12\n20\t4\t7", "row 2: a row needs"),
        ("30\t12\n\n20", "row 3.*a value is needed"),
        ("30\t12\n-20\t4", "row 2.*“-20"),
        ("30\t12\n20\t400", "row 2.*-100 to 100"),
        ("30\t0,012\n20\t0,004", "fractions"),
        ("length\tgradient, %\n30\t1,2", "row 1.*in ‰"),
        ("from\tgradient\n0\t12", "row 1: the header"),
        ("5\t1\n" * 201, "row 201.*200"),
        ("2000\t1\n" * 3, "row 3.*3000"),
        ("words", "no rows"),
        ("30\t12\n1,200\t0.6", "row 2.*thousands"),
    ],
    ids=range(14),
)
def test_a_doubtful_profile_names_its_row(text, message):
    with pytest.raises(InputError, match=message):
        read_profile(text)


@given(st.lists(st.tuples(st.integers(1, 999), st.integers(-100, 100)), min_size=1, max_size=20))
def test_what_a_spreadsheet_copies_reads_back(elements):
    text = "".join(
        f"{decimetres // 10},{decimetres % 10}\t{gradient}\r\n" for decimetres, gradient in elements
    )
    reading = read_profile(text)
    assert [slope.gradient_permille for slope in reading.slopes] == [gradient for _, gradient in elements]
    assert reading.end_m == sum(decimetres for decimetres, _ in elements) / 10


@settings(max_examples=200)
@given(damaged(b"1;8,1;22\n2;30;5\n") | damaged(b"length,gradient\n8,22\n") | st.text() | st.binary())
def test_any_input_gives_slopes_or_a_clear_error(data):
    value_or_clear_error(read_profile, data)


def test_a_length_with_an_exponent_has_no_thousands():
    assert read_profile("length;gradient\n1.205E+02;12\n3,000e1;2").end_m == 120.5 + 30
