"""The glossary, from which the dashboard explains its terms. Run, it prints the table of docs/glossary.md."""

from typing import NamedTuple

from hump.text import Label, Text, catalogue, say


class Term(NamedTuple):
    key: str
    name: Text
    meaning: Text
    forms: Label  # as the catalogue's file describes them; empty if it is not looked for in sentences


def glossary() -> list[Term]:
    entries = catalogue()
    return [
        Term(
            key.removeprefix("glossary."),
            Text(key),
            Text(f"{key}_means"),
            Text(f"{key}_forms") if f"{key}_forms" in entries else "",
        )
        for key in entries
        if key.startswith("glossary.") and not key.endswith(("_means", "_forms"))
    ]


def markdown_table() -> str:
    rows = [("English", "українською", "meaning", "значення")]
    rows += [
        (say(name), say(name, "uk"), say(meaning), say(meaning, "uk")) for _, name, meaning, _ in glossary()
    ]
    header, *lines = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([header, "|---|---|---|---|", *lines])


if __name__ == "__main__":
    print(markdown_table())
