"""Trains that bring their own commands, so that nothing is planned."""

import random

import hump
from hump import Mode, Train, TrainWagon


def commanded(*cuts):
    """Each is (track, wagons, mass, resistance, V1, V2, V3)."""
    return Train(
        wagons=tuple(
            TrainWagon(track=track, mass_t=mass_t, resistance_n_kn=resistance, mode=Mode(v1=v1, v2=v2, v3=v3))
            for track, wagons, mass_t, resistance, v1, v2, v3 in cuts
            for _ in range(wagons)
        )
    )


def careless(yard, seed, cuts, *, tracks=4, longest=3, known=True):
    """Random wagons under random commands, on a few tracks: all that can go wrong does."""
    draws = random.Random(seed)
    used = draws.sample(yard.track_numbers, min(tracks, yard.tracks))
    wagons = []
    for _ in range(cuts):
        track = draws.choice(used)
        speeds = {1: draws.uniform(2.5, 6.5), 2: draws.uniform(2, 5.5), 3: draws.uniform(0.8, 2.5)}
        mode = Mode(**{f"v{number}": round(speeds[number], 2) for number in yard.route(track).positions})
        wagons += [
            TrainWagon(
                track=track,
                type=draws.choice(["gondola", "tank", "flat", "covered"]),
                mass_t=round(draws.uniform(23, 90)),
                resistance_n_kn=round(draws.uniform(0.6, 3.5), 2) if known else None,
                mode=mode,
            )
            for _ in range(draws.randint(1, longest))
        ]
    return Train(wagons=tuple(wagons))


def nominal(trains, scenario=None, **settings):
    return hump.simulate_humping(trains, scenario, nominal=True, **settings).replay()
