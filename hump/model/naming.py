"""What a hump is called. An example's name is translated, and says so once the example is edited."""

from functools import cache, lru_cache

from hump.model.elements import LISTS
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


def _places(hump: Hump) -> set[tuple[str, float, float]]:
    """Where its rows lie, each place once, so that both formats of one yard give the same."""
    slopes = {("profile", row.from_m, row.gradient_permille) for row in hump.profile}
    return slopes | {(key, row.from_m, row.length_m) for key in LISTS[1:] for row in getattr(hump, key)}


@cache
def _places_of_examples() -> list[set[tuple[str, float, float]]]:
    return [_places(example_hump(example)) for example in EXAMPLES]


def is_illustrative(hump: Hump) -> bool:
    """Whether it bears an example's name, or under any name has most of its rows in common with one."""
    if hump.name in _examples_by_name():
        return True
    own = _places(hump)
    return any(2 * len(own & places) > max(len(own), len(places)) for places in _places_of_examples())


@lru_cache(16)
def hump_title(hump: Hump) -> Label:
    if hump.name not in _examples_by_name():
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


def marked_title(hump: Hump) -> Label:
    """For a figure or a printout, which must say that an example is illustrative wherever it is copied to."""
    return Text("editor.illustrative_name", name=hump_title(hump)) if is_illustrative(hump) else hump.name
