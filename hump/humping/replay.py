"""One humping in full: every cut's motion, the events in order, and how each track ends."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import Literal, NamedTuple, get_args

import numpy as np

from hump.humping.motion import Motion, motions
from hump.humping.order import Order
from hump.humping.tally import Tally, tally_of
from hump.humping.world import DAMAGING_M_S, HARD_M_S, Setup
from hump.humping.yard import gates_of
from hump.kernels.humping import layout
from hump.text import Label

Fate = Literal["on_track", "pulled_out", "set_aside"]
Kind = Literal[  # in the order of the kernel's numbers
    "impact", "catch_up", "non_separation", "misroute", "stall", "push_up", "trim",
    "set_aside", "pull_out", "braking"
]  # fmt: skip
_FATES: dict[int, Fate] = {
    layout.IN_YARD: "on_track",
    layout.PULLED_OUT: "pulled_out",
    layout.SET_ASIDE: "set_aside",
}


class Event(NamedTuple):
    """Cuts go by their numbers from 1, through all the trains. What does not apply is None."""

    kind: Kind
    time_s: float  # from the first cut's passing the crest
    track: int  # where the cut is bound; after a misroute, its new one
    cut: int | None  # the first of the body that it happens to
    other: int | None = None  # the last of the body ahead; None for the wagons that stood there before
    at_m: float | None = None
    until_s: float | None = None  # of braking; or the wait for the engine, if it has no other work
    element: Label | None = None  # the switch or retarder
    speed_m_s: float | None = None  # of an impact, the difference; of braking, at the exit
    energy_kj: float | None = None  # lost in an impact
    position: int | None = None  # this and the rest are of braking
    share: float | None = None  # of full power; 0 if the cut passes unbraked
    command_m_s: float | None = None

    @property
    def severity(self) -> Literal["soft", "hard", "damaging"]:
        """Of an impact."""
        speed_m_s = self.speed_m_s or 0
        return "damaging" if speed_m_s > DAMAGING_M_S else "hard" if speed_m_s > HARD_M_S else "soft"


class CutHistory(NamedTuple):
    number: int
    train: int
    wagons: int
    length_m: float
    track: int  # that it is meant for
    reached_track: int | None  # None if it was set aside
    route_track: int  # all of its motion lies on the route to this one
    fate: Fate
    crest_s: float  # when its leading axle passed the crest, or its turn came
    left_s: float  # when it was pulled out or set aside; infinite if it stays
    rest_m: float | None  # of its leading coupler; for one pulled out, where it then was
    window_m: float  # the gap ahead of it in the end
    motion: Motion  # empty if it was set aside at the crest


class Body(NamedTuple):
    cuts: tuple[int, ...]  # the leading one first
    front_m: float
    rear_m: float
    window_m: float  # the gap ahead of it


class TrackState(NamedTuple):
    track: int
    clear_m: float  # where position 3 and the switches end
    start_face_m: float  # the rear of the wagons that stood there at the start
    face_m: float  # the same in the end, or `end_m` once they have been pulled out
    end_m: float
    bodies: list[Body]  # from the far end back
    wagons: int

    @property
    def windows_m(self) -> float:
        return math.fsum(body.window_m for body in self.bodies)

    @property
    def free_m(self) -> float:
        """From position 3 to the last wagon."""
        return max((self.bodies[-1].rear_m if self.bodies else self.face_m) - self.clear_m, 0.0)


@dataclass(frozen=True, eq=False)
class Replay:
    number: int | None  # None for the nominal humping
    cuts: list[CutHistory] = field(repr=False)
    events: list[Event] = field(repr=False)  # in order of time
    tracks: list[TrackState] = field(repr=False)  # all of the yard's
    tally: Tally = field(repr=False)

    def of_kind(self, kind: Kind) -> list[Event]:
        return [event for event in self.events if event.kind == kind]

    @property
    def end_s(self) -> float:
        """When all is at rest, and the hump is free."""
        moved_s = (cut.motion.time_s[-1] for cut in self.cuts if len(cut.motion.time_s))
        return float(max([60 * self.tally.of("minutes")[0], self.events[-1].time_s, *moved_s]))


def replay(setup: Setup, number: int | None) -> Replay:
    """Hump one again, and write everything down."""
    luck, room = setup.luck_of(number), (8 * len(setup.cuts), 400 * len(setup.cuts))
    while True:
        world = setup.new_world(*room)
        ends, needed = setup.hump(world, luck), (world.clock[0].events, world.clock[0].points)
        if needed[0] <= room[0] and needed[1] <= room[1]:
            break
        room = needed
    order, states, points = setup.order, ends.states[0], world.points[: needed[1]]
    points = points[np.argsort(points["cut"], kind="stable")]
    by_cut = np.split(points, np.searchsorted(points["cut"], np.arange(1, len(states))))
    events = [_event(order, one) for one in world.events[: needed[0]]]
    cuts = list(_histories(setup, states, events, motions(by_cut, states["track"])))
    events += [one for cut in cuts for one in _brakings(setup, cut, by_cut[cut.number - 1])]
    tracks = [_track_state(order, track, cuts, states["body"], events) for track in order.hump.track_numbers]
    return Replay(number, cuts, sorted(events, key=lambda event: event.time_s), tracks, tally_of(setup, ends))


def _event(order: Order, noted: np.record) -> Event:
    kind, time_s, cut, other, place, at_m, value, energy_kj = noted.tolist()
    kind, track = get_args(Kind)[kind], order.tracks[place]
    event = Event(kind, time_s, track, cut + 1, other + 1 or None, None if math.isnan(at_m) else at_m)
    if kind in ("impact", "catch_up"):
        return event._replace(speed_m_s=value, energy_kj=energy_kj if kind == "impact" else None)
    if kind in ("non_separation", "misroute"):
        return event._replace(element=gates_of(order.hump.route(track))[int(value)].name)
    if kind in ("stall", "trim"):
        return event._replace(until_s=time_s + value)
    return event._replace(cut=None) if kind == "pull_out" else event


def _histories(
    setup: Setup, states: np.ndarray, events: list[Event], moved: list[Motion]
) -> Iterator[CutHistory]:
    order, aside = setup.order, {event.cut: event for event in events if event.kind == "set_aside"}
    pull_outs = [event for event in events if event.kind == "pull_out"]
    for number, (one, state, motion) in enumerate(zip(order.cuts, states, moved, strict=True), 1):
        fate, crest_s, left_s = _FATES[state.fate], float(state.crest_s), math.inf
        track = aside[number].track if fate == "set_aside" else order.tracks[state.track]
        if fate == "set_aside":
            left_s = aside[number].time_s
        elif fate == "pulled_out":
            left_s = next(
                event.time_s for event in pull_outs if event.track == track and event.time_s > crest_s
            )
        yield CutHistory(
            number=number,
            train=one.train,
            wagons=one.cut.wagons,
            length_m=float(setup.cuts[number - 1].length_m),
            track=one.cut.track,
            reached_track=None if fate == "set_aside" else track,
            route_track=track,
            fate=fate,
            crest_s=crest_s,
            left_s=left_s,
            rest_m=None if fate == "set_aside" else float(state.rest_m),
            window_m=float(state.window_m),
            motion=motion,
        )


def _brakings(setup: Setup, cut: CutHistory, points: np.ndarray) -> Iterator[Event]:
    """One for each position that the cut rolled into, until it left or stopped there."""
    route, shape = setup.order.hump.route(cut.route_track), setup.cuts[cut.number - 1]
    rolled = Motion(points["time_s"], points["at_m"], points["speed_m_s"]).until_towed()
    for number, retarder in route.positions.items():
        entry_m, exit_m = retarder.from_m + shape.front_m, retarder.to_m + shape.length_m - shape.rear_m
        if not len(rolled.at_m) or rolled.at_m[-1] <= entry_m:
            return
        (from_s, _), (to_s, speed_m_s) = rolled.passing(entry_m), rolled.passing(exit_m)
        midway = points[np.searchsorted(rolled.time_s, (from_s + to_s) / 2)]
        share, command_m_s = float(midway.share[number - 1]), float(midway.command_m_s[number - 1])
        event = Event("braking", from_s, cut.route_track, cut.number, None, retarder.from_m, to_s)
        yield event._replace(
            element=route.position_name(number),
            speed_m_s=speed_m_s,
            position=number,
            share=share,
            command_m_s=command_m_s,
        )


def _track_state(
    order: Order, track: int, cuts: list[CutHistory], body_of: np.ndarray, events: list[Event]
) -> TrackState:
    own = [cut for cut in cuts if cut.reached_track == track and cut.fate == "on_track"]
    bodies = []
    for _, coupled in groupby(own, lambda cut: body_of[cut.number - 1]):
        first, *others = coupled
        front_m, length_m = first.rest_m or 0.0, sum(cut.length_m for cut in (first, *others))
        numbers = tuple(cut.number for cut in (first, *others))
        bodies.append(Body(numbers, front_m, front_m - length_m, first.window_m))
    start_m, end_m = order.face_m(track), order.end_m(track)
    is_pulled = any(event.kind == "pull_out" and event.track == track for event in events)
    clear_m, wagons = order.hump.route(track).last_element_m, sum(cut.wagons for cut in own)
    return TrackState(track, clear_m, start_m, end_m if is_pulled else start_m, end_m, bodies, wagons)
