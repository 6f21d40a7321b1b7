"""The slim strip of the hump: its profile, the point of observation, and the two chosen switches.

It is HTML over a stretched SVG, with every place as a share of the width, so it fits any window unmeasured.
"""

import math
from functools import lru_cache
from html import escape

import numpy as np

import hump
from hump.figures.yard.profile import knots_m
from hump.model import Route
from hump.model.naming import route_title
from hump.physics.forces import height_m
from hump.rolling.statistics import Probability
from hump.text import InputError, Label, Language, Text, number, say
from hump.trains.group_report import Group, Interval

from ..shared import Visit
from ..shared.blocks import Block, export_button, markup
from ..shared.headings import hump_heading, pin_buttons
from ..shared.wiring import sentence

_DESCENT_SHARE = 0.86  # the sorting track, where little happens, is squeezed into the rest
_PAST_LAST_ELEMENT_M = 15
_CREST_Y, _FLOOR_Y = 14, 80  # per cent from the top of the drawing
_CALLOUTS_X = ((38, 66), (70, 98))  # where their leaders may start, as assets/overview/overview.css has them


def strip_block(visit: Visit, at_m: float) -> Block:
    scenario, lang, route = visit.scenario, visit.lang, visit.scenario.route
    chosen = scenario.parting if route.parting_switches else ()
    try:
        group = hump.group(scenario)
        callouts = "".join(_callout(group, pair, lang) for pair in (1, 2))
    except InputError as error:
        callouts = f'<p class="none">{escape(sentence(visit.say(error.reason)))}</p>'
    track = Text("overview.track", track=scenario.track_number) if route_title(scenario) else ""
    buttons = pin_buttons(visit) + export_button("overview", Text("overview.title"), lang)
    point = visit.say(Text("overview.metres", at=round(at_m, 1)))
    handle = {"fields": ["at_m"], "at": [at_m], "tag": point, "spoken": point, "scale": _scale(route)}
    return {
        "name": "overview",
        "look": "card hump-strip",
        "head": hump_heading(visit, after=track)["head"] + buttons,
        "body": f'<div class="callouts">{callouts}</div>{_drawing(route, chosen, lang)}',
        "handle": handle | {"label": visit.say(Text("overview.handle_point"))},
    }


def _callout(group: Group, pair: int, lang: Language) -> str:
    """The interval on the pair's switch. A retarder on the way there is named if it fails more often."""
    *retarders, switch = (one for one in group.intervals if one.pair == pair)
    worst = max([switch, *retarders], key=lambda one: one.non_separation.value)
    about = Text(f"overview.pair_{pair}", switch=switch.element.name)
    if worst is not switch:
        about = Text("overview.fails_earlier", element=worst.element.name, risk=_risk(worst.non_separation))
    share = switch.non_separation
    details = Text(
        "overview.callout_help",
        about=Text(f"overview.pair_{pair}", switch=switch.element.name),
        required=switch.element.required_s,
        low=100 * share.low,
        high=100 * share.high,
    )
    about_look, risk_look = (' class="breaks"' if bad else "" for bad in (worst is not switch, share.value))
    interval = markup(_interval(switch), lang).replace("-", "−")
    first = f"<small{about_look}>{escape(sentence(say(about, lang)))}</small>"
    second = f"<span>{interval} · <b{risk_look}>{markup(_risk(share), lang)}</b></span>"
    return f'<p title="{escape(sentence(say(details, lang)))}">{first}{second}</p>'


def _interval(switch: Interval) -> Text:
    mean, sd, _ = switch.interval_s
    if not math.isfinite(mean):
        return Text("overview.no_interval")
    return Text("overview.interval", mean=mean, sd=sd if math.isfinite(sd) else 0)


def _risk(share: Probability) -> Text:
    """A series without a failure shows only that the risk is under a bound."""
    if share.value:
        return Text("overview.risk", share=max(100 * share.value, 0.1))
    return Text("overview.risk_under", share=math.ceil(1000 * share.high) / 10)


def _scale(route: Route) -> tuple[list[float], list[float]]:
    """Distances in m and their shares of the width. Between them the scale is even."""
    descent_m = route.last_element_m + _PAST_LAST_ELEMENT_M
    if descent_m >= _DESCENT_SHARE * route.aim_point_m:
        return [0, route.aim_point_m], [0, 1]
    return [0, descent_m, route.aim_point_m], [0, _DESCENT_SHARE, 1]


@lru_cache(64)
def _drawing(route: Route, chosen: tuple[int, ...], lang: Language) -> str:
    scale = _scale(route)
    at_m = np.union1d(knots_m(route), scale[0])
    heights_m = height_m(route, at_m)
    rail_y = _FLOOR_Y - (_FLOOR_Y - _CREST_Y) * (heights_m - heights_m.min()) / max(np.ptp(heights_m), 0.5)

    def x(distance_m: float) -> float:
        return round(100 * float(np.interp(distance_m, *scale)), 2)

    def y(distance_m: float) -> float:
        return round(float(np.interp(distance_m, at_m, rail_y)), 1)

    def label(look: str, style: str, text: Label, title: Label = "") -> str:
        titled = f' title="{escape(sentence(say(title, lang)))}"' if title else ""
        return f'<span class="{look}" style="{style}"{titled}>{markup(text, lang)}</span>'

    def rail(distances_m: np.ndarray) -> str:
        return "L".join(f"{x(m)},{y(m)}" for m in distances_m)

    even_m = scale[0][1]
    paths = {"ground": f"M{rail(at_m)}V100H0", "rail": f"M{rail(at_m[at_m <= even_m])}"}
    paths |= {"rail squeezed": f"M{rail(at_m[at_m >= even_m])}", "leader": ""}
    for switch, slot in zip(chosen, _CALLOUTS_X, strict=False):
        from_m = route.switches[switch - 1].from_m
        paths["leader"] += f"M{np.clip(x(from_m), *slot)},0L{x(from_m)},{y(from_m)}"
    parts = [
        label(
            "position",
            f"left:{x(one.from_m)}%;width:{x(one.to_m) - x(one.from_m):.2f}%",
            Text("figure.position_tag", number=position),
            route.position_name(position),
        )
        for position, one in route.positions.items()
    ]
    lines = "".join(f'<path class="{look}" d="{path}"/>' for look, path in paths.items())
    parts.append(f'<svg viewBox="0 0 100 100" preserveAspectRatio="none">{lines}</svg>')
    for switch, one in enumerate(route.switches, 1):
        kind = "chosen" if switch in chosen else "" if switch in route.parting_switches else "trailing"
        place = f"left:{x(one.from_m)}%;top:{y(one.from_m)}%"
        parts.append(label(f"switch {kind}", place, str(switch), route.switch_name(switch)))
    step_m = 50 * math.ceil(even_m / 400)
    ticks_m = [m for m in range(0, math.ceil(even_m), step_m) if x(m) < 88]
    parts += [label("tick", f"left:{x(m)}%", number(m, lang)) for m in ticks_m]
    parts.append(label("tick last", "right:0", Text("overview.metres", at=round(route.aim_point_m, 1))))
    if len(scale[0]) > 2:
        parts.append(label("note", f"left:{x(even_m)}%", Text("overview.squeezed")))
    described = escape(say(Text("figure.unnamed_profile"), lang))
    return f'<div class="drawing" role="img" aria-label="{described}">{"".join(parts)}</div>'
