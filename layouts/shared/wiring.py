"""Callbacks that know their visit and report bad input, and what they can ask the shell to do."""

import logging
from base64 import b64encode
from collections.abc import Callable, Mapping
from typing import Any, Literal

import dash
from dash import Input, State, no_update, set_props

from hump.files.scenario.link import encode_link
from hump.model import Scenario
from hump.text import InputError, Label, Text, say
from hump.work import threads

from .fields import uploaded
from .load import interactive
from .visit import ADDRESS, FILE, NOTICE, PINNED, PLACE, SCENARIO, Visit, address_keys, for_browser


def callback(
    *dependencies: Any, marks: Mapping[str, str] | None = None, **options: Any
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """`dash.callback`, with the `Visit` as first argument. `marks` maps fields' names to their ids.

    A dict of inputs or states comes as one argument, which is a dict of their values.
    """
    fields: Mapping[Any, str] = marks or {}

    def register(function: Callable[..., Any]) -> Callable[..., Any]:
        def answer(*values: Any) -> Any:
            *own, place, token, pinned = values
            visit = Visit.of((place if isinstance(place, dict) else {}) | {"s": token, "pin": pinned})
            dash.ctx.custom_data["lang"] = visit.lang
            for field in fields.values():
                set_props(field, {"error": None})
            try:
                with threads(1), interactive():
                    return function(visit, *own)
            except InputError as error:
                if field := next((fields[step] for step in error.where[::-1] if step in fields), ""):
                    set_props(field, {"error": sentence(visit.say(error.reason))})
                else:
                    notify(error.text)
                return no_update if dash.ctx.outputs_list else None

        stores = [State(store, "data") for store in (PLACE, SCENARIO, PINNED)]
        dash.callback(*dependencies, *stores, **options)(answer)
        return function

    return register


def on_click(
    button: str, *states: Any, marks: Mapping[str, str] | None = None
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """A `callback` without outputs, for a button that was pressed and not merely drawn."""

    def register(function: Callable[..., None]) -> Callable[..., None]:
        @callback(Input(button, "n_clicks"), *states, marks=marks, prevent_initial_call=True)
        def pressed(visit: Visit, clicks: int | None, *values: object) -> None:
            if clicks:
                function(visit, *values)

        return function

    return register


def on_upload(
    id: str, *states: Any, marks: Mapping[str, str] | None = None
) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """A `callback` without outputs, which gets the bytes of the file that an `upload` has taken."""

    def register(function: Callable[..., None]) -> Callable[..., None]:
        @callback(Input(id, "contents"), *states, marks=marks, prevent_initial_call=True)
        def chosen(visit: Visit, contents: object, *values: object) -> None:
            if contents:
                set_props(id, {"contents": None})  # or the same file, once mended, could not be chosen again
                function(visit, uploaded(str(contents).partition(",")[2]), *values)

        return function

    return register


def on_crash(error: Exception) -> None:
    """A fault of ours in a callback changes no output, and is not passed over in silence."""
    logging.getLogger(__name__).error("A callback failed", exc_info=error)
    notify(Text("page.crashed"))


def sentence(text: str) -> str:
    """With a capital, unless it opens with the name of a key."""
    return text if text.partition(" ")[0].endswith(":") else text[:1].upper() + text[1:]


def notify(message: Label, kind: Literal["error", "info"] = "error") -> None:
    """Show a message at the top of the page."""
    text = sentence(say(message, dash.ctx.custom_data.get("lang", "en")))
    set_props(NOTICE, {"data": {"text": text, "kind": kind}})


def set_scenario(scenario: Scenario) -> None:
    """Replace the scenario; the controls, the views and the address bar follow."""
    set_props(SCENARIO, {"data": encode_link(for_browser(scenario))})


def go(
    page: str | None = None,
    topic: str | None = None,
    scenario: Scenario | None = None,
    pinned: Scenario | None = None,
) -> None:
    """Follow `address(...)` as if it had been clicked."""
    set_props(f"{ADDRESS}-wanted", {"data": address_keys(page, topic, scenario, pinned)})


def send_file(name: str, content: bytes | str) -> None:
    """Have the browser save a file. The name is ours, never a user's."""
    data = content.encode() if isinstance(content, str) else content
    set_props(FILE, {"data": {"filename": name, "content": b64encode(data).decode(), "base64": True}})
