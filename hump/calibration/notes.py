"""What a fit says in words: its verdict, its warnings, and what it passed over."""

from collections.abc import Iterator

from hump.calibration.check import BAND
from hump.calibration.fitted import FittedLog
from hump.model.speed_log import MIN_CUTS, LogSummary
from hump.text import Label, Text

_MOST_LISTED_ROWS = 10
_BAND_SLACK = 0.01  # with many thousands of cuts, a share this near the band's is no fault


def log_title(log: LogSummary) -> Label:
    return Text("calibration.generated_log") if log.is_generated else log.name or Text("calibration.a_log")


def verdict(result: FittedLog) -> Iterator[Text]:
    resistance, check = result.resistance, result.resistance.check
    if not result.fitted_count:
        yield Text("calibration.nothing_told", rows=result.log.rows)
    elif not check or not resistance.fit.told.any():
        yield Text("calibration.only_errors", rows=result.log.rows)
    else:
        shares = {"before": check.before.share_inside.value, "after": check.after.share_inside.value}
        counts = {"cuts": len(check.rows), "rows": result.log.rows, "stopped": resistance.stopped}
        yield Text("calibration.verdict", **counts, **{when: 100 * share for when, share in shares.items()})
    if result.log.is_generated:
        yield Text("calibration.is_generated")


def warnings(result: FittedLog) -> Iterator[Text]:
    resistance, check = result.resistance, result.resistance.check
    if result.is_gamma is False:
        names = [Text(f"term.{name}") for name in resistance.shape.categories]
        yield Text("calibration.not_gamma_in", categories=names) if names else Text("calibration.not_gamma")
    if check and resistance.fit.told.any():
        share = check.after.share_inside
        if not share.low - _BAND_SLACK <= BAND <= share.high + _BAND_SLACK:
            yield Text("calibration.band_missed", share=100 * share.value)
    if resistance.scatter_ratio > 1 or (resistance.scatter_ratio < 1 and result.speed_error_m_s):
        key = "calibration.scatters_more" if resistance.scatter_ratio > 1 else "calibration.scatters_less"
        yield Text(key, ratio=resistance.scatter_ratio, error=result.speed_error_m_s)
    yield from _untold(result)
    for number, position in enumerate(result.exits, 1):
        if position and position.bias_m_s:
            yield Text("calibration.biased", number=number, bias=position.bias_m_s)
    if result.rows_set_aside:
        yield Text("calibration.set_aside", count=len(result.rows_set_aside))


def _untold(result: FittedLog) -> Iterator[Text]:
    names: dict[str, list[Text]] = {"few_cuts": [], "vague_law": [], "vague_sd": []}
    for law in result.laws:
        if not law.sd_n_kn.is_fitted:
            cause = (
                "few_cuts" if law.cuts < MIN_CUTS else "vague_sd" if law.mean_n_kn.is_fitted else "vague_law"
            )
            names[cause].append(Text(f"term.{law.category}"))
    if not result.resistance.check:
        yield Text("calibration.no_stretches")
    else:
        yield from (
            Text(f"calibration.{key}", categories=of, least=MIN_CUTS) for key, of in names.items() if of
        )
        if result.resistance.fit.told.any() and not result.bend_factor.is_fitted:
            yield Text("calibration.vague_factor", factor=result.bend_factor.value)
    for number, position in enumerate(result.exits, 1):
        if position and position.commanded and not position.estimate.is_fitted:
            key = (
                "calibration.few_controlled" if position.controlled < MIN_CUTS else "calibration.vague_error"
            )
            yield Text(key, number=number, count=position.controlled, least=MIN_CUTS)


def remarks(result: FittedLog, listing_rows: bool = True) -> Iterator[Text]:
    set_aside, resistance = result.rows_set_aside, result.resistance
    if listing_rows:
        yield from (
            Text("calibration.row_set_aside", reason=one.reason) for one in set_aside[:_MOST_LISTED_ROWS]
        )
    if listing_rows and len(set_aside) > _MOST_LISTED_ROWS:
        yield Text("calibration.more_set_aside", count=len(set_aside) - _MOST_LISTED_ROWS)
    if resistance.check and (idle := result.log.rows - len(set_aside) - len(resistance.check.rows)):
        yield Text("calibration.without_stretch", count=idle)
    if resistance.check and not resistance.stopped:
        yield Text("calibration.none_stopped")
    if result.is_gamma:
        yield Text("calibration.gamma_holds")
    elif result.is_gamma is None and resistance.fit.told.any():
        yield Text("calibration.gamma_untested")
    positions = {number: one for number, one in enumerate(result.exits, 1) if one}
    if unlogged := [number for number, one in positions.items() if not one.commanded]:
        yield Text("calibration.no_commands", numbers=unlogged)
    for number, one in positions.items():
        if one.wild_rows:
            rows = list(one.wild_rows[:_MOST_LISTED_ROWS])
            yield Text("calibration.wild_exits", number=number, count=len(one.wild_rows), rows=rows)
    yield from result.log.notes
