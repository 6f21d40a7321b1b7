"""S-curves."""

import numpy as np

from hump.figures.cut.rolling import Quantity, band_name
from hump.figures.description import Axis, Band, Colour, Figure, Layer, Line, Panel, Rule, Span
from hump.figures.steady_axes import round_limits
from hump.modes.results.sweep import Sweep
from hump.text import Text

_ZONE_COLOURS: dict[int, Colour] = {1: "grey", 2: "yellow", 3: "green", 4: "yellow", 5: "grey"}


def s_curves(result: Sweep, quantity: Quantity) -> Figure:
    rows, sigmas = result.rows, result.scenario.band_sigmas
    command = np.array([row.command_m_s for row in rows])
    mean, sd, nominal = np.array([row.speed_m_s if quantity == "speed" else row.time_s for row in rows]).T
    low, high = np.array([row.controlled_share_interval for row in rows]).T

    def panel(y: Axis, layers: list[Layer], height: float) -> Panel:
        zones = [
            Span(
                name=Text(f"modes.zone_{zone}"),
                colour=_ZONE_COLOURS[zone],
                start=start,
                end=end,
                tag=Text(f"modes.zone_{zone}") if zone == 3 else str(zone),
                legend=False,
                aside=True,
            )
            for zone, start, end in result.zones
        ]
        present = Rule(name=Text("figure.present_command"), colour="black", axis="x", at=result.command_m_s)
        return Panel(y, [*zones, *layers, present], height)

    least, most = np.maximum(mean - sigmas * sd, 0), mean + sigmas * sd
    means = [
        Band(name=band_name(sigmas), colour="sky", x=command, low=least, high=most),
        Line(name=Text("figure.mean"), weight="bold", x=command, y=mean),
        Line(name=Text("figure.nominal"), colour="black", dash="dot", x=command, y=nominal),
    ]
    share = 100 * np.array([row.controlled_share for row in rows])
    controlled = [
        Band(
            name=Text("figure.confidence"),
            colour="green",
            legend=False,
            x=command,
            low=100 * low,
            high=100 * high,
        ),
        Line(name=Text("modes.controlled_share"), colour="green", legend=False, x=command, y=share),
    ]
    sds: list[Layer] = [Line(name=Text("figure.sd"), colour="purple", legend=False, x=command, y=sd)]
    panels = [
        panel(Axis(Text(f"term.{quantity}"), round_limits([least, most, mean, nominal], 0.1)), means, 1.6),
        panel(Axis(Text(f"figure.sd_{quantity}"), round_limits([sd, np.zeros(1)], 0.01)), sds, 1),
        panel(Axis(Text("figure.controlled")), controlled, 0.9),
    ]
    name, varied = "s-curves" if quantity == "speed" else "s-curves-time", result.position
    title = Text(f"figure.s_curves_{quantity}", at=round(result.at_m, 2), number=varied)
    caption = Text("route.sentences", first=result.notes()[0], second=zones_key(result))
    return Figure(name, title, command_axis(varied), panels, caption, aspect=1.15)


def zones_key(result: Sweep) -> Text:
    """For a caption: what the numbers over the zones mean."""
    names = {zone: Text(f"modes.zone_{zone}") for zone, _, _ in result.zones}
    return Text("figure.zones", zones=[names[zone] for zone in names if zone != 3] or [*names.values()])


def command_axis(position: int, limits: tuple[float, float] | None = None) -> Axis:
    return Axis(Text("figure.command", number=position), limits)
