"""What a station's parts, policies and times are called."""

from hump.station.parts import DAY_MIN
from hump.text import Label, Text, catalogue


def named(name: str) -> Label:
    """Names in a station file are the user's own, but those of the example are known in both languages."""
    key = f"station_name.{name}"
    return Text(key) if key in catalogue() else name


def policy_name(policy: str) -> Text:
    return Text(f"station.policy_{policy}")


def clock(minutes: float) -> str:
    return f"{int(minutes % DAY_MIN // 60):02}:{int(minutes % 60):02}"
