"""An order as the kernel takes it, and the call that humps it."""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from hump.humping.cuts import CHUNK, draw_luck, lay_cuts
from hump.humping.order import Order
from hump.humping.yard import lay_yard
from hump.kernels.humping import events, layout
from hump.model import tables
from hump.modes.limits import COUPLING_M_S, LEAST_REPLICAS, UNWANTED, allowed_count
from hump.physics import forces

HARD_M_S, DAMAGING_M_S = COUPLING_M_S.values()
# The control takes the risks that an aimed V3 takes: 46 in 598 of a hard coupling, and 1 of a damaging one.
_AIMED_SHARES = np.array([allowed_count(UNWANTED, LEAST_REPLICAS), 1]) / LEAST_REPLICAS


class Ends(NamedTuple):
    """How some humpings ended."""

    states: np.ndarray  # [humping, cut], as `layout.CUT_STATE`
    took_s: np.ndarray  # until the hump is free again


class Setup:
    """What all the humpings of an order share."""

    def __init__(self, order: Order) -> None:
        self.order, self.given = order, lay_yard(order) | lay_cuts(order)
        self.cuts, self.tracks = self.given["cuts"], self.given["tracks"]

    def luck(self, chunk: int) -> np.ndarray:
        return draw_luck(self.order, len(self.given["means"]), chunk)

    def luck_of(self, number: int | None) -> np.ndarray:
        """Of one humping, by its number from 1; or of the nominal one."""
        if number is None:
            return self.given["means"][None]
        chunk, row = divmod(number - 1, CHUNK)
        return self.luck(chunk)[row : row + 1].copy()

    def hump(self, world: layout.World, luck: np.ndarray) -> Ends:
        states = np.empty((len(luck), len(self.cuts)), layout.CUT_STATE)
        return Ends(states, events.hump(world, float(self.order.hump.humping_speed_m_s), luck, states))

    def new_world(self, most_events: int = 0, most_points: int = 0) -> layout.World:
        """With room to write down so many events and points of motion. One thread may use it at a time."""
        cuts, tracks = len(self.cuts), len(self.tracks)
        cells = math.ceil(max(self.tracks["end_m"].max(), self.tracks["face_m"].max()) / layout.CELL_M) + 20
        paths = min(cuts, int(self.tracks["end_m"].sum() / self.cuts["length_m"].min()) + 2 * tracks)
        return layout.World(
            rules=self._rules(),
            **self.given,
            luck=self.given["means"].copy(),
            clock=np.zeros(1, layout.CLOCK),
            states=np.zeros(cuts, layout.CUT_STATE),
            bodies=np.zeros(cuts + tracks, layout.BODY),
            cleared_s=np.empty((cuts, self.tracks["gates"].max())),
            moving=np.zeros(paths, int),
            path_of=np.arange(paths),
            paths=np.empty((paths, cells), layout.NODE),
            events=np.zeros(most_events, layout.EVENT),
            points=np.empty(most_points, layout.POINT),
            changes=np.zeros((cells, layout.KINDS_OF_FORCE)),
            steps=np.zeros(cells, layout.STEP),
            body_air=np.zeros(self.given["air"].shape[-1]),
            response=np.zeros((3, 4)),
            queue=np.zeros(cuts, int),
        )

    def _rules(self) -> layout.Rules:
        order, rules = self.order, self.order.rules
        hard, damaging = map(float, -ndtri(_AIMED_SHARES))
        return layout.Rules(
            stall_s=60.0 * rules.stall_min,
            trim_s=60.0 * rules.trim_min,
            pull_out_share=rules.pull_out_share,
            aims=order.level != "fixed",
            reading_sd=rules.reading_sd_n_kn if order.control == "measured" else math.inf,
            slowest_v3_m_s=rules.slowest_v3_m_s,
            limits_m_s=(HARD_M_S, DAMAGING_M_S),
            scores=(hard, damaging),
            gravity=tables.GRAVITY_M_S2 / 1000,
            rotating_t=tables.ROTATING_MASS_T_PER_AXLE,
            air_factor=forces.air_n_kn(1, order.scenario.weather.temperature_c, 1),
        )
