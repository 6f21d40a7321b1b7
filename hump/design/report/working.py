"""The working of the retarders' power, the design margin and the capacity, and all of it as tables."""

import math
from collections.abc import Iterator

import numpy as np

from hump.design.checked import CheckedHump
from hump.design.energy import energy_of
from hump.design.power import UPPER_AT_FULL, Braking, fast_runner
from hump.design.report.height_working import height_lines, start_lines
from hump.design.report.lines import Line, line, summed, working_table, written
from hump.design.settings import MINUTES_A_DAY
from hump.design.yard import UNBRAKED
from hump.results import Column, Table
from hump.text import Label, Text, catalogue
from hump.trains.intervals import route_elements
from hump.trains.links import CLEARS, ENTERS

_LONGEST_STEP_M = 25


def working_tables(checked: CheckedHump) -> list[Table]:
    """On the chosen track, or else each step on its own worst one."""
    hard, easy, tightest = checked.shown_tracks
    return [
        working_table("height", Text("design.height_working", track=hard), height_lines(checked, hard)),
        working_table("power", Text("design.power_working", track=easy), _power_lines(checked, easy)),
        working_table(
            "margin", Text("design.margin_working", track=tightest), _margin_lines(checked, tightest)
        ),
        _rolls_table(checked, tightest),
        working_table("capacity", Text("design.capacity_working"), _capacity_lines(checked)),
        _symbols_table(),
    ]


def _symbols_table() -> Table:
    names = [key.removeprefix("design_symbol.") for key in catalogue() if key.startswith("design_symbol.")]
    columns = [
        Column(part, Text(f"design.{part}"), [Text(f"design_{part}.{name}") for name in names])
        for part in ("symbol", "meaning")
    ]
    return Table("symbols", Text("design.symbols"), columns, printed_as="design.printed_symbol")


def _power_lines(checked: CheckedHump, track: int) -> Iterator[Line]:
    runner, route = fast_runner(checked.yard, track), checked.hump.route(track)

    def balance(powers_m: np.ndarray, at_m: float) -> tuple[Label, float]:
        """What the runner brings to a point, before the retarders' share."""
        energy = energy_of(runner.with_powers(powers_m), at_m, UPPER_AT_FULL)
        terms = energy.start_m, energy.pushed_m[-1], energy.fall_m[-1]
        return written("_ + _ + _ − (_)", *terms, summed(list(energy.totals_m.values()))), energy.gravity_m_s2

    def of_case(case: Braking) -> Iterator[Line]:
        state: Label = Text("design_line.one_out", position=route.position_name(case.out)) if case.out else ""
        for number, position in route.positions.items():
            if number > (case.out or 0) and (speed_m_s := case.entries_m_s[number - 1]) > 0:
                brought, gravity_m_s2 = balance(case.powers_m, position.from_m)
                numbers = written(
                    "√(2 × _ × (_ − _))", gravity_m_s2, brought, case.powers_m[: number - 1].sum()
                )
                yield line(
                    "entry", numbers, speed_m_s, "m_s", position=route.position_name(number), state=state
                )
        if route.upper_positions:
            stops_on = int(np.flatnonzero(case.stopping_m).max(initial=0))
            numbers, _ = balance(case.stopping_m, max(runner.exit_m[stops_on], 0.1))
            yield line("needed", numbers, case.needed_m, "m", state=state)
            powers_m = [case.powers_m[number - 1] for number in route.upper_positions]
            yield line("power", summed(powers_m), case.power_m, "m", state=state)

    sound = checked.routes[track].brakings[0]
    yield from start_lines(energy_of(runner.with_powers(sound.powers_m), 1), route)
    for case in checked.routes[track].brakings:
        yield from of_case(case)


def _margin_lines(checked: CheckedHump, track: int) -> Iterator[Line]:
    margin, route = checked.routes[track].margin, checked.hump.route(track)
    wagons, length_m = margin.wagons, margin.wagons.middle.geometry.length_m
    yield line("headway", written("_ / _", length_m, route.humping_speed_m_s), wagons.headways_s[0], "s")
    series = wagons.braked_by(margin.taken_m)
    for number in route.upper_positions:
        energy = energy_of(series, series.exit_m[number - 1], wagons.commands_m_s)
        terms = energy.start_m, energy.pushed_m[-1], energy.fall_m[-1], energy.lost_m[-1]
        taken = summed([margin.taken_m[own - 1] for own in route.upper_positions if own <= number])
        numbers = written("√(2 × _ × (_ + _ + _ − _ − (_)))", energy.gravity_m_s2, *terms, taken)
        if energy.speed_m_s[-1] > 0:
            yield line("exit", numbers, energy.speed_m_s[-1], "m_s", position=route.position_name(number))
    middle_s = series.roll(wagons.commands_m_s, wagons.marks_m).time_s.reshape(wagons.marks_m.shape)
    outer_s = wagons.outer_s[..., 0]
    for pair, (leader_s, follower_s) in enumerate(((outer_s, middle_s), (middle_s, outer_s))):
        for place, element in enumerate(route_elements(route)):
            times_s = wagons.headways_s[pair], follower_s[ENTERS, place], leader_s[CLEARS, place]
            numbers = written("_ + _ − _ − _", *(round(float(one), 2) for one in times_s), element.required_s)
            yield line(f"pair_{pair + 1}", numbers, margin.margins_s[pair, place], "s", element=element.name)


def _rolls_table(checked: CheckedHump, track: int) -> Table:
    """In steps short enough for t = Σ 2l / (v + v′) to give the times by hand."""
    margin, yard = checked.routes[track].margin, checked.yard
    wagons, end_m = margin.wagons, margin.wagons.marks_m.max(initial=0)
    even_m = np.r_[0, 2.5, 5, 7.5, 10, 15, np.arange(_LONGEST_STEP_M, end_m, _LONGEST_STEP_M)]
    at_m = np.unique(np.r_[even_m, wagons.marks_m.ravel()].round(6))
    columns = [Column("at_m", Text("term.distance"), at_m)]
    for runner, rolled in (
        ("very_bad", yard.series(track, yard.very_bad).nominal.roll(UNBRAKED, at_m)),
        ("very_good", wagons.braked_by(margin.taken_m).roll(wagons.commands_m_s, at_m)),
    ):
        name = Text(f"term.{runner}")
        columns += [
            Column(f"{runner}_m_s", Text("design.speed_of", runner=name), rolled.speed_m_s[0, :, 0]),
            Column(f"{runner}_s", Text("design.time_of", runner=name), rolled.time_s[0, :, 0]),
        ]
    return Table("rolls", Text("design.rolls", track=track), columns)


def _capacity_lines(checked: CheckedHump) -> Iterator[Line]:
    given, length_m = checked.settings, checked.hump.assumptions.gondola.length_m
    for speed_m_s in dict.fromkeys(
        filter(math.isfinite, (checked.hump.humping_speed_m_s, checked.highest_speed_m_s))
    ):
        humping_min, cycle_min, wagons = checked.capacity(speed_m_s)
        numbers = written("_ × _ / (60 × _)", given.train_wagons, length_m, speed_m_s)
        yield line("humping", numbers, humping_min, "min", speed=speed_m_s)
        parts_min = [given.approach_min, given.pushing_min, humping_min, given.trimming_min]
        yield line("cycle", summed(parts_min), cycle_min, "min", speed=speed_m_s)
        numbers = written("(_ − _) × _ / _", MINUTES_A_DAY, given.breaks_min, given.train_wagons, cycle_min)
        yield line("capacity", numbers, wagons, "wagons", speed=speed_m_s)
