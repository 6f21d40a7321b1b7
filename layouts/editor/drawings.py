"""What assets/editor/plan.js and profile.js draw. Each part knows its row, so a click can lead there."""

from typing import Any

from hump.figures.yard.diagram import SwitchMark, lay_out
from hump.model import Scenario
from hump.model.checks import tracks_in_words
from hump.model.route import with_name
from hump.text import Language, Text, say

_BEFORE_CREST_M = 80.0  # at most; the tables have the rest of the approach
_MARGIN_M = 25.0


def drawings(scenario: Scenario, lang: Language) -> dict[str, Any]:
    hump, diagram = scenario.hump, lay_out(scenario.hump)
    breaks_m = [slope.from_m for slope in scenario.route.profile[1:]]
    first_m = min((at_m for at_m in breaks_m if -_BEFORE_CREST_M <= at_m < 0), default=0)
    last_m = max(diagram.throat_m, *(slope.from_m for slope in hump.profile))

    def tip(element: Text, name: str, tracks: tuple[int, ...]) -> str:
        over = tracks_in_words(frozenset(tracks))
        return say(Text("field.within", part=with_name(element, name), name=over), lang)

    return {
        "track": scenario.track_number,
        "span_m": [first_m - _MARGIN_M / 2, last_m + _MARGIN_M],
        "aim_point_m": scenario.route.aim_point_m,
        "tracks": [line._asdict() for line in diagram.tracks],
        "branches": diagram.branches,
        "switches": [
            mark._asdict() | {"tip": tip(_switch(mark), mark.name, mark.tracks)} for mark in diagram.switches
        ],
        "retarders": [
            mark._asdict()
            | {
                "tip": tip(Text("term.position", number=mark.position), mark.name, mark.tracks),
                "tag": say(Text("figure.position_tag", number=mark.position), lang),
            }
            for mark in diagram.retarders
        ],
        "slopes": _slopes(scenario, lang),
    }


def _switch(mark: SwitchMark) -> Text:
    return Text("editor.trailing_switch" if mark.trailing else "term.switch", number=mark.number)


def _slopes(scenario: Scenario, lang: Language) -> list[dict[str, Any]]:
    """Moving a break changes its row and the row before it, and so every route over either."""
    hump, slopes = scenario.hump, scenario.route.profile
    every, drawn = frozenset(hump.track_numbers), []
    for before, slope in zip((slopes[0], *slopes), slopes, strict=False):
        affected = frozenset(before.tracks or every) | frozenset(slope.tracks or every)
        words = Text("editor.all_tracks") if affected == every else tracks_in_words(affected)
        drawn.append(
            {
                "place": hump.profile.index(slope),
                "from_m": slope.from_m,
                "gradient": slope.gradient_permille,
                "radius_m": slope.radius_m or 0,
                "affected": sorted(affected),
                "affects": say(Text("editor.affects", tracks=words), lang),
            }
        )
    return drawn
