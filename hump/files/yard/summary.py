"""What a yard's file comes to: its routes, for an engineer to check against the drawings."""

from dataclasses import dataclass, field
from typing import Any

from hump.model import Hump, Route
from hump.model.elements import Element
from hump.model.naming import fitted_notes
from hump.results import Column, Result, Table
from hump.text import Label, Text


@dataclass(frozen=True, eq=False)
class YardSummary(Result):
    hump: Hump = field(repr=False)
    track: int  # whose route is listed element by element
    passed_over: tuple[Text, ...] = ()  # in the file

    def inputs(self) -> dict[str, object]:
        return {"hump": self.hump.to_dict(), "track": self.track, "seed": None}

    def findings(self) -> dict[str, object]:
        return {
            "name": self.hump.name,
            "format": self.hump.format,
            "track": self.track,
            "routes": self._routes(),
            "laws": [
                {"figure": figure.key, "value": figure.value, "origin": figure.origin}
                for figure in self.hump.fitted.figures(self.hump.retarders)
            ],
        }

    def notes(self) -> list[Text]:
        verdict = Text("yard_cli.sound", format=self.hump.format, count=self.hump.tracks)
        trailing = any(len(route["parting_switches"]) < route["switches"] for route in self._routes())
        brackets = [Text("yard_cli.in_brackets")] if trailing else []
        return [verdict, *brackets, *fitted_notes(self.hump), *self.passed_over]

    def tables(self) -> list[Table]:
        routes = self._routes()

        def column(key: str, label: Text, spec: str = ".1f") -> Column:
            return Column(key, label, [route[key] for route in routes], spec)

        positions = [", ".join(map(str, route["positions"])) for route in routes]
        columns = [
            column("track", Text("yard_book.column_number")),
            column("switches", Text("yard_cli.switch_count")),
            column("angle_deg", Text("yard_cli.angle"), ".2f"),
            Column("positions", Text("yard_cli.positions"), positions),
            column("aim_point_m", Text("yard_book.column_aim_point")),
            column("end_m", Text("yard_book.column_end")),
            Column("switch_names", Text("yard_cli.switch_names"), list(map(_in_turn, routes))),
        ]
        laws = [laws_table(self.hump)] if self.hump.fitted_figures else []
        return [Table("routes", Text("yard_cli.routes"), columns), self._elements(), *laws]

    def _routes(self) -> list[dict[str, Any]]:
        routes = {track: self.hump.route(track) for track in self.hump.track_numbers}
        return [
            {
                "track": track,
                "switches": len(route.switches),
                "angle_deg": round(float(route.angle_deg), 9),  # sums of decimals stay decimals
                "positions": list(route.positions),
                "switch_names": [switch.name or None for switch in route.switches],
                "parting_switches": list(route.parting_switches),
                "aim_point_m": route.aim_point_m,
                "end_m": self.hump.track_end_m(track),
            }
            for track, route in routes.items()
        ]

    def _elements(self) -> Table:
        names, rows = zip(*_named_elements(self.hump.route(self.track)), strict=True)
        columns = [
            Column("element", Text("yard_cli.element"), names),
            Column("from_m", Text("yard_book.column_from"), [row.from_m for row in rows]),
            Column("length_m", Text("yard_book.column_length"), [row.length_m for row in rows]),
            Column(
                "angle_deg", Text("yard_book.column_angle"), [getattr(row, "angle_deg", None) for row in rows]
            ),
        ]
        return Table("elements", Text("yard_cli.elements", track=self.track), columns)


def laws_table(hump: Hump) -> Table:
    """The figures that can be fitted, each with its origin."""
    figures = hump.fitted.figures(hump.retarders)
    columns = [
        Column("figure", Text("laws.figure"), [figure.name for figure in figures]),
        Column("value", Text("laws.value"), [figure.value for figure in figures], "g"),
        Column("origin", Text("laws.origin"), [Text(f"laws.{figure.origin}") for figure in figures]),
    ]
    return Table("laws", Text("laws.title"), columns)


def _in_turn(route: dict[str, Any]) -> str:
    names = {number: name or str(number) for number, name in enumerate(route["switch_names"], 1)}
    return ", ".join(name if at in route["parting_switches"] else f"({name})" for at, name in names.items())


def _named_elements(route: Route) -> list[tuple[Label, Element]]:
    named: list[tuple[Label, Element]] = []
    for number, switch in enumerate(route.switches, 1):
        name = route.switch_name(number)
        named.append(
            (name if number in route.parting_switches else Text("yard_cli.trailing", switch=name), switch)
        )
    named += [(Text("yard_cli.curve", number=number), curve) for number, curve in enumerate(route.curves, 1)]
    named += [(route.position_name(number), retarder) for number, retarder in route.positions.items()]
    return sorted(named, key=lambda pair: pair[1].from_m)
