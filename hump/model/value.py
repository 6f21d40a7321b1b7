"""The base of every validated value, and the checks that its fields share."""

import math
import re
from dataclasses import dataclass
from typing import Any, Self, get_args

from pydantic import BaseModel, ConfigDict, GetCoreSchemaHandler, ValidationError
from pydantic_core import CoreSchema, ErrorDetails, core_schema

from hump.text import InputError, Label, Text, not_allowed, not_one_of, quoted, wrong_type

_SPACED = re.compile(r"[-+]?\d{1,3}(\s\d{3})+([.,]\d*)?")
_WITH_COMMAS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+")
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}\.\d{3}")


def read_number(value: object) -> float:
    """A finite number from a number or from text, where `1,5` means 1.5 and `1 500` means 1500."""
    try:
        if isinstance(value, bool):
            raise TypeError
        if isinstance(value, str):
            if "_" in value:
                raise ValueError
            text = value.strip().replace(",", ".").replace("−", "-")
            result = float("".join(text.split()) if _SPACED.fullmatch(text) else text)
        else:
            result = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError, OverflowError):
        raise InputError(Text("input.not_number", value=quoted(value))) from None
    if not math.isfinite(result):
        raise InputError(Text("input.not_finite", value=quoted(value)))
    return result


def _ungrouped(value: object) -> object:
    """In a whole number a comma before three digits groups them. A point there could mean either."""
    text = value.strip() if isinstance(value, str) else ""
    if _AMBIGUOUS.fullmatch(text):
        readings = {"small": float(text), "large": int(text.replace(".", ""))}
        raise InputError(Text("input.ambiguous_whole", value=text, **readings))
    return text.replace(",", "") if _WITH_COMMAS.fullmatch(text) else value


def check_type(value: object, kind: type, name: str, needed: Label = "") -> None:
    """Refuse an argument of the public API that is of another type, before it fails far from its cause."""
    if not isinstance(value, kind):
        raise wrong_type(value, needed or kind.__name__, name)


class Check:
    """Field metadata that validates by calling itself."""

    def __call__(self, value: object) -> object:
        raise NotImplementedError

    def __get_pydantic_core_schema__(self, source: type, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_before_validator_function(self, handler(source))


@dataclass(frozen=True)
class Within(Check):
    """A number from `low` to `high`, both allowed. `unit` names an entry of the unit catalogue."""

    low: float
    high: float
    unit: str = ""
    whole: bool = False

    def __call__(self, value: object) -> Any:
        written = _ungrouped(value) if self.whole else value
        try:
            result = read_number(written)
        except InputError:
            result = math.nan
        if self.low <= result <= self.high and not (self.whole and result % 1):
            return int(result) if self.whole else result + 0.0  # -0.0 becomes 0.0
        raise InputError(self.reason(not_allowed(value)))

    def reason(self, fault: Text) -> Text:
        """What is wrong, and then what is allowed."""
        unit = Text("unit.spaced", unit=Text(f"unit.{self.unit}")) if self.unit else ""
        key = "input.whole_range" if self.whole else "input.range"
        return Text(key, fault=fault, low=self.low, high=self.high, unit=unit)


class Value(BaseModel):
    """Frozen, hashable and checked. Whatever is wrong with its fields is raised as one `InputError`."""

    model_config = ConfigDict(
        frozen=True, extra="forbid", allow_inf_nan=False, populate_by_name=True, defer_build=True
    )

    __slots__ = ("_hash",)  # no copy or pickle takes a slot along, and the hash would be wrong there

    def __init__(self, /, *unnamed: object, **fields: object) -> None:
        if unnamed:
            raise InputError(Text("input.unnamed", kind=type(self).__name__, allowed=_keys(type(self))))
        try:
            super().__init__(**fields)
        except ValidationError as error:
            # A misspelt key is also a missing one; naming the misspelling helps more.
            first = min(error.errors(), key=lambda problem: problem["type"] != "extra_forbidden")
            raise _explained(type(self), first) from None

    def __hash__(self) -> int:
        """Worked out once, since every cache asks for it and a yard has hundreds of rows."""
        if not hasattr(self, "_hash"):
            fields = tuple(getattr(self, name) for name in type(self).model_fields)
            object.__setattr__(self, "_hash", hash(fields))
        return self._hash  # type: ignore[attr-defined]

    def replace(self, **changes: object) -> Self:
        """A copy with some fields changed, checked like a new value.

        Parameters
        ----------
        **changes
            The new fields, by name.

        Returns
        -------
        Self

        Examples
        --------
        >>> hump.Cut(category="L").replace(wagons=2) == hump.Cut(category="L", wagons=2)
        True
        """
        fields = type(self).model_fields
        kept = {name: getattr(self, name) for name, info in fields.items() if info.alias not in changes}
        return type(self)(**kept | changes)

    def to_dict(self) -> dict[str, Any]:
        """Plain data under the keys of the file formats; the constructor takes it back."""
        return self.model_dump(mode="json", by_alias=True)

    @classmethod
    def limits(cls, field: str) -> Within:
        """The range that a numeric field allows."""
        info = cls.model_fields[field]
        optional = [mark for option in get_args(info.annotation) for mark in get_args(option)]
        return next(mark for mark in [*info.metadata, *optional] if isinstance(mark, Within))


def _keys(model: type[Value]) -> list[str]:
    return [info.alias or name for name, info in model.model_fields.items()]


def _explained(model: type[Value], problem: ErrorDetails) -> InputError:
    where, kind, context = tuple(problem["loc"]), problem["type"], problem.get("ctx", {})
    if isinstance(cause := context.get("error"), InputError):
        return InputError(cause.reason, where + cause.where)
    value = quoted(problem["input"])
    if kind == "extra_forbidden":
        return InputError(Text("input.unknown_key", allowed=_keys(model)), where)
    if kind == "missing":
        return InputError(Text("input.missing"), where)
    if kind == "literal_error":
        allowed = context["expected"].replace(" or ", ", ").replace("'", "")
        return not_one_of(value, allowed.split(", "), *where)
    if kind in ("too_long", "string_too_long"):
        return InputError(Text("input.too_long", limit=context["max_length"]), where)
    if kind in ("too_short", "string_too_short"):
        return InputError(Text("input.too_short", limit=context["min_length"]), where)
    expected = {"string": "text", "tuple": "list", "list": "list", "model": "table", "dict": "table"}
    return InputError(Text(f"input.not_{expected.get(kind.split('_')[0], 'valid')}", value=value), where)
