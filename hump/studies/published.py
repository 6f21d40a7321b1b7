"""What the papers printed [P], and how to cite them."""

from hump.studies.plans import Term

ROLLING_PAPER = (
    "Д. М. Козаченко, М. І. Березовий, О. І. Таранець, «Моделювання роботи сортувальної гірки в умовах "
    "невизначеності параметрів відчепів та характеристик навколишнього середовища»"
)
INTERVALS_PAPER = (
    "«Дослідження впливу параметрів відчепів та умов їх скочування на величину інтервалів на розділових "
    "стрілках»"
)
TRAIN_PAPER = (
    'A. Dorosh, "Optimization of cuts braking modes on the gravity hump", '
    "Транспортні системи та технології перевезень 22, 2021"
)
PAPERS = {
    "speed-scatter": ROLLING_PAPER,
    "five-zones": ROLLING_PAPER,
    "intervals": INTERVALS_PAPER,
    "retarder-intervals": TRAIN_PAPER,
}

SCATTER_DISTANCES_M: tuple[float, ...] = (23.42, 174.15, 324.88)
SCATTER_M_S: dict[Term, float] = {
    (): 0.090,
    (0,): -0.028,
    (1,): -0.033,
    (2,): 0.074,
    (0, 1): 0.013,
    (0, 2): -0.023,
    (1, 2): -0.033,
    (0, 0): -0.007,
    (1, 1): 0.018,
    (2, 2): 0.011,
    (0, 1, 2): 0.013,
}

INTERVAL_S: dict[Term, float] = {
    (): 6.98,  # the scan reads 16.98, which the paper's own graphs of 4 to 16 s rule out
    (0,): 2.38,
    (1,): 0.32,
    (2,): 0.24,
    (3,): 0.11,
    (4,): -0.32,
    (0, 1): 0.14,
    (3, 4): -0.35,
}

TRAIN_HUMPING_SPEED_M_S = 1.7
# Optimised on switches only, and with retarders too. The paper gives the last share as 6 to 8 %.
TRAIN_INDICATORS = {
    "smallest_on_retarders_s": (-2.28, 3.29),
    "largest_on_retarders_s": (15.55, 16.48),
    "smallest_on_switches_s": (6.40, 5.12),
    "largest_on_switches_s": (9.58, 15.73),
    "mean_s": (7.92, 7.85),
    "share_under_3_5_s": (0.035, 0.001),
    "share_on_position_2_under_1_2_s": (0.07, 0.0),
}
