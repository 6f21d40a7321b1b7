"""What a browser tab is looking at. It comes with every request, so the server remembers no user."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Self
from urllib.parse import urlencode
from weakref import WeakValueDictionary

from dash import dcc, html
from dash.development.base_component import Component

from hump.files.scenario.link import decode_link, encode_link
from hump.model import Hump, Mode, Scenario
from hump.model.scenario import MAX_BROWSER_REPLICAS
from hump.model.value import Within
from hump.text import LANGUAGES, InputError, Label, Language, Text, about_field, runs, say

# Stores that are always mounted. The scenario and the pinned one are held as their links' tokens.
SCENARIO, PINNED, PLACE = "scenario", "pinned", "place"
ADDRESS, NOTICE, FILE = "address", "notice", "file"

_REPLICAS = Within(1, MAX_BROWSER_REPLICAS, whole=True)
_USUAL_CHARACTERS = 4000
_WORD = re.compile(r"[\w-]{1,40}", re.ASCII)
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=%|°C|[mstмст]\b)")


@cache
def opening_scenario() -> Scenario:
    """Admissible, braked on all three positions, and with both pairs separating."""
    return Scenario(mode=Mode(v1=6.0, v2=5.4))


def browser_replicas(given: Any) -> int:
    with about_field("replicas"):
        return _REPLICAS(given)


def for_browser(scenario: Scenario) -> Scenario:
    """The scenario, if it is within the dashboard's limit on replicas."""
    browser_replicas(scenario.replicas)
    return scenario


def unbroken(prose: str) -> str:
    """No line ends between a number and its unit, or inside an equation."""
    return _BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", prose).replace(
        " = ", "\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}"
    )


def scenario_of(token: object) -> Scenario:
    if not isinstance(token, str):
        raise InputError(Text("files.link_damaged"))
    return (_usual if len(token) <= _USUAL_CHARACTERS else _large)(token)


def token_of(scenario: Scenario) -> str:
    """Its link's token, which `scenario_of` then knows without decoding it."""
    token = encode_link(scenario)
    _encoded[token] = scenario
    scenario_of(token)
    return token


_encoded: WeakValueDictionary[str, Scenario] = WeakValueDictionary()


def _decoded(token: str) -> Scenario:
    scenario = _encoded.get(token) or decode_link(token)
    hump = _shared(scenario.hump)
    return for_browser(scenario if hump is scenario.hump else scenario.replace(hump=hump))


@lru_cache(16)
def _shared(hump: Hump) -> Hump:
    """One object for equal yards. Caches compare their keys, which is slow unless they are the same."""
    return hump


_usual, _large = lru_cache(256)(_decoded), lru_cache(16)(_decoded)  # the largest yard takes megabytes


@dataclass(frozen=True)
class Visit:
    token: Any = None
    pinned_token: Any = None
    page: str = ""
    topic: str = ""
    lang: Language = "en"
    large: bool = False  # projector mode

    @classmethod
    def of(cls, given: object) -> Self:
        """From the keys of the address bar. Anything but a token falls back to its default if it is odd."""
        keys: dict[str, Any] = given if isinstance(given, dict) else {}
        page, topic = (
            word if isinstance(word, str) and _WORD.fullmatch(word) else ""
            for word in (keys.get("page"), keys.get("topic"))
        )
        lang: Language = keys["lang"] if keys.get("lang") in LANGUAGES else "en"
        return cls(keys.get("s"), keys.get("pin"), page, topic, lang, keys.get("large") == "1")

    def keys(self) -> dict[str, Any]:
        """What `of` takes back."""
        return {
            "page": self.page,
            "topic": self.topic,
            "lang": self.lang,
            "large": "1" if self.large else "",
            "s": self.token or "",
            "pin": self.pinned_token or "",
        }

    @property
    def scenario(self) -> Scenario:
        return scenario_of(self.token) if self.token else opening_scenario()

    @property
    def pinned(self) -> Scenario | None:
        return scenario_of(self.pinned_token) if self.pinned_token else None

    def say(self, label: Label) -> str:
        return say(label, self.lang)

    def rich(self, label: Label) -> list[Any]:
        """Children with italics and subscripts."""
        tags = {"i": html.I, "sub": html.Sub}
        return [tags[style](text) if style else unbroken(text) for text, style in runs(label, self.lang)]


@dataclass(frozen=True)
class Page:
    name: str  # in the address
    title: Text
    layout: Callable[[Visit], Component]
    stores: Sequence[dcc.Store] = ()  # these outlast a change of page or language


def address_keys(
    page: str | None, topic: str | None, scenario: Scenario | None, pinned: Scenario | None
) -> dict[str, str]:
    keys = {"page": page, "topic": topic}
    if scenario:
        keys |= {"s": encode_link(for_browser(scenario)), "pin": ""}
    if pinned:
        keys["pin"] = encode_link(for_browser(pinned))
    return {key: value for key, value in keys.items() if value is not None}


def address(
    page: str | None = None,
    topic: str | None = None,
    scenario: Scenario | None = None,
    pinned: Scenario | None = None,
) -> str:
    """An `href` within the dashboard. What is left out stays, but a new scenario drops the pinned one."""
    return "?" + urlencode(address_keys(page, topic, scenario, pinned))
