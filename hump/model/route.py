"""One way down from the crest to a sorting track: all that a rolling cut ever meets."""

from dataclasses import dataclass

from hump.model.assumptions import Assumptions
from hump.model.elements import Curve, Retarder, Slope, Switch
from hump.model.tables import ResistanceLaws
from hump.text import Label, Text


@dataclass(frozen=True, repr=False)
class Route:
    """A track's route, from `Hump.route`. Its rows are in rolling order, and distances in m from the crest.

    Attributes
    ----------
    humping_speed_m_s
        In m/s.
    aim_point_m
        Where a cut meets the standing wagons, in m.
    profile, switches, curves
        The hump's rows that lie on it.
    retarders
        Those of positions 1, 2 and 3, with None for an absent one.
    positions
        The retarders that it has, by the position's number.
    parting_switches
        The switches where another route leaves this one, counted from 1. The others only resist.

    Examples
    --------
    >>> route = hump.example_hump().route(1)
    >>> route.aim_point_m, route.parting_switches
    (700.0, (1, 2, 3, 4, 5))
    """

    humping_speed_m_s: float
    aim_point_m: float
    snow_from_m: float
    profile: tuple[Slope, ...]
    switches: tuple[Switch, ...]
    curves: tuple[Curve, ...]
    retarders: tuple[Retarder | None, Retarder | None, Retarder]  # by position; None where it is absent
    parting_switches: tuple[int, ...]  # on the others nothing parts: they only resist
    assumptions: Assumptions  # a fitted factor on switches and curves is already in their coefficients
    resistance_laws: ResistanceLaws
    # What the random factors of the switches and then the curves go by. None: by their order, as in format 1.
    luck_keys: tuple[str, ...] | None = None

    def __repr__(self) -> str:
        counts = f"{len(self.switches)} switches, positions {list(self.positions)}"
        return f"<Route: {counts}, aim point at {self.aim_point_m:g} m>"

    @property
    def positions(self) -> dict[int, Retarder]:
        """The braking positions that it has, by their numbers."""
        return {number: retarder for number, retarder in enumerate(self.retarders, 1) if retarder}

    @property
    def upper_positions(self) -> tuple[int, ...]:
        """Those of positions 1 and 2 that it has. Their commands make a mode, and V3 follows from them."""
        return tuple(self.positions)[:-1]

    @property
    def first_braking_m(self) -> float:
        """Up to here no mode changes anything."""
        return next(iter(self.positions.values())).from_m

    @property
    def last_element_m(self) -> float:
        """Where position 3 and every switch's section have ended."""
        return max([self.retarders[2].to_m, *(switch.section_to_m for switch in self.switches)])

    @property
    def angle_deg(self) -> float:
        """The angles of all its switches and curves together."""
        return sum(bend.angle_deg for bend in (*self.switches, *self.curves))

    @property
    def vertical_curves_m(self) -> list[tuple[float, float]]:
        """For each gradient after the first, where the change to it starts and ends."""
        return [slope.bend_span_m(self.profile[place]) for place, slope in enumerate(self.profile[1:])]

    def parting_nearest(self, number: int) -> int | None:
        """The parting switch nearest to this one, or the later of two as near. None if nothing parts."""
        return min(self.parting_switches, key=lambda own: (abs(own - number), -own), default=None)

    def switch_name(self, number: int) -> Label:
        return with_name(Text("term.switch", number=number), self.switches[number - 1].name)

    def retarder_name(self, number: int) -> Label:
        return with_name(Text("term.retarder", number=number), self.positions[number].name)

    def position_name(self, number: int) -> Label:
        retarder = self.retarders[number - 1]
        return with_name(Text("term.position", number=number), retarder.name if retarder else "")


def with_name(element: Label, name: str) -> Label:
    return Text("yard.named", element=element, name=name) if name else element
