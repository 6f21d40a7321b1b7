"""Yards for the design's tests."""

from hump.model import Hump, example_hump


def with_gradients(hump, gradients):
    """`gradients` are by the distance where a row starts."""
    rows = [
        row.replace(gradient_permille=gradients.get(row.from_m, row.gradient_permille))
        for row in hump.profile
    ]
    return hump.replace(profile=rows)


def forked():
    """Two fans with unlike retarders and curves, gradients of their own, and a rounded crest."""
    small = example_hump("small")
    switch, (first, second, third) = small.switches[0], small.retarders
    profile = [(-200, -10, None, None), (6, 40, 350, None), (36, 12, 300, None), (66, 9, None, None)]
    profile += [(112, 8, None, [1, 2]), (100, 10, None, [3]), (138, 1.5, None, [1, 2]), (136, 1.2, None, [3])]
    profile += [(275, 0.6, None, None)]
    return Hump(
        humping_speed=1.4,
        aim_point=560,
        snow_from=138,
        tracks=[{"number": number} for number in (1, 2, 3)],
        profile=[dict(zip(("from", "gradient", "radius", "tracks"), row, strict=True)) for row in profile],
        switches=[switch, small.switches[3].replace(tracks=[1, 2])],
        curves=[{"from": 190, "length": 40, "angle": 14, "tracks": [2]}],
        retarders=[
            first.replace(position=1),
            second.replace(position=2, tracks=[1, 2]),
            second.replace(position=2, from_m=112, tracks=[3]),
            *(third.replace(position=3, from_m=256 - 4 * track, tracks=[track]) for track in (1, 2, 3)),
        ],
    )
