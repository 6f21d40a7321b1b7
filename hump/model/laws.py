"""Figures fitted to measured speeds [F]: a hump file's `[fitted]` table, and the origin of each figure."""

from typing import Annotated, Any, Literal, NamedTuple, Self

from pydantic import BeforeValidator, Field, SerializerFunctionWrapHandler, model_serializer, model_validator

from hump.model.assumptions import Assumptions
from hump.model.elements import Retarder, one_line
from hump.model.tables import CATEGORIES, PUBLISHED_LAWS, Category, GammaLaw, ResistanceLaws
from hump.model.value import Value, Within
from hump.text import InputError, Text

Origin = Literal["published", "assumed", "fitted"]
ExitError = Annotated[float, Retarder.limits("exit_error_m_s")]
MAX_SOURCE_LETTERS = 200


class _Partial(Value):
    @model_serializer(mode="wrap")
    def _as_written(self, serialize: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {key: value for key, value in serialize(self).items() if value not in (None, "", {})}


class Law(_Partial):
    """A gamma law of basic resistance, by its mean and its standard deviation. None is the published one."""

    mean_n_kn: Annotated[float, Within(0.1, 20, "n_kn")] | None = None
    sd_n_kn: Annotated[float, Within(0.01, 20, "n_kn")] | None = None


class FittableFigure(NamedTuple):
    """One figure that can be fitted, as it is in effect."""

    key: str  # in the `[fitted]` table
    name: Text
    value: float
    origin: Origin


class Fitted(_Partial):
    """What was fitted to a yard's own measurements. What is left out stays published or assumed."""

    source: Annotated[str, Field(max_length=MAX_SOURCE_LETTERS), BeforeValidator(one_line)] = ""
    bend_factor: Annotated[float, Within(0.1, 5)] | None = None  # on the resistance of switches and curves
    # Records only: the retarders' rows hold the errors, and one that equals its position's is fitted.
    exit_error_1: ExitError | None = None
    exit_error_2: ExitError | None = None
    exit_error_3: ExitError | None = None
    L: Law = Law()
    LS: Law = Law()
    S: Law = Law()
    ST: Law = Law()
    T: Law = Law()

    @model_validator(mode="after")
    def _laws_have_peaks(self) -> Self:
        for category, law in zip(CATEGORIES, self.resistance_laws, strict=True):
            if law.shape < 1:
                reason = Text("laws.sd_over_mean", sd=round(law.sd, 3), mean=round(law.mean, 3))
                raise InputError(reason, (category, "sd_n_kn"))
        return self

    def law(self, category: Category) -> Law:
        return getattr(self, category)

    def exit_error_m_s(self, position: int) -> float | None:
        return getattr(self, f"exit_error_{position}")

    @property
    def resistance_laws(self) -> ResistanceLaws:
        def in_effect(category: Category) -> GammaLaw:
            law, published = self.law(category), PUBLISHED_LAWS.of(category)
            if law == Law():
                return published
            return GammaLaw.with_moments(law.mean_n_kn or published.mean, law.sd_n_kn or published.sd)

        return ResistanceLaws(*map(in_effect, CATEGORIES))

    @property
    def has_resistance(self) -> bool:
        """Whether any law, or the factor on switches and curves, is fitted."""
        return self.bend_factor is not None or self.resistance_laws != PUBLISHED_LAWS

    def without_resistance(self) -> "Fitted":
        """Back at the published laws. The exit errors have no published figure to go back to."""
        errors = self.replace(bend_factor=None, **dict.fromkeys(CATEGORIES, Law()))
        return errors if any(errors.exit_error_m_s(number) is not None for number in (1, 2, 3)) else Fitted()

    def applied_to(self, assumptions: Assumptions) -> Assumptions:
        """With the factor in both coefficients, so that nothing that uses them can miss it."""
        if self.bend_factor is None:
            return assumptions
        keys = ("switch_resistance", "curve_resistance")
        return assumptions.model_copy(
            update={key: self.bend_factor * getattr(assumptions, key) for key in keys}
        )

    def is_error_of(self, retarder: Retarder) -> bool:
        """Whether the retarder's exit error is the fitted one. Once it is edited, it is assumed again."""
        return bool(retarder.position and retarder.exit_error_m_s == self.exit_error_m_s(retarder.position))

    def figures(self, retarders: tuple[Retarder, ...]) -> list[FittableFigure]:
        """The laws and the factor, and the fitted errors that some of these retarders still have."""
        figures = []
        for category, published in zip(CATEGORIES, PUBLISHED_LAWS, strict=True):
            law = self.law(category)
            for key, usual in (("mean_n_kn", published.mean), ("sd_n_kn", published.sd)):
                name = Text(f"laws.{key}", category=Text(f"term.{category}"))
                own = getattr(law, key)
                origin: Origin = "fitted" if own else "published"
                figures.append(FittableFigure(f"{category}.{key}", name, own or round(usual, 2), origin))
        factor, origin = (self.bend_factor, "fitted") if self.bend_factor else (1.0, "assumed")
        figures.append(FittableFigure("bend_factor", Text("laws.bend_factor"), factor, origin))
        errors = {row.position: row.exit_error_m_s for row in retarders if self.is_error_of(row)}
        for number in (1, 2, 3):
            if number in errors:
                name = Text("laws.exit_error", number=number)
                figures.append(FittableFigure(f"exit_error_{number}", name, errors[number], "fitted"))
        return figures
