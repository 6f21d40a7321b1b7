"""`python -m benchmarks.validation` runs the papers' studies and writes docs/validation.md."""

import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

import hump
from hump.studies.published import PAPERS, TRAIN_HUMPING_SPEED_M_S
from hump.studies.result import Study
from hump.text import Label, Text, say

PAGE = Path(__file__).parent.parent / "docs" / "validation.md"

_OPENING = """\
# Validation

`make validation` writes this page from the four [studies](studies.md) that repeat published experiments. Each
runs at its defaults, with seed 1, on the reference hump. Edit `benchmarks/validation.py`, not this file.

The papers' hump is unpublished and the reference hump is illustrative, so the same shape and size can be
expected, but not the same digits. Nothing was fitted to these figures. Our intervals cover sampling only;
they say nothing of how far the model is from a real yard.
"""

_CLOSING = """\
## What is assumed

[The model](model.md) gives the origin of every figure. These are the ones that the comparison rests on.

| assumed | bears on |
|---|---|
| The whole hump: profile, switches, curves, retarders and their exit errors | every study |
| Wagons' dimensions, following wagons' air resistance, and a heavy wagon's mean underload | every study |
| The resistance of switches and curves, and the scatter of it, of air and of braking | every study |
| Gondolas, in calm air at 15 °C with no snow | wherever a plan does not vary them |
| That the polynomial gives the sd of speed; the paper says both speed and time | `speed-scatter` |
| That the lost formula is 1 / (a0 + a1 V + a2 V²), and that position 2 does not brake | `five-zones` |
| The plan's generators, a head wind of 5 m/s, and a constant of 6.98 for the scan's 16.98 | `intervals` |
| How trains are drawn, and that a train's own extremes stand for the paper's | `retarder-intervals` |

## What has not been checked

Nothing here has been checked against field measurements. The published figures are themselves results of
simulation. In particular, no measured data stand behind:

- any speed, time, interval, coupling speed or window;
- the retarder's model: one constant braking share, and a normal exit error;
- the far tails of the distributions, which decide small risks and the sides of D_st set by a count of zero;
- the independence of wagons' resistances, and wind that is steady along the route.

The tests check the solver against closed forms and a separate integrator. That shows that the equations are
solved correctly, not that they describe a given yard. hump is a tool for study, and is not certified
for control.
"""


def _paragraph(*texts: Label | None) -> str:
    return textwrap.fill(" ".join(say(text) for text in texts if text), 115, break_on_hyphens=False) + "\n"


def _rows(study: Study) -> Iterator[list[str]]:
    for one in study.coefficients:
        if one.published is not None:
            agreement = say(Text(f"studies.agreement_{one.agreement}"))
            figures = f"{one.published:g}", f"{one.ours:.3g}", f"{one.low:.3g} to {one.high:.3g}"
            yield [say(one.label), *figures, agreement]
    for claim in study.claims:
        yield [say(claim.statement), "claimed", say(claim.evidence), "", say(claim.outcome).lower()]


def table(studies: Sequence[Study]) -> str:
    header = ["study", "figure or claim", "published", "ours", "95 % interval", "agreement"]
    rows = [[f"`{study.name}`", *row] for study in studies for row in _rows(study)]
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, ["---"] * len(header), *rows])


def _factors(study: Study) -> str:
    if "plan" not in study.summary:
        return ""
    named = zip(*(study.column("factors", key) for key in ("symbol", "factor", "levels")), strict=True)
    return "".join(f"- {say(symbol)}: {say(factor)} ({say(levels)})\n" for symbol, factor, levels in named)


def _causes_tried() -> dict[str, str]:
    """The same studies with a suspected cause of their differences taken away."""
    reference = hump.example_hump()
    exact = reference.replace(retarders=[part.replace(exit_error_m_s=0) for part in reference.retarders])
    zones = hump.run_study("five-zones", hump.Scenario(hump=exact))
    single = hump.run_study("retarder-intervals", longest=1)
    small = hump.example_hump("small").replace(humping_speed_m_s=TRAIN_HUMPING_SPEED_M_S)
    layout = hump.run_study("retarder-intervals", hump.Scenario(hump=small), longest=1)
    before_s, after_s, *_ = (one.ours for one in single.coefficients if one.term.endswith(".mean_s"))
    return {
        "five-zones": _paragraph("Run again with no exit errors:", zones.verdict),
        "retarder-intervals": _paragraph(
            f"Run again with single wagons (`--longest 1`), the mean interval is {before_s:.2f} s with "
            f"switches only and {after_s:.2f} s with retarders.",
            single.verdict,
            "Run with single wagons on the small hump at 1.7 m/s, where position 1 lies before switch 1:",
            layout.verdict,
            *layout.notes()[1 : 1 + len(layout.claims)],
        ),
    }


def page() -> str:
    studies, tried = [hump.run_study(name) for name in PAPERS], _causes_tried()
    parts = [_OPENING, "## Published against ours\n", table(studies), "## Verdicts and likely causes\n"]
    for study in studies:
        causes, method, source = map(_paragraph, study.background())
        parts += [f"### `{study.name}`\n", _paragraph(study.verdict, *study.warnings), causes]
        parts += [tried.get(study.name, ""), method, _factors(study), source]
    return "\n".join(filter(None, [*parts, _CLOSING]))


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
