"""The figures of a fit to measured speeds."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import special

from hump.figures.description import Axis, Boxes, Colour, Figure, Line, Panel, Points, Rule
from hump.model.tables import CATEGORIES, PUBLISHED_LAWS, GammaLaw
from hump.text import Label, Text

if TYPE_CHECKING:
    from hump.calibration.check import Check
    from hump.calibration.result import Calibration

_MOST_POINTS = 1500
_APART = 0.13  # of a published figure and the fitted one, in categories


def calibration_figures(result: "Calibration") -> list[Figure]:
    check = result.resistance.check
    return [
        fitted_figures(result),
        fitted_laws(result),
        *([predicted(result, check), ranks(result, check)] if check else []),
    ]


def _titled(result: "Calibration", key: str) -> Label:
    title = Text(f"calibration_figure.{key}")
    return Text("calibration_figure.of_generated", title=title) if result.log.is_generated else title


def fitted_figures(result: "Calibration") -> Figure:
    """Each category's mean and sd, published and fitted."""
    places, panels = np.arange(len(CATEGORIES)), []
    for key, published in (
        ("mean_n_kn", [law.mean for law in PUBLISHED_LAWS]),
        ("sd_n_kn", [law.sd for law in PUBLISHED_LAWS]),
    ):
        value, low, high = np.transpose([getattr(law, key) for law in result.laws])
        told = np.isfinite(low)
        layers = [
            Points(
                name=Text("laws.published"), colour="grey", marker="square", x=places - _APART, y=published
            )
        ]
        if told.any():
            at = places[told] + _APART
            layers.append(
                Points(name=Text("laws.fitted"), x=at, y=value[told], low=low[told], high=high[told])
            )
        top = 1.15 * max([*published, *high[told]])
        panels.append(Panel(Axis(Text(f"calibration_figure.{key}"), (0, top)), layers))
    ticks = [(float(at), Text(f"term.{name}")) for at, name in enumerate(CATEGORIES)]
    x = Axis(Text("calibration_figure.category"), (-0.5, len(ticks) - 0.5), ticks)
    caption = Text("calibration_figure.intervals")
    return Figure("fitted-figures", _titled(result, "figures"), x, panels, caption, aspect=0.85)


def fitted_laws(result: "Calibration") -> Figure:
    """A panel for each category, with the densities of its published law and its fitted one."""
    fitted = {
        law.category: GammaLaw.with_moments(law.mean_n_kn.value, law.sd_n_kn.value)
        for law in result.laws
        if law.mean_n_kn.is_fitted
    }
    most_n_kn = max(law.mean + 3.5 * law.sd for law in (*PUBLISHED_LAWS, *fitted.values()))
    w = np.linspace(0, most_n_kn, 241)

    def density(law: GammaLaw) -> np.ndarray:
        return law.rate * np.exp(
            special.xlogy(law.shape - 1, law.rate * w) - law.rate * w - special.gammaln(law.shape)
        )

    panels = []
    for category, published in zip(CATEGORIES, PUBLISHED_LAWS, strict=True):
        lines = [Line(name=Text("laws.published"), colour="grey", dash="dash", x=w, y=density(published))]
        if category in fitted:
            lines.append(Line(name=Text("laws.fitted"), x=w, y=density(fitted[category])))
        top = 1.15 * max(np.max(line.y) for line in lines)
        tick = float(f"{top / 1.6:.1g}")  # a low panel has room for two
        ticks = [(at, Text("field.listed", items=at)) for at in (0.0, tick)]
        panels.append(Panel(Axis(Text(f"term.{category}"), (0, top), ticks), lines))
    x = Axis(Text("calibration_figure.resistance"), (0, most_n_kn))
    caption = Text("calibration_figure.densities")
    return Figure("fitted-laws", _titled(result, "laws"), x, panels, caption, aspect=0.85)


def predicted(result: "Calibration", check: "Check") -> Figure:
    """Measured against predicted speeds, before the fit and after."""
    shown = np.argsort(check.rows)[:: -(-len(check.rows) // _MOST_POINTS)]  # evenly through the log
    both, measured_m_s = {"before": check.before, "after": check.after}, check.measured_m_s[shown]
    top_m_s = 1.05 * max(0.5, measured_m_s.max(), *(one.speed_m_s[shown].max() for one in both.values()))
    limits, ends = (-0.04 * top_m_s, top_m_s), [0, top_m_s]
    equal = Line(name=Text("calibration_figure.equal"), colour="black", weight="thin", x=ends, y=ends)
    panels = []
    for when, one in both.items():
        cuts = Points(
            name=Text("calibration_figure.a_cut"), size="small", x=one.speed_m_s[shown], y=measured_m_s
        )
        panels.append(Panel(Axis(Text(f"calibration_figure.measured_{when}"), limits), [cuts, equal]))
    caption = Text(
        "calibration_figure.kept_out", **{when: check.error_m_s(one) for when, one in both.items()}
    )
    if len(shown) < len(check.rows):
        caption = Text("calibration_figure.some", caption=caption, shown=len(shown), cuts=len(check.rows))
    x = Axis(Text("calibration_figure.predicted_speed"), limits)
    return Figure("predicted", _titled(result, "predicted"), x, panels, caption, aspect=1.0)


def ranks(result: "Calibration", check: "Check") -> Figure:
    """Where in its predicted law each measured speed falls. With the right laws, evenly everywhere."""
    edges, both = np.linspace(0, 100, 21), {"before": check.before, "after": check.after}
    percents = {
        when: 100 * np.diff([one.below(edge / 100).mean() for edge in edges]) for when, one in both.items()
    }
    limits, tails = (0, 1.15 * max(map(max, percents.values()))), np.isin(np.arange(20), [0, 19])
    even = Rule(name=Text("calibration_figure.even"), colour="black", axis="y", at=5)

    def bars(key: str, colour: Colour, bins: np.ndarray, top: np.ndarray) -> Boxes:
        left, right, name = edges[:-1][bins], edges[1:][bins], Text(f"calibration_figure.{key}")
        return Boxes(name=name, colour=colour, left=left, right=right, bottom=0 * left, top=top[bins])

    panels = [
        Panel(
            Axis(Text(f"calibration_figure.cuts_{when}"), limits),
            [bars("inside", "sky", ~tails, top), bars("outside", "red", tails, top), even],
        )
        for when, top in percents.items()
    ]
    caption = Text(
        "calibration_figure.band", **{when: 100 * one.share_inside.value for when, one in both.items()}
    )
    x = Axis(Text("calibration_figure.rank"), (0, 100))
    return Figure("ranks", _titled(result, "ranks"), x, panels, caption, aspect=1.0)
