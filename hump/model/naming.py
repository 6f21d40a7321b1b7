"""What a hump is called. An example's name is translated, and says so once the example is edited."""

from functools import cache

from hump.model.hump import EXAMPLES, Hump, example_hump
from hump.model.scenario import Scenario
from hump.text import LANGUAGES, Label, Text, say


def _title(example: str, edited: bool) -> Text:
    title = Text(f"editor.example_{example}")
    return Text("editor.edited", name=title) if edited else title


@cache
def _examples_by_name() -> dict[str, str]:
    return {
        say(_title(example, edited), lang): example
        for example in EXAMPLES
        for edited in (False, True)
        for lang in LANGUAGES
    }


def is_illustrative(hump: Hump) -> bool:
    """Whether it bears the name of an example, edited or not."""
    return hump.name in _examples_by_name()


def hump_title(hump: Hump) -> Label:
    if not is_illustrative(hump):
        return hump.name
    example = _examples_by_name()[hump.name]
    return _title(example, example_hump(example).model_copy(update={"name": hump.name}) != hump)


def honestly_named(hump: Hump) -> Hump:
    """With "(edited)" after an example's name for as long as it differs from the example."""
    return hump.replace(name=say(hump_title(hump)))


def fitted_notes(hump: Hump) -> list[Text]:
    """That it has fitted figures, and what they were fitted to; nothing if it has none."""
    if not hump.fitted_figures:
        return []
    return [
        Text("laws.in_use_from", source=hump.fitted.source) if hump.fitted.source else Text("laws.in_use")
    ]


def route_title(scenario: Scenario) -> Label:
    """The track and its aim point; nothing where every route is alike and has the hump's aim point."""
    if scenario.hump.format == 1 and scenario.aim_point_m is None:
        return ""
    return Text("route.title", track=scenario.track_number, aim=scenario.route.aim_point_m)


def on_track(title: Label, scenario: Scenario) -> Label:
    """A title that says which track it is for, where routes differ."""
    if scenario.hump.format == 1:
        return title
    return Text("route.on_track", title=title, track=scenario.track_number)
