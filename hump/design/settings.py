"""The limits and conditions of a design, each with its origin. It loads without the kernels."""

from typing import Annotated, Literal, get_args

from pydantic import field_validator

from hump.model import Hump, Scenario, Weather
from hump.model.hump import MAX_ROWS, hump_or_default
from hump.model.scenario import Replicas, Seed
from hump.model.train import MAX_TRAIN_WAGONS
from hump.model.value import Value, Within
from hump.text import Text, retold

MINUTES_A_DAY = 1440

Wind = Annotated[float, Weather.limits("wind_m_s")]
WindAngle = Annotated[float, Weather.limits("wind_angle_deg")]
Temperature = Annotated[float, Weather.limits("temperature_c")]
Gradient = Annotated[float, Within(-100, 100, "permille")]
Minutes = Annotated[float, Within(0, 120, "min")]

CheckName = Literal[
    "height",
    "entry_1",
    "entry_2",
    "entry_3",
    "stop",
    "entry_2_one_out",
    "entry_3_one_out",
    "stop_one_out",
    "steepest",
    "under_positions",
    "switching_area",
    "crest",
    "counter_slope",
    "margin",
]
CHECKS: tuple[CheckName, ...] = get_args(CheckName)
ONE_OUT = tuple(name for name in CHECKS if name.endswith("_one_out"))
USUALLY_BINDING = tuple(name for name in CHECKS if name not in (*ONE_OUT, "margin"))


class DesignSettings(Value):
    """The weather without a prefix is the adverse one."""

    temperature_c: Temperature = -15.0
    wind_m_s: Wind = 3.0
    wind_angle_deg: WindAngle = 0.0
    snow_n_kn: Annotated[float, Weather.limits("snow_n_kn")] = 0.2
    favourable_temperature_c: Temperature = 25.0
    favourable_wind_m_s: Wind = 3.0
    favourable_wind_angle_deg: WindAngle = 180.0

    design_point_m: Annotated[float, Within(0, 500, "m")] = 50.0
    estimate_factor: Annotated[float, Within(1, 3)] = 1.75
    steepest_permille: Gradient = 50.0
    under_positions_permille: Gradient = 7.0
    switching_area_permille: Gradient = 2.0
    switching_area_from_m: Annotated[float, Within(0, 500, "m")] = 5.0
    crest_permille: Annotated[float, Within(0, 200, "permille")] = 55.0
    counter_slope_permille: Annotated[float, Within(0, 100, "permille")] = 0.0
    least_margin_s: Annotated[float, Within(0, 30, "s")] = 0.0

    train_wagons: Annotated[int, Within(1, MAX_TRAIN_WAGONS, whole=True)] = 50
    breaks_min: Annotated[float, Within(0, MINUTES_A_DAY, "min")] = 90.0
    approach_min: Minutes = 4.0
    pushing_min: Minutes = 3.0
    trimming_min: Minutes = 3.0

    replicas: Replicas = 598
    seed: Seed = 1

    @property
    def adverse(self) -> Weather:
        return Weather(**{name: getattr(self, name) for name in Weather.model_fields})

    @property
    def favourable(self) -> Weather:
        names = [name for name in Weather.model_fields if name != "snow_n_kn"]
        return Weather(**{name: getattr(self, f"favourable_{name}") for name in names})


_FIELDS = list(DesignSettings.model_fields)
SECTIONS = {
    "weather": _FIELDS[: _FIELDS.index("design_point_m")],
    "limits": _FIELDS[_FIELDS.index("design_point_m") : _FIELDS.index("train_wagons")],
    "capacity": _FIELDS[_FIELDS.index("train_wagons") : _FIELDS.index("replicas")],
    "series": _FIELDS[_FIELDS.index("replicas") :],
}
_FROM_THE_NORMS = set(SECTIONS["limits"]) - {"least_margin_s"}
LIMIT_SETTINGS = {  # of the checks whose limit is a setting
    **{name: f"{name}_permille" for name in CHECKS if f"{name}_permille" in _FIELDS},
    "margin": "least_margin_s",
}
_UNIT_ENDINGS = ("_m_s", "_n_kn", "_permille", "_deg", "_min", "_c", "_m", "_s")


def setting_label(field: str) -> Text:
    label, unit = Text(f"design_setting.{field}"), DesignSettings.limits(field).unit
    return Text("page.with_unit", label=label, unit=Text(f"unit.{unit}")) if unit else label


def origin(settings: DesignSettings, field: str) -> Text:
    """Where a setting's value comes from."""
    if getattr(settings, field) != DesignSettings.model_fields[field].default:
        return Text("design.origin_yours")
    return Text("design.origin_norms" if field in _FROM_THE_NORMS else "design.origin_assumed")


def flag_of(field: str) -> str:
    """A setting's name on the command line, which has no unit."""
    ending = next((ending for ending in _UNIT_ENDINGS if field.endswith(ending)), "")
    return "--" + field.removesuffix(ending).replace("_", "-")


def flags_of(settings: DesignSettings) -> list[str]:
    """The words of a command that give these settings."""
    changed = settings.model_dump(exclude_defaults=True)
    return [word for field, value in changed.items() for word in (flag_of(field), str(value))]


JUDGING_TRAINS, JUDGING_CUTS = 10, 10


def trains_or_none(trains: object) -> int:
    """With fewer than five, an interval over the trains says next to nothing."""
    with retold("optimise.or_no_trains"):
        return 0 if str(trains).strip() == "0" else Within(5, 200, whole=True)(trains)


class SearchSettings(Value):
    """What the optimiser may change and must keep, and the trains that judge its result."""

    pinned_rows: tuple[Annotated[int, Within(1, MAX_ROWS, whole=True)], ...] = ()  # of the profile, from 1
    max_earthwork_m: Annotated[float, Within(0, 20, "m")] | None = None
    one_out: bool = False
    waive: tuple[CheckName, ...] = ()
    trains: int = JUDGING_TRAINS  # 0 leaves the result unjudged
    cuts: Annotated[int, Within(2, 60, whole=True)] = JUDGING_CUTS
    trial_speed_m_s: Annotated[float, Hump.limits("humping_speed_m_s")] | None = None  # or the hump's own

    @field_validator("trains", mode="before")
    @classmethod
    def _none_or_enough(cls, trains: object) -> object:
        return trains_or_none(trains)

    @property
    def flags(self) -> list[str]:
        """The words of `hump optimise` that give these."""
        numbers = {"--max-earthwork": self.max_earthwork_m, "--trial-speed": self.trial_speed_m_s}
        given: dict[str, tuple[object, ...]] = {"--pin": self.pinned_rows, "--waive": self.waive}
        given |= {flag: (number,) for flag, number in numbers.items() if number is not None}
        words = [str(word) for flag, values in given.items() if values for word in (flag, *values)]
        return [*words, *["--one-out"] * self.one_out, "--trains", str(self.trains), "--cuts", str(self.cuts)]

    @property
    def binding(self) -> list[CheckName]:
        """The checks that a profile must pass."""
        names = (*USUALLY_BINDING, *ONE_OUT) if self.one_out else USUALLY_BINDING
        return [name for name in names if name not in self.waive]


def hump_and_settings(
    given: Hump | Scenario | None, settings: dict[str, float]
) -> tuple[Hump, DesignSettings]:
    """The arguments of a public function. A scenario lends its hump, replicas and seed."""
    if isinstance(given, Scenario):
        return given.hump, DesignSettings(replicas=given.replicas, seed=given.seed).replace(**settings)
    return hump_or_default(given), DesignSettings().replace(**settings)
