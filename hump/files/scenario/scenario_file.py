"""The scenario file, described in docs/scenarios.md. It states every figure, so no default can alter it."""

from typing import Any

from hump.files.documents import parse_document, require_format
from hump.files.reading import AnyPath, read_path
from hump.files.writing import write_path
from hump.files.yard.hump_file import toml_text
from hump.model import Scenario
from hump.model.hump import HUMP_FORMAT, check_format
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
    del document["format"]
    if isinstance(document.get("hump"), dict):
        require_format(document["hump"], HUMP_FORMAT, "hump")
    scenario = Scenario(**document)
    if "hump" not in document:  # it comes last in the file, so a file cut short lacks it
        raise InputError(Text("files.no_hump"))
    return scenario


def write_scenario(scenario: Scenario) -> str:
    """A scenario file's content."""
    document: dict[str, Any] = {"format": SCENARIO_FORMAT} | scenario.to_dict()
    # The hump's required keys go last of all, so that a file cut short is refused, not filled with defaults.
    hump = document.pop("hump")
    assumptions = hump.pop("assumptions")
    return toml_text(document) + toml_text(assumptions, "hump.assumptions.") + toml_text(hump, "hump.")


def load_scenario(path: AnyPath) -> Scenario:
    """The scenario in the file at `path`."""
    return read_scenario(read_path(path))


def save_scenario(scenario: Scenario, path: AnyPath) -> None:
    """Write the scenario to the file at `path`."""
    check_type(scenario, Scenario, "scenario")
    write_path(path, write_scenario(scenario))
