"""Dwell times measured at a real station."""

from typing import Annotated

from pydantic import Field

from hump.model.value import Check, Value, Within

DWELL_MIN = Within(0, 100_000, "min")
MAX_OBSERVED = 100_000


class _Listed(Check):
    def __call__(self, value: object) -> object:
        return value.tolist() if hasattr(value, "tolist") else value  # an array or a pandas column


Minutes = Annotated[tuple[Annotated[float, DWELL_MIN], ...], Field(max_length=MAX_OBSERVED), _Listed()]


class Observed(Value):
    receiving: Minutes = ()
    accumulation: Minutes = ()
    departure: Minutes = ()
    transit: Minutes = ()
