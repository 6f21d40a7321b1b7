"""The scenario file, described in docs/scenarios.md. It states every figure, so no default can alter it."""

from typing import Any

from hump.files.documents import parse_document, require_format
from hump.files.reading import AnyPath, Readable, read_path
from hump.files.writing import write_path
from hump.files.yard.hump_file import toml_text
from hump.model import Scenario
from hump.model.assumptions import FORMAT_2_ASSUMPTIONS
from hump.model.hump import HUMP_FORMAT, check_format
from hump.model.tables import AXLES_PER_WAGON
from hump.model.value import check_type
from hump.text import InputError, Text

SCENARIO_FORMAT = 2


def read_scenario(data: bytes | str) -> Scenario:
    """The scenario in a file's content."""
    document = parse_document(data)
    if "profile" in document and "hump" not in document:
        raise InputError(Text("files.hump_not_scenario"))
    require_format(document, SCENARIO_FORMAT)
    check_format(document, SCENARIO_FORMAT)
    version = document.pop("format")
    if isinstance(document.get("hump"), dict):
        require_format(document["hump"], HUMP_FORMAT, "hump")
    scenario = Scenario(**document)
    if "hump" not in document:  # it comes last in the file, so a file cut short lacks it
        raise InputError(Text("files.no_hump"))
    check_within_format(scenario, version)
    return scenario


def check_within_format(scenario: Scenario, version: int) -> None:
    """Refuse what a later format brought, so that the version tells which releases can open it."""
    later = {
        ("hump", "format"): scenario.hump.format > 1,
        ("track",): scenario.track is not None,
        ("aim_point_m",): scenario.aim_point_m is not None,
        ("overlay",): scenario.overlay is not None,
        ("compared",): bool(scenario.compared),
        ("cut", "axles"): scenario.cut.axles != AXLES_PER_WAGON,
        ("cut", "type"): scenario.cut.type in FORMAT_2_ASSUMPTIONS,
    }
    for where, used in later.items():
        if used and version == 1:
            raise InputError(Text("files.needs_scenario_2"), where)


def write_scenario(scenario: Scenario) -> str:
    """A scenario file's content."""
    document: dict[str, Any] = {"format": SCENARIO_FORMAT} | scenario.to_dict()
    # The hump's required keys go last of all, so that a file cut short is refused, not filled with defaults.
    hump = document.pop("hump")
    tables = [toml_text(hump.pop(key, {}), f"hump.{key}.") for key in ("assumptions", "fitted")]
    return toml_text(document) + "".join(tables) + toml_text(hump, "hump.")


def load_scenario(path: Readable) -> Scenario:
    """Read a scenario file, of this release or an earlier one.

    Parameters
    ----------
    path
        A path or an open file, in TOML or JSON.

    Returns
    -------
    Scenario

    Examples
    --------
    >>> hump.save_scenario(hump.Scenario(seed=7), "scenario.toml")
    >>> hump.load_scenario("scenario.toml").seed
    7
    """
    return read_scenario(read_path(path))


def save_scenario(scenario: Scenario, path: AnyPath) -> None:
    """Write a scenario file. It holds the hump too, so it needs no other file.

    Parameters
    ----------
    scenario
        What to write.
    path
        The file, in TOML. One that exists is replaced only when the new one is complete.

    Examples
    --------
    >>> hump.save_scenario(hump.Scenario(weather=hump.Weather(wind_m_s=5)), "windy.toml")
    """
    check_type(scenario, Scenario, "scenario")
    write_path(path, write_scenario(scenario))
