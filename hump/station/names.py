"""Names in a station file are the user's own, but those of the example are known in both languages."""

from hump.text import Label, Text, catalogue


def named(name: str) -> Label:
    key = f"station_name.{name}"
    return Text(key) if key in catalogue() else name
