"""What the humpings showed, in words."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from hump.humping.outcome import LIMITS, Outcome
from hump.model.tracks import write_tracks
from hump.modes.limits import LEAST_REPLICAS
from hump.modes.results.columns import known_digits
from hump.rolling.statistics import Estimate
from hump.text import Label, Text

LEADING = ("hard_impacts", "misrouted_wagons", "windows_m")
_MOST_NAMED = 12  # in one sentence; the tables have them all


def digits(figure: str, estimates: Sequence[Estimate]) -> str:
    """The format that shows no more of a figure than the humpings tell."""
    most = {"windows_m": 0, "wagons_per_h": 0, "minutes": 1}.get(figure, 3)
    if all(one.low == one.high and one.mean % 1 == 0 for one in estimates):
        return ".0f"
    return known_digits(((one.high - one.low) / 4 for one in estimates), most)


def estimate_text(figure: str, one: Estimate) -> Text:
    decimals = digits(figure, [one])[1]
    mean, low, high = (Text(f"humping.decimals_{decimals}", value=value) for value in one)
    if one.low == one.high or math.isnan(one.low):
        return mean
    if one.mean == one.low and one.mean % 1 == 0:  # the same count in every humping
        return Text("humping.always", count=one.mean, high=high)
    return Text("humping.between", mean=mean, low=low, high=high)


def control_name(outcome: Outcome) -> Text:
    given = outcome.order.control is None and outcome.order.level == "fixed"
    return Text("humping.control_given" if given else f"humping.control_{outcome.order.level}")


def leading_figures(outcome: Outcome) -> Text:
    return Text(
        "humping.leading", **{name: estimate_text(name, outcome.per_humping[name]) for name in LEADING}
    )


def verdict(outcome: Outcome) -> Iterator[Text]:
    values = {"control": control_name(outcome), "figures": leading_figures(outcome)}
    if single := outcome.single:
        yield Text(
            "humping.of_one" if single.number else "humping.of_nominal", number=single.number, **values
        )
    else:
        yield Text("humping.of_many", humpings=outcome.humpings, **values)
    yield from does_not_fit(outcome)
    if not outcome.single:
        yield from _limits(outcome)
        yield Text("humping.numbers", median=outcome.number_of("median"), worst=outcome.number_of("worst"))


def _limits(outcome: Outcome) -> Iterator[Text]:
    """Which cuts are shown to be over a limit, and which are too close to tell."""
    if outcome.verdict == "within_limits":
        yield Text("humping.within_limits")
    yield from over_limits(outcome)
    doubted = {
        place + 1 for event in LIMITS for place, held in enumerate(outcome.keeps(event)) if held is None
    }
    if outcome.humpings < LEAST_REPLICAS:
        yield Text("humping.too_few", least=LEAST_REPLICAS)
    elif doubted:
        key = "humping.undecided" if outcome.verdict == "undecided" else "humping.also_open"
        yield Text(key, cuts=some(sorted(doubted)))


def over_limits(outcome: Outcome) -> Iterator[Text]:
    for event, limit in LIMITS.items():
        shares = [100 * chance.value for chance in outcome.chances(event)]
        over = [place for place, held in enumerate(outcome.keeps(event)) if held is False]
        if over := sorted(over, key=shares.__getitem__, reverse=True):
            cuts = some([Text("humping.cut_share", cut=at + 1, share=_percent(shares[at])) for at in over])
            yield Text(
                "humping.over_limit", event=Text(f"humping.risk_{event}"), limit=100 * limit, cuts=cuts
            )


def _percent(share: float) -> float:
    return float(f"{share:.2g}")


def does_not_fit(outcome: Outcome) -> Iterator[Text]:
    figure = "set_aside_wagons"
    if full := [track for track in outcome.order.tracks if outcome.of_track(track, figure).mean]:
        wagons = estimate_text(figure, outcome.per_humping[figure])
        share = (outcome.tally.of(figure) > 0).mean()
        key = "humping.does_not_fit" if share == 1 else "humping.may_not_fit"
        yield Text(key, tracks=write_tracks(full), wagons=wagons, share=_percent(100 * share))


def comparison(outcome: Outcome) -> Iterator[Text]:
    for before, after in pairwise(outcome.levels.values()):
        changes = after.change_from(before)
        told = {name: _change(name, changes[name]) for name in LEADING}
        yield Text("humping.compared", before=control_name(before), after=control_name(after), **told)


def _change(figure: str, change: Estimate) -> Text:
    if change.low > 0:
        return Text("humping.more", amount=estimate_text(figure, change))
    if change.high < 0:
        return Text(
            "humping.fewer", amount=estimate_text(figure, Estimate(-change.mean, -change.high, -change.low))
        )
    return Text("humping.no_change")


def warnings(outcome: Outcome) -> Iterator[Text]:
    order = outcome.order
    if long := [number for number, one in enumerate(order.cuts, 1) if not one.commands_m_s]:
        yield Text("humping.too_long", cuts=some(long))
    given = [number for number, one in enumerate(order.cuts, 1) if one.is_given]
    if given and order.control:
        yield Text("humping.v3_replaced")
    elif given and order.level != "fixed":
        yield Text("humping.v3_kept", cuts=some(given))
    if count := sum(len(train.not_humped) for train in order.trains):
        yield Text("humping.breaks", wagons=count, minutes=order.rules.break_min)


def some(items: Sequence[Label | int]) -> list[Label | int]:
    """The first few, and how many more."""
    more = len(items) - _MOST_NAMED
    return list(items) if more <= 1 else [*items[:_MOST_NAMED], Text("train.and_more", count=more)]
