"""The design's settings, which the check and the optimiser share: what is typed on one page holds on both."""

from collections.abc import Sequence
from typing import Any

from dash import Input, Output
from dash.development.base_component import Component

from hump.design.settings import SECTIONS, DesignSettings, flags_of, origin, setting_label
from hump.figures.of_results import figures_of
from hump.files.yard.hump_file import write_hump
from hump.model import Hump
from hump.results import Result
from hump.text import InputError, Text

from ..shared import Report, Visit, callback, hint, number_field, section
from ..shared.visit import browser_replicas
from ..shared.wiring import sentence

FIELDS = {name: f"design-{name}" for names in SECTIONS.values() for name in names}
TYPED = {name: Input(field, "value") for name, field in FIELDS.items()}
_HUMP_FILE = "hump.toml"
_TYPING_MS = 300


def settings_form(visit: Visit, *, unfolded: Sequence[str] = ()) -> list[Component]:
    usual = DesignSettings()

    def field(name: str) -> Component:
        value = getattr(usual, name)
        help = Text("design_page.usual", value=value, origin=origin(usual, name))
        return number_field(visit, FIELDS[name], setting_label(name), value, help=help, debounce=_TYPING_MS)

    return [
        section(
            visit,
            Text(f"design_setting.{name}"),
            [hint(visit, Text(f"design_page.about_{name}")), *map(field, fields)],
            open=name in unfolded,
        )
        for name, fields in SECTIONS.items()
    ]


def settings_of(typed: dict[str, Any]) -> DesignSettings:
    settings = DesignSettings(**typed)
    browser_replicas(settings.replicas)
    return settings


def refusal(error: InputError) -> Text:
    """It names the field, which may be folded away."""
    field = next((step for step in error.where if step in DesignSettings.model_fields), None)
    return Text("input.at", field=setting_label(str(field)), reason=error.reason) if field else error.text


def design_report(result: Result, hump: Hump, settings: DesignSettings, command: list[str]) -> Report:
    """With a bundle whose command reads this hump and has these settings."""
    return Report(
        [result],
        lambda: figures_of(result),
        command=[*command, "--hump", _HUMP_FILE, *flags_of(settings)],
        files={_HUMP_FILE: write_hump(hump)},
        workbook=True,
    )


@callback({name: Output(field, "error") for name, field in FIELDS.items()}, TYPED)
def mark(visit: Visit, typed: dict[str, Any]) -> dict[str, str | None]:
    """Every field that is wrong, and not only the first."""
    errors: dict[str, str | None] = dict.fromkeys(typed)
    for name, text in typed.items():
        try:
            settings_of({name: text})
        except InputError as error:
            errors[name] = sentence(visit.say(error.reason))
    return errors
