"""A plain solver of one train's nominal humping: small steps of time, and every rule looked at in every step.

It shares nothing with the kernel but the forces. It knows impacts, catch-ups, non-separations and stalls,
and takes it that every cut fits its track.
"""

import math
from dataclasses import dataclass, field

import numpy as np
from scipy.optimize import brentq

from hump.model import geometry
from hump.physics import forces

STEP_S = 0.01
TABLE_M = 0.05  # forces are looked up in cells of this length
STALL_WAIT_S = 300


@dataclass(eq=False)
class Body:
    cuts: list  # numbers from 1
    consist: tuple
    track: int
    commands: list
    front_m: float
    speed_m_s: float
    pushed: bool = False
    held: bool = False
    stalled: bool = False
    entered: set = field(default_factory=set)


def _work(body, at_m):
    cell, part = divmod(at_m / TABLE_M, 1)
    return (1 - part) * body.work[int(cell)] + part * body.work[int(cell) + 1]


class PlainHumping:
    def __init__(self, hump, weather, cuts, commands, face_m):
        self.hump, self.weather, self.wind = hump, weather, forces.wind_m_s(weather)
        self.shapes = [geometry(cut.consist, hump.assumptions) for cut in cuts]
        self.face_m = dict.fromkeys(hump.track_numbers, face_m)
        self.bodies, self.ended, self.events, self.time_s = [], [], [], 0.0
        self.last_over, self.cleared_s, self.too_close = {}, {}, set()
        self.crest_s, self.engine_s = 0.0, None
        coming = list(range(len(cuts)))
        while coming or self.engine_s or any(body.speed_m_s for body in self.bodies):
            if self.engine_s and self.time_s >= self.engine_s:
                self.push_up()
            if coming and not self.engine_s and self.time_s >= self.crest_s:
                place = coming.pop(0)
                self.launch(place, cuts[place], commands[place])
            for body in self.bodies:
                self.move(body)
            self.time_s += STEP_S
            for body in list(self.bodies):
                self.watch(body)
        self.rest_m, self.reached = {}, {}
        for body in self.bodies:
            at_m = body.front_m
            for number in body.cuts:
                self.rest_m[number], self.reached[number] = at_m, body.track
                at_m -= self.shapes[number - 1].length_m

    def launch(self, place, cut, commands):
        shape, speed_m_s = self.shapes[place], self.hump.humping_speed_m_s
        front_m = shape.front_overhang_m + speed_m_s * (self.time_s - self.crest_s)
        body = Body([place + 1], cut.consist, cut.track, list(commands), front_m, speed_m_s, pushed=True)
        self.bodies.append(body)
        self.prepare(body)
        follower = self.shapes[(place + 1) % len(self.shapes)]
        self.crest_s += (shape.length_m - shape.front_overhang_m + follower.front_overhang_m) / speed_m_s

    def prepare(self, body):
        """Tabulate its forces along its route, and find the shares that meet its commands."""
        route = body.route = self.hump.route(body.track)
        shape = body.shape = geometry(body.consist, route.assumptions)
        body.wheels_m = shape.front_overhang_m + shape.wheelbase_m
        mass_t = sum(wagon.mass_t for wagon in body.consist)
        body.inertia_t = mass_t + 0.42 * len(shape.axles_behind_m)
        if not body.speed_m_s:
            return
        per_n_kn = forces.reduced_gravity_m_s2(mass_t, len(shape.axles_behind_m)) / 1000
        weights = per_n_kn * np.array(
            [w.mass_t / w.axles / mass_t for w in body.consist for _ in range(w.axles)]
        )
        front_m = np.arange(TABLE_M / 2, max(self.face_m.values()) + 300, TABLE_M)
        axle_m = front_m[:, None] - shape.front_overhang_m - shape.axles_behind_m
        basic = per_n_kn * sum(wagon.mass_t * wagon.resistance_n_kn for wagon in body.consist) / mass_t
        push = (
            forces.gradient_permille(route, axle_m) - forces.snow_n_kn(route, self.weather, axle_m)
        ) @ weights - basic
        bends = (*route.switches, *route.curves)
        drag = sum(
            forces.is_on(one, axle_m) @ weights * forces.bend_n_kn(route.assumptions, one) for one in bends
        )
        brakes = {
            n: forces.is_on(one, axle_m) @ weights * forces.braking_n_kn(one)
            for n, one in route.positions.items()
        }
        body.areas_m2 = forces.air_areas_m2(route.assumptions, body.consist)
        body.air = per_n_kn * forces.air_n_kn(1, self.weather.temperature_c, mass_t)
        body.drag, shares = drag.tolist(), dict.fromkeys(brakes, 0.0)

        def braked():
            return push - sum(share * brakes[number] for number, share in shares.items())

        def excess(share, number):
            shares[number] = share
            return self.energy_at(body, braked(), drag, exits_m[number]) - body.commands[number - 1] ** 2 / 2

        exits_m = {number: one.to_m + body.wheels_m for number, one in route.positions.items()}
        exits_m = {
            n: min(at_m, self.face_m[body.track]) for n, at_m in exits_m.items() if at_m > body.front_m
        }
        for _ in range(50):
            before = dict(shares)
            for number in exits_m:
                if body.commands[number - 1] == 0 or excess(1, number) >= 0:
                    shares[number] = 1
                elif excess(0, number) > 0:
                    shares[number] = brentq(excess, 0, 1, (number,), xtol=1e-5)
            tied = any(exits_m[n] > route.positions[m].from_m for n in exits_m for m in exits_m if m > n)
            if not tied or all(abs(shares[number] - before[number]) < 1e-4 for number in shares):
                break
        body.work = np.append(0, np.cumsum(braked()) * TABLE_M).tolist()

    def acceleration(self, body, push, drag, speed_m_s):
        return (
            push - drag * speed_m_s**2 - body.air * forces.air_load_m4_s2(speed_m_s, self.wind, body.areas_m2)
        )

    def energy_at(self, body, push, drag, to_m):
        """Looking ahead, ten cells at a time."""
        cells = np.arange(int(body.front_m / TABLE_M), int(to_m / TABLE_M) + 1)
        starts = np.arange(0, len(cells), 10)
        covered = np.minimum(cells + 1, to_m / TABLE_M) - np.maximum(cells, body.front_m / TABLE_M)
        counts = np.add.reduceat(covered, starts) + 1e-12
        means = (np.add.reduceat(force[cells] * covered, starts) / counts for force in (push, drag))
        energy = start = body.speed_m_s**2 / 2
        pushed = body.pushed
        for count, own_push, own_drag in zip(
            counts.tolist(), *(part.tolist() for part in means), strict=True
        ):
            energy += (
                count * TABLE_M * self.acceleration(body, own_push, own_drag, math.sqrt(2 * max(energy, 0)))
            )
            if pushed := pushed and energy <= start:
                energy = start
        return energy

    def move(self, body):
        if body.speed_m_s:
            # The push jumps as axles enter a retarder, so it is taken as its mean over the step.
            length_m = body.speed_m_s * STEP_S
            push = (_work(body, body.front_m + length_m) - _work(body, body.front_m)) / length_m
            drag = body.drag[int((body.front_m + length_m / 2) / TABLE_M)]
            change = STEP_S * self.acceleration(body, push, drag, body.speed_m_s)
            body.pushed = body.pushed and change <= 0
            after = body.speed_m_s if body.pushed else max(body.speed_m_s + change, 0)
            body.front_m, body.speed_m_s = body.front_m + STEP_S * (body.speed_m_s + after) / 2, after

    def elements(self, body):
        """Its switches and first retarders, each known by the tracks that pass it."""
        for number, one in enumerate(body.route.switches, 1):
            key = ("switch", number, self.hump.tracks_over(body.track, number)[0])
            yield key, one.section_from_m, one.section_to_m, one.throw_time_s
        for number in body.route.upper_positions:
            one = body.route.positions[number]
            fan = [n for n, switch in enumerate(body.route.switches, 1) if switch.from_m > one.from_m][:1]
            key = ("retarder", number, self.hump.tracks_over(body.track, *fan)[0] if fan else body.track)
            yield key, one.from_m, one.from_m + one.length_m / one.units, one.release_time_s

    def watch(self, body):
        if body.speed_m_s and body.front_m - body.wheels_m < body.route.last_element_m:
            self.watch_elements(body)
        if body.speed_m_s:
            self.watch_contact(body)
        if body in self.bodies and not (body.speed_m_s or body.stalled or self.is_clear(body)):
            body.stalled = True
            self.events.append(("stall", body.cuts[0], body.front_m, None))
            self.engine_s = (self.engine_s or self.time_s) + STALL_WAIT_S
            self.crest_s += STALL_WAIT_S

    def watch_elements(self, body):
        if getattr(body, "listed_for", None) != body.track:
            body.listed_for, body.listed = body.track, list(self.elements(body))
        for key, from_m, to_m, required_s in body.listed:
            if body.front_m - body.wheels_m >= to_m:
                self.cleared_s.setdefault((key, body.cuts[-1]), self.time_s)
            if key in body.entered or body.front_m - body.shape.front_overhang_m < from_m:
                continue
            body.entered.add(key)
            before, self.last_over[key] = self.last_over.get(key), body.cuts[0]
            leader = next((one for one in self.bodies if before in one.cuts), None)
            if not leader or self.time_s - self.cleared_s.get((key, leader.cuts[-1]), math.inf) >= required_s:
                continue
            if key[0] == "retarder":
                body.commands[key[1] - 1] = leader.commands[key[1] - 1]
            elif self.hump.parting_switch(leader.track, body.track) == key[1]:
                self.take_track(body, leader)
            else:
                continue
            self.too_close.add((leader.cuts[-1], body.cuts[0]))
            return self.prepare(body)
        return None

    def take_track(self, body, leader):
        for number in (1, 2):
            if number not in body.route.positions:
                body.commands[number - 1] = leader.commands[number - 1]
        body.track = leader.track

    def watch_contact(self, body):
        for leader in self.bodies:
            tail_m = leader.front_m - leader.shape.length_m
            if not body.front_m - 1 < tail_m < body.front_m - 1e-3 or leader is body:
                continue
            parting = self.hump.parting_switch(leader.track, body.track)
            if parting and any(key[:2] == ("switch", parting) for key in body.entered):
                continue
            self.events.append(("impact", body.cuts[0], tail_m, body.speed_m_s - leader.speed_m_s))
            if not self.is_clear(leader):
                self.events.append(("catch_up", body.cuts[0], tail_m, None))
            if parting or any(key[0] == "retarder" and key not in body.entered for key, *_ in body.listed):
                self.too_close.add((leader.cuts[-1], body.cuts[0]))
            momentum = leader.inertia_t * leader.speed_m_s + body.inertia_t * body.speed_m_s
            leader.speed_m_s = 0 if leader.held else momentum / (leader.inertia_t + body.inertia_t)
            return self.couple(leader, body)
        if body.front_m >= self.face_m[body.track]:
            self.events.append(("impact", body.cuts[0], self.face_m[body.track], body.speed_m_s))
            body.front_m, body.speed_m_s, body.held = self.face_m[body.track], 0, True
        return None

    def couple(self, leader, body):
        self.bodies.remove(body)
        leader.cuts, leader.consist = leader.cuts + body.cuts, leader.consist + body.consist
        leader.pushed, leader.stalled = False, leader.stalled or body.stalled
        self.prepare(leader)

    def is_clear(self, body):
        return body.front_m - body.wheels_m >= body.route.last_element_m

    def push_up(self):
        for body in list(self.bodies):
            if not self.is_clear(body):
                ahead = [one for one in self.bodies if one.track == body.track and one.front_m > body.front_m]
                if ahead:
                    leader = min(ahead, key=lambda one: one.front_m)
                    leader.speed_m_s = 0
                    self.couple(leader, body)
                else:
                    body.front_m, body.held = self.face_m[body.track], True
        for body in self.bodies:
            body.stalled = False
        self.engine_s, self.last_over = None, {}
