"""The design's settings, which the check and the optimiser share: what is typed on one page holds on both."""

from collections.abc import Sequence
from typing import Any

from dash import ALL, Input, Output, State
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from hump.design.settings import SECTIONS, DesignSettings, flags_of, origin, setting_label
from hump.files.yard.hump_file import write_hump
from hump.model import Hump
from hump.text import InputError, Text

from ..shared import Visit, callback, hint, number_field, section
from ..shared.visit import browser_replicas
from ..shared.wiring import sentence

FIELDS = {"design": ALL}
TYPED = (Input(FIELDS, "value"), State(FIELDS, "id"))
Ids = Sequence[dict[str, str]]
_HUMP_FILE = "hump.toml"
_TYPING_MS = 300


def settings_form(visit: Visit, *, unfolded: Sequence[str] = ()) -> list[Component]:
    usual = DesignSettings()

    def field(name: str) -> Component:
        value = getattr(usual, name)
        help = Text("design_page.usual", value=value, origin=origin(usual, name))
        return number_field(
            visit, {"design": name}, setting_label(name), value, help=help, debounce=_TYPING_MS
        )

    return [
        section(
            visit,
            Text(f"design_setting.{name}"),
            [hint(visit, Text(f"design_page.about_{name}")), *map(field, fields)],
            open=name in unfolded,
        )
        for name, fields in SECTIONS.items()
    ]


def settings_of(values: Sequence[Any], ids: Ids) -> DesignSettings:
    if not ids:  # the page is being left
        raise PreventUpdate
    settings = DesignSettings(**{id["design"]: value for id, value in zip(ids, values, strict=True)})
    browser_replicas(settings.replicas)
    return settings


def refusal(error: InputError) -> Text:
    """It names the field, which may be folded away."""
    field = next((step for step in error.where if step in DesignSettings.model_fields), None)
    return Text("input.at", field=setting_label(str(field)), reason=error.reason) if field else error.text


def for_a_bundle(hump: Hump, settings: DesignSettings, *words: str) -> dict[str, Any]:
    """A `Report`'s command and files."""
    return {
        "command": [*words, "--hump", _HUMP_FILE, *flags_of(settings)],
        "files": {_HUMP_FILE: write_hump(hump)},
    }


@callback(Output(FIELDS, "error"), *TYPED)
def mark(visit: Visit, values: list[Any], ids: Ids) -> list[str | None]:
    def complaint(value: Any, id: dict[str, str]) -> str | None:
        try:
            settings_of([value], [id])
        except InputError as error:
            return sentence(visit.say(error.reason))
        return None

    return list(map(complaint, values, ids))
