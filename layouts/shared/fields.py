"""Controls with one look, and the two columns that hold a page."""

import binascii
from base64 import b64decode
from collections.abc import Mapping, Sequence
from typing import Any, Literal

import dash_ag_grid as dag
import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from hump.files.reading import MAX_FILE_MB, MB, check_size
from hump.text import InputError, Label, Text, catalogue, number

from .visit import Visit

REMEMBERED: dict[str, Any] = {"persistence": True, "persistence_type": "session"}
_ORDER: dict[str, Any] = {"inputWrapperOrder": ["label", "input", "error", "description"]}
_GRID_WORDS = "page_grid."
LIST_LOOK = _ORDER | {"comboboxProps": {"keepMounted": False}}  # of a field that opens a list


def workspace(visit: Visit, side: Sequence[Any], main: Sequence[Any]) -> Component:
    """Controls on the left and results on the right; on a phone, one above the other."""
    named = attributes(aria_label=visit.say(Text("page.controls")))
    return html.Div(
        [html.Section(list(side), className="side", **named), html.Div(list(main), className="results")],
        className="workspace",
    )


def section(
    visit: Visit, title: Label, children: Sequence[Any], *, open: bool = True, **props: Any
) -> Component:
    """A titled group of controls that folds away."""
    return html.Details([html.Summary(visit.say(title)), *children], open=open, className="section", **props)


def hint(visit: Visit, text: Label) -> Component:
    return html.P(visit.rich(text), className="hint")


def row(*children: Component) -> Component:
    return html.Div(list(children), className="row")


def pair(*fields: Component) -> Component:
    """Fields side by side, of equal width."""
    return html.Div(list(fields), className="pair")


def pairs(fields: Sequence[Component]) -> list[Component]:
    return [pair(*fields[first : first + 2]) for first in range(0, len(fields), 2)]


def options_of(visit: Visit, labels: Mapping[Any, Label]) -> list[Any]:
    """The `data` of a field that opens a list."""
    return [{"value": str(key), "label": visit.say(label)} for key, label in labels.items()]


def attributes(**values: Any) -> dict[str, Any]:
    """A component's `aria-` and `data-` keywords, whose hyphens Python cannot spell."""
    return {name.replace("_", "-"): value for name, value in values.items()}


def shown_number(visit: Visit, value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else number(value, visit.lang)


def number_field(
    visit: Visit,
    id: Any,
    label: Label,
    value: float | str | None,
    *,
    unit: str = "",
    help: Label = "",
    placeholder: Label = "",
    remember: bool | Literal["draft"] = True,
    **props: Any,
) -> Component:
    """Its value is the text as typed, for a `Value` or a `Within` to check; both take `1,5`.

    A browser's number box would turn `1,5` into 15, and Mantine's drops what it does not like in silence.
    """
    return dmc.TextInput(
        id=id,
        label=visit.say(Text("page.with_unit", label=label, unit=Text(f"unit.{unit}")) if unit else label),
        value=shown_number(visit, value),
        description=visit.say(help) or None,
        placeholder=visit.say(placeholder),
        autoComplete="off",
        spellCheck=False,
        **_ORDER | (attributes(data_remember=remember) if remember else {}) | props,
    )


def choice_field(
    visit: Visit,
    id: Any,
    label: Label,
    value: str | None,
    options: Mapping[str, Label],
    *,
    help: Label = "",
    remember: bool = True,
    **props: Any,
) -> Component:
    return dmc.Select(
        id=id,
        label=visit.say(label),
        value=value,
        data=options_of(visit, options),
        description=visit.say(help) or None,
        allowDeselect=False,
        **LIST_LOOK | (REMEMBERED if remember else {}) | props,
    )


def check_field(visit: Visit, id: str, label: Label, help: Label) -> Component:
    """Its value is its `checked`."""
    return dmc.Checkbox(
        id=id, label=visit.say(label), description=visit.say(help), checked=False, **REMEMBERED
    )


def paste_field(visit: Visit, id: str, label: Label, example: Label) -> Component:
    """A box for a pasted table."""
    texts = {"label": visit.say(label), "placeholder": visit.say(example)}
    kept = attributes(data_remember=True)
    return dmc.Textarea(id=id, spellCheck=False, minRows=3, maxRows=6, autosize=True, **texts | kept)


def button(visit: Visit, id: Any, label: Label, *, primary: bool = False, **props: Any) -> Component:
    look = "button primary" if primary else "button"
    return html.Button(visit.say(label), id=id, type="button", className=look, **props)


def upload(visit: Visit, id: str, label: Label) -> Component:
    """A button that also takes a dropped file. The page itself refuses one that is too large."""
    opener = html.Button(visit.say(label), type="button", className="button")
    return dcc.Upload(opener, id=id, max_size=MAX_FILE_MB * MB, className="upload")


def uploaded(base64: object) -> bytes:
    try:
        data = b64decode(str(base64), validate=True)
    except (binascii.Error, ValueError):
        raise InputError(Text("page.bad_upload")) from None
    check_size(data)
    return data


def grid(visit: Visit, id: Any, columns: Sequence[dict], rows: Sequence[dict], **props: Any) -> Component:
    """Cells are edited as text, so `1,5` reaches the server as typed. The two option dicts are merged in."""
    column = {"sortable": False, "flex": 1, "minWidth": 80, "cellDataType": False, "suppressMovable": True}
    column |= {"wrapHeaderText": True, "autoHeaderHeight": True}
    words = [key for key in catalogue() if key.startswith(_GRID_WORDS)]
    options = {
        "stopEditingWhenCellsLoseFocus": True,
        "singleClickEdit": True,
        "animateRows": False,
        "rowHeight": 42 if visit.large else 32,
        "localeText": {key.removeprefix(_GRID_WORDS): visit.say(Text(key)) for key in words},
    }
    return dag.AgGrid(
        id=id,
        columnDefs=list(columns),
        rowData=list(rows),
        defaultColDef=column | props.pop("defaultColDef", {}),
        dashGridOptions=options | props.pop("dashGridOptions", {}),
        **{"className": "grid"} | props,
    )
