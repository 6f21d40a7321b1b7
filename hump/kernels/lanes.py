"""A numba type for LANES float32 values, one per replica, held in the processor's vector registers.

Arithmetic and comparisons work lane by lane, and a plain number stands for itself in every lane. Left to
vectorise ordinary loops, the compiler cannot prove that rows do not overlap, and falls back to scalar code.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

LANES = 64
Lanes = Any  # for annotations
intrinsic: Callable[[Any], Any] = extending.intrinsic  # untyped: callers leave out the first argument
_FLOATS, _BITS = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(ir.IntType(1), LANES)


class _VectorType(types.Type):
    pass


_lanes, _mask = _VectorType("lanes"), _VectorType("mask")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, _FLOATS if kind == _lanes else _BITS)


def _vectors(context: Any, builder: Any, signature: Any, values: Any) -> list[Any]:
    """The arguments, with each plain number spread over the lanes."""
    vectors = []
    for kind, value in zip(signature.args, values, strict=True):
        if not isinstance(kind, _VectorType):
            number = context.cast(builder, value, kind, types.float32)
            first = builder.insert_element(_FLOATS(None), number, ir.IntType(32)(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
        vectors.append(value)
    return vectors


def _operator(symbol: Any, result: _VectorType, emit: Callable[..., Any]) -> None:
    def typer(left: Any, right: Any) -> Any:
        return result if isinstance(left, _VectorType) or isinstance(right, _VectorType) else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature, values))

    type_callable(symbol)(lambda _: typer)
    for pair in ((_VectorType, _VectorType), (_VectorType, types.Number), (types.Number, _VectorType)):
        lower_builtin(symbol, *pair)(lower)


def _arithmetic(instruction: str) -> Callable[..., Any]:
    return lambda builder, left, right: getattr(builder, instruction)(left, right, flags=("contract",))


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, left, right: builder.fcmp_ordered(sign, left, right)


for _name, _instruction in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    _operator(getattr(operator, _name), _lanes, _arithmetic(_instruction))
    _operator(getattr(operator, f"i{_name}"), _lanes, _arithmetic(_instruction))
for _name, _sign in (("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">="), ("ne", "!=")):
    _operator(getattr(operator, _name), _mask, _comparison(_sign))
_operator(operator.and_, _mask, lambda builder, left, right: builder.and_(left, right))
_operator(operator.xor, _mask, lambda builder, left, right: builder.xor(left, right))


def _lowered(emit: Callable[..., Any]) -> Callable[..., Any]:
    return lambda context, builder, *call: emit(builder, *_vectors(context, builder, *call))


def _llvm(name: str, result: Any = _FLOATS, flags: tuple[str, ...] = ()) -> Callable[..., Any]:
    def emit(builder: Any, *values: Any) -> Any:
        signature = ir.FunctionType(result, [value.type for value in values])
        function = cgutils.get_or_insert_function(builder.module, signature, f"llvm.{name}.v{LANES}f32")
        return builder.call(function, values, fastmath=flags)

    return emit


@intrinsic
def broadcast(_: Any, number: Any) -> Any:
    return _lanes(number), _lowered(lambda builder, vector: vector)


@intrinsic
def where(_: Any, mask: Any, yes: Any, no: Any) -> Any:
    return _lanes(mask, yes, no), _lowered(lambda builder, *values: builder.select(*values))


@intrinsic
def minimum(_: Any, left: Any, right: Any) -> Any:
    return _lanes(left, right), _lowered(lambda b, x, y: b.select(b.fcmp_ordered("<", x, y), x, y))


@intrinsic
def maximum(_: Any, left: Any, right: Any) -> Any:
    return _lanes(left, right), _lowered(lambda b, x, y: b.select(b.fcmp_ordered(">", x, y), x, y))


@intrinsic
def sqrt(_: Any, value: Any) -> Any:
    return _lanes(value), _lowered(_llvm("sqrt"))


@intrinsic
def copysign(_: Any, size: Any, sign: Any) -> Any:
    return _lanes(size, sign), _lowered(_llvm("copysign"))


type_callable(abs)(lambda _: lambda value: _lanes if value == _lanes else None)
lower_builtin(abs, _VectorType)(_lowered(_llvm("fabs")))


@intrinsic
def total(_: Any, value: Any) -> Any:
    add = _llvm("vector.reduce.fadd", ir.FloatType(), ("reassoc",))
    return types.float32(value), _lowered(lambda builder, vector: add(builder, ir.FloatType()(0), vector))


@intrinsic
def any_lane(_: Any, mask: Any) -> Any:
    """Whether the mask holds in any lane."""
    bits = ir.IntType(LANES)
    return types.boolean(mask), _lowered(lambda b, m: b.icmp_unsigned("!=", b.bitcast(m, bits), bits(0)))


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array_type, index_type = signature.args[:2]
    if isinstance(index_type, types.BaseTuple):
        given = zip(cgutils.unpack_tuple(builder, values[1]), signature.args[1].types, strict=True)
    else:
        given = zip([values[1]], [index_type], strict=True)
    index = [context.cast(builder, value, kind, types.intp) for value, kind in given]
    index += [context.get_constant(types.intp, 0)] * (array_type.ndim - len(index))
    array = context.make_array(array_type)(context, builder, values[0])
    return builder.bitcast(
        cgutils.get_item_pointer(context, builder, array_type, array, index), _FLOATS.as_pointer()
    )


def _holds_lanes(array: Any) -> bool:
    return isinstance(array, types.Array) and array.dtype == types.float32 and array.layout == "C"


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """LANES values along the last axis from `index` on, unchecked. A last index of 0 may be left out."""

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return (_lanes(array, index), lower) if _holds_lanes(array) else None


@intrinsic
def store(_: Any, array: Any, index: Any, value: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.function.attributes.alignstack = 64  # or spilled vectors straddle cache lines
        builder.function.attributes.add("nounwind")  # llvmlite writes the alignment only beside a named one
        builder.store(values[2], _address(context, builder, signature, values), align=4)

    return (types.void(array, index, _lanes), lower) if _holds_lanes(array) and value == _lanes else None
