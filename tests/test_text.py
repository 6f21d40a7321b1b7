import re
from pathlib import Path
from string import Formatter

import pytest

from hump.text import LANGUAGES, InputError, Run, Text, catalogue, number, runs, say
from hump.text.glossary import markdown_table

ROOT = Path(__file__).parent.parent


def fields(template):
    return {field for _, field, _, _ in Formatter().parse(template) if field is not None}


def test_every_entry_is_in_both_languages_with_the_same_fields():
    faulty = [
        key
        for key, entry in catalogue().items()
        if set(entry) != set(LANGUAGES)
        or not all(entry.values())
        or fields(entry["en"]) != fields(entry["uk"])
    ]
    assert faulty == []


def test_no_english_sentence_stands_in_for_ukrainian():
    untranslated = [
        key
        for key, entry in catalogue().items()
        if re.search(r"[a-z]{3,} [a-z]{3,}", entry["uk"]) and not re.search("[а-яіїєґ]", entry["uk"])
    ]
    assert untranslated == []


def test_every_key_in_the_source_is_in_the_catalogue():
    used = {
        key
        for folder in ("hump", "layouts")
        for path in (ROOT / folder).rglob("*.py")
        for key in re.findall(r'\bText\(\s*"([\w.]+)"', path.read_text(encoding="utf-8"))
    }
    assert used
    assert used - set(catalogue()) == set()


def test_ukrainian_numbers_take_a_decimal_comma():
    assert "від 0,5 до 6" in say(Text("input.range", fault="", low=0.5, high=6, unit=""), "uk")


@pytest.mark.parametrize(
    ("value", "spec", "written"),
    [
        (-0.0004, ".3f", "0.000"),
        (-0.0006, ".3f", "-0.001"),
        (-0.0, "", "0"),
        (-0.004, ".0%", "0%"),
        (-0.004, "+.2f", "+0.00"),
        (-1e-20, "", "-1e-20"),
        (-100, ",", "-100"),
    ],
)
def test_a_number_that_rounds_to_zero_has_no_minus(value, spec, written):
    assert number(value, "en", spec) == written


@pytest.mark.parametrize("typed", ["<sub>x</sub>", "{value}", "$\\frac$"])
def test_users_text_is_not_read_as_markup(typed):
    assert Run(typed) in list(runs(Text("input.not_number", value=typed)))


def test_an_error_names_its_field_counting_from_one():
    assert str(InputError(Text("input.missing"), ("retarders", 1, "power"))).startswith(
        "retarders[2].power: "
    )


def test_the_manual_has_the_glossary_that_the_pages_explain_from():
    assert (ROOT / "docs" / "glossary.md").read_text(encoding="utf-8").endswith(f"\n\n{markdown_table()}\n")


def test_ukrainian_keeps_to_the_terms_of_the_glossary():
    others = re.compile(r"співудар|парк\w* приймання|гальмов\w+ позиц|швидк\w+ зіткнення|зон\w \d", re.I)
    assert [key for key, entry in catalogue().items() if others.search(entry["uk"])] == []
