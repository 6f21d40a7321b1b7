"""Published figures: from the papers [P] and from the design norms [N]."""

from typing import Literal, NamedTuple

WagonType = Literal["gondola", "covered", "flat", "tank", "hopper", "refrigerated", "other"]
Category = Literal["L", "LS", "S", "ST", "T"]
Runner = Literal["very_bad", "bad", "good", "very_good"]

GRAVITY_M_S2 = 9.81
AXLES_PER_WAGON = 4  # the usual number, for which masses and lengths are tabled
AXLE_COUNTS = (2, 4, 6, 8)
ROTATING_MASS_T_PER_AXLE = 0.42  # [N]
AIR_COEFFICIENT = 17.8  # [N] in w_air = 17.8 Σ Cx S v² / ((273 + °C) Q)
ZERO_CELSIUS_K = 273.0
AIR_ANGLES_DEG = (0.0, 10.0, 20.0, 30.0, 50.0, 70.0, 90.0)


class Shape(NamedTuple):
    area_m2: float
    cx_leading: tuple[float, ...]  # at AIR_ANGLES_DEG


SHAPES: dict[str, Shape] = {  # [N]
    "gondola": Shape(8.5, (1.36, 1.68, 1.83, 1.76, 1.11, 0.43, 0.10)),
    "covered": Shape(9.7, (1.12, 1.46, 1.64, 1.58, 0.92, 0.29, 0.10)),
    "flat": Shape(4.1, (1.51, 2.02, 2.30, 2.23, 1.30, 0.40, 0.10)),
    "tank": Shape(9.8, (0.59, 0.82, 0.96, 0.96, 0.59, 0.19, 0.05)),
    "hopper": Shape(9.9, (0.92, 1.18, 1.38, 1.46, 1.21, 0.68, 0.25)),
}
SHAPES |= {"refrigerated": SHAPES["covered"], "other": SHAPES["gondola"]}  # [A]


class WeightClass(NamedTuple):
    """Gross mass on four axles: over `over_t`, and up to `to_t`."""

    over_t: float
    to_t: float


CATEGORIES: dict[Category, WeightClass] = {  # [P]
    "L": WeightClass(0.0, 28.0),
    "LS": WeightClass(28.0, 44.0),
    "S": WeightClass(44.0, 60.0),
    "ST": WeightClass(60.0, 72.0),
    "T": WeightClass(72.0, float("inf")),
}


class GammaLaw(NamedTuple):
    shape: float
    rate: float

    @classmethod
    def with_moments(cls, mean: float, sd: float) -> "GammaLaw":
        return cls((mean / sd) ** 2, mean / sd**2)

    @property
    def mean(self) -> float:
        return self.shape / self.rate

    @property
    def sd(self) -> float:
        return self.shape**0.5 / self.rate


class ResistanceLaws(NamedTuple):
    """A wagon's basic resistance in N/kN, by weight category."""

    L: GammaLaw
    LS: GammaLaw
    S: GammaLaw
    ST: GammaLaw
    T: GammaLaw

    def of(self, category: Category) -> GammaLaw:
        return getattr(self, category)


PUBLISHED_LAWS = ResistanceLaws(  # [P]
    L=GammaLaw(6.76, 3.86),
    LS=GammaLaw(6.82, 4.43),
    S=GammaLaw(7.57, 5.45),
    ST=GammaLaw(11.00, 8.80),
    T=GammaLaw(12.46, 10.13),
)


def category_of(mass_t: float, axles: int = AXLES_PER_WAGON) -> Category:
    on_four_t = round(mass_t * AXLES_PER_WAGON / axles, 9)
    return next(name for name, weight in CATEGORIES.items() if on_four_t <= weight.to_t)


class RetarderPreset(NamedTuple):
    """One retarder of a position."""

    power_m: float
    max_entry_speed_m_s: float


RETARDER_PRESETS = {  # [N] catalogue values as quoted in textbooks
    "VZPG-3": RetarderPreset(1.0, 8.0),
    "VZPG-5": RetarderPreset(1.3, 8.0),
    "KZ-3": RetarderPreset(1.0, 8.5),
    "KZ-5": RetarderPreset(1.4, 8.5),
    "NK-114": RetarderPreset(1.4, 8.0),
    "VZP-3": RetarderPreset(0.8, 8.5),
    "VZP-5": RetarderPreset(1.4, 8.5),
    "ZVU-5": RetarderPreset(1.4, 8.5),
    "KZPU-3": RetarderPreset(0.8, 8.5),
    "KZPU-5": RetarderPreset(1.3, 8.5),
    "RZ-5": RetarderPreset(1.0, 6.5),
    "RNZ-2M": RetarderPreset(0.45, 6.0),
    "PNZ-1": RetarderPreset(0.26, 6.0),
}
