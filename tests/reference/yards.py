"""Random yards of format 2, grown as trees, so that each route is known apart from the code that finds it."""

from typing import NamedTuple

import numpy as np

from hump.model import Hump


class Grown(NamedTuple):
    hump: Hump
    passed: dict  # by track: the rows of each list on its route, in rolling order
    parts_on: dict  # by two tracks: the number of the switch where they part


def grown_yard(seed, most_tracks=7):
    random = np.random.default_rng(seed)
    between = random.uniform
    tracks = random.choice(np.arange(1, 60), random.integers(1, most_tracks + 1), replace=False).tolist()
    rows = {
        "profile": [
            {"from": -200.0, "gradient": between(-12, 0)},
            {"from": between(-2, 7), "gradient": between(35, 48), "radius": random.choice([0, 250, 350])},
            {"from": between(32, 38), "gradient": between(12, 20), "radius": random.choice([0, 300])},
        ],
        "switches": [],
        "curves": [],
        "retarders": [],
    }
    passed, parts_on = {}, {}

    def grow(branch, at_m, next_position, own):
        def add(key, row):
            rows[key].append(row | {"tracks": branch})
            own[key] = [*own[key], rows[key][-1]]

        def add_retarder(position):
            figures = {"units": 2, "max_entry_speed": 8, "release_time": 1.2, "exit_error": between(0, 0.2)}
            size = {"length": between(12, 25), "power": between(0.9, 2.2)}
            add("retarders", {"position": position, "from": at_m} | size | figures)
            return at_m + size["length"] + between(2, 30)

        if at_m > 55 and random.random() < 0.6:
            gradient = between(1, 3) if at_m > 130 else between(6, 12)
            add("profile", {"from": at_m, "gradient": gradient, "radius": random.choice([0, 400])})
        while next_position < 3 and random.random() < 0.6:
            at_m = add_retarder(next_position) if random.random() < 0.7 else at_m
            next_position += 1
        for parts in [False] * (random.random() < 0.3) + [True] * (len(branch) > 1):
            section = {"section_from": at_m - 1, "section_length": 11.4, "throw_time": 1}
            name = {"name": f"S{len(rows['switches'])}"} if random.random() < 0.5 else {}
            add("switches", {"from": at_m, "length": 17.5, "angle": between(0, 7)} | section | name)
            if parts and random.random() < 0.5:
                add("curves", {"from": at_m + 2, "length": 12, "angle": between(1, 6)})
            at_m += between(19, 30)
        if len(branch) == 1:
            at_m += between(5, 60)
            at_m = add_retarder(3)
            add("profile", {"from": at_m + 20, "gradient": between(0.3, 1.2)})
            passed[branch[0]] = own
            return
        split = random.integers(1, len(branch))
        for one in branch[:split]:
            for other in branch[split:]:
                parts_on[one, other] = parts_on[other, one] = len(own["switches"])
        for side in (branch[:split], branch[split:]):
            grow(side, at_m + between(0, 4), next_position, dict(own))

    grow(tracks, between(15, 35), 1, {key: list(listed) for key, listed in rows.items()})
    listed = [
        {"number": track, "aim_point": between(680, 800)} for track in random.permutation(tracks).tolist()
    ]
    shuffled = {key: [own[at] for at in random.permutation(len(own))] for key, own in rows.items()}
    general = {"humping_speed": between(0.8, 2), "aim_point": 700, "snow_from": between(80, 150)}
    return Grown(Hump(format=2, tracks=listed, **general, **shuffled), passed, parts_on)
