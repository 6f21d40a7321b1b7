"""Logs of speeds from known laws, rolled by the plain solver on draws that NumPy makes.

`python -m tests.reference.logs` writes the log that ships with the package.
"""

import csv
import io
from functools import lru_cache
from pathlib import Path

import numpy as np

from hump.files.speed_log.log_file import EXAMPLE_NAME, GENERATED
from hump.model import Wagon, Weather, example_hump
from hump.physics.plain_solver import Replica, Solver

LAWS = {"L": (2.3, 0.8), "LS": (1.8, 0.6), "S": (1.4, 0.5), "ST": (1.1, 0.4), "T": (0.9, 0.3)}
BEND_FACTOR = 1.25
EXIT_ERRORS_M_S = (0.22, 0.18, 0.12)
MASSES_T = {"L": (22, 28), "LS": (29, 44), "S": (45, 60), "ST": (61, 72), "T": (73, 90)}
TYPES = ("gondola", "covered", "tank", "hopper", "flat")
POINTS_M = (400, 470)
CALM = [Weather()]
BREEZES = [
    Weather(),
    Weather(wind_m_s=4, wind_angle_deg=30, temperature_c=-5),
    Weather(wind_m_s=3, wind_angle_deg=160),
]


def gamma(random, mean, sd, count):
    return random.gamma((mean / sd) ** 2, sd**2 / mean, count)


def two_kinds(random, mean, sd, count):
    """Good and bad runners, with the same mean and sd together."""
    return mean + sd * (
        0.95 * random.choice([-1, 1], count) + (1 - 0.95**2) ** 0.5 * random.normal(size=count)
    )


def generated_rows(
    yard,
    cuts,
    seed,
    *,
    draw=gamma,
    weathers=CALM,
    categories=tuple(LAWS),
    commands_m_s=((4.2, 3.8, 1.3), (6.2, 5.4, 2.8)),
    gaps=0.1,
    error_m_s=0.05,
    wagons=(1, 1, 1, 1, 2, 3),
):
    """The commands are spread widely, so that some cuts are not controlled and many stop."""
    random = np.random.default_rng(seed)

    @lru_cache(None)
    def solver_for(track, kind, count, weather):
        return Solver(yard.route(track, 480), (Wagon(type=kind),) * count, weather, POINTS_M, step_m=4)

    for _ in range(cuts):
        track, kind, category, count = (
            random.choice(options).item() for options in (yard.track_numbers, TYPES, categories, wagons)
        )
        weather, mass_t = (
            weathers[random.integers(len(weathers))],
            round(random.uniform(*MASSES_T[category]), 1),
        )
        solver = solver_for(track if yard.format > 1 else 1, kind, count, weather)
        replica = Replica(
            mass_t=np.full(count, mass_t),
            resistance_n_kn=draw(random, *LAWS[category], count),
            bend=BEND_FACTOR * random.gamma(8, 1 / 8, (count, len(solver.bends))),
            braking=random.normal(1, 0.05, 3),
            air=np.array(random.normal(1, 0.1)),
            exit_error_m_s=random.normal(0, EXIT_ERRORS_M_S),
        )
        mode_m_s = random.uniform(*commands_m_s).round(1)
        rolled = solver.roll(replica, mode_m_s)
        row = {"track": track, "type": kind, "wagons": count, "mass_t": mass_t}
        places_m = {}
        for number in (1, 2, 3):
            retarder = solver.route.positions.get(number)
            row[f"v{number}"] = mode_m_s[number - 1].item() if retarder else ""
            places_m |= {
                f"entry_{number}": retarder and retarder.from_m,
                f"exit_{number}": solver.exit_m.get(number),
            }
        for column, at_m in (places_m | {f"speed_at_{at_m}": at_m for at_m in POINTS_M}).items():
            if at_m is None or random.random() < gaps:
                row[column] = ""
            else:
                true_m_s = rolled.speed_at(at_m)
                row[column] = (
                    max(round(float(random.normal(true_m_s, error_m_s)), 2), 0.01) if true_m_s else 0
                )
        if len(weathers) > 1:
            row |= {
                "wind": weather.wind_m_s,
                "wind_angle": weather.wind_angle_deg,
                "temperature": weather.temperature_c,
            }
        yield row


def as_csv(rows):
    rows, text = list(rows), io.StringIO()
    writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def true_figures():
    means, sds = zip(*LAWS.values(), strict=True)
    return np.array([*means, *sds, BEND_FACTOR, *EXIT_ERRORS_M_S])


def figures_of(result):
    """[figure, value or low or high], in the order of `true_figures`."""
    means, sds = zip(*((law.mean_n_kn, law.sd_n_kn) for law in result.laws), strict=True)
    return np.array([*means, *sds, result.bend_factor, *result.exit_error_m_s])


def shipped_log():
    title = (
        f"{GENERATED}: rolled on the reference hump from known laws. Delete this line in a log of your own."
    )
    return f'"{title}"\n' + as_csv(generated_rows(example_hump(), 1000, seed=1, weathers=BREEZES))


if __name__ == "__main__":
    (Path(__file__).parents[2] / "hump" / "data" / EXAMPLE_NAME).write_text(shipped_log(), encoding="utf-8")
