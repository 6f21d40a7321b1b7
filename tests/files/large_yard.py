"""Yards near the limits, whose figures do not compress."""

import random

from hump.model.generated_yards import QuickStart, quick_start


def large_yard(gradients_a_track=27):
    draws = random.Random(1)
    yard = quick_start(QuickStart(tracks=64))
    own = [
        {"from": 340 + 9 * step + draws.random(), "gradient": draws.random(), "tracks": [track]}
        for track in yard.track_numbers
        for step in range(gradients_a_track)
    ]
    return yard.replace(profile=[*yard.profile, *own])
