"""Generated humps, cuts and weather."""

import numpy as np

from hump.model import Hump, Wagon, Weather
from hump.model.tables import CATEGORIES, SHAPES


def generated_hump(random):
    """Either layout, with positions near enough for a cut of a few wagons to be in two."""
    between = random.uniform
    first_m = between(15, 35)
    position_1_m, switch_1_m = (first_m, first_m + 36) if random.random() < 0.5 else (first_m + 25, first_m)
    position_2_m = first_m + between(65, 110)
    position_3_m = position_2_m + between(90, 200)
    starts_m = [
        -300,
        between(-80, -30),
        between(-12, -2),
        0,
        between(5, 12),
        between(30, 45),
        between(60, 90),
        position_2_m + 30,
        position_3_m + 25,
    ]
    gradients = [
        0,
        between(-16, -8),
        0,
        between(15, 30),
        between(35, 50),
        between(12, 25),
        between(7, 12),
        between(1, 2.5),
        between(0.3, 1.2),
    ]
    return Hump(
        humping_speed=between(0.8, 2.2),
        aim_point=position_3_m + between(300, 450),
        snow_from=position_2_m + between(20, 40),
        profile=[{"from": m, "gradient": gradient} for m, gradient in zip(starts_m, gradients, strict=True)],
        switches=[
            {
                "from": m,
                "length": 17.5,
                "angle": between(4, 7),
                "section_from": m - 6,
                "section_length": 11.4,
                "throw_time": 1,
            }
            for m in (switch_1_m, position_2_m + 37, position_2_m + 61)
        ],
        curves=[{"from": position_2_m - 20, "length": between(8, 18), "angle": between(2, 15)}],
        retarders=[
            {
                "from": m,
                "length": between(12, 26),
                "units": 2,
                "power": between(*power_m),
                "max_entry_speed": between(5.5, 8),
                "release_time": 1.2,
                "exit_error": between(0, 0.2),
            }
            for m, power_m in (
                (position_1_m, (0.5, 1.6)),
                (position_2_m, (1.2, 2.8)),
                (position_3_m, (0.6, 1.5)),
            )
        ],
    )


def generated_consist(random, most=14):
    return tuple(
        Wagon(
            type=str(random.choice(list(SHAPES)[:5])),
            category=str(random.choice(list(CATEGORIES))),
            length_m=random.uniform(12, 19) if random.random() < 0.3 else None,
        )
        for _ in range(random.choice([1, 1, 2, 3, 5, 8, most]))
    )


def generated_weather(random):
    return Weather(
        wind_m_s=random.choice([0, random.uniform(0, 12)]),
        wind_angle_deg=random.choice([0, 180, random.uniform(0, 360), random.uniform(0, 360)]),
        temperature_c=random.uniform(-30, 35),
        snow_n_kn=random.choice([0, random.uniform(0, 0.6)]),
    )


def generated_case(seed):
    random = np.random.default_rng(seed)
    return generated_hump(random), generated_consist(random), generated_weather(random), random
