"""Eight doubles as one value, which LLVM maps to the processor's vector registers.

Numba's loop vectoriser gives up on short rows and on minima of floats, which is all that the
bound's inner loops do. Arithmetic operators work on these values and mix with plain numbers.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from postscen.solvers.kernels.jit import part

WIDTH = 8
HUGE = 1e30  # stands for infinity, and still fits a float32

Vector = Any

_DOUBLES = ir.VectorType(ir.DoubleType(), WIDTH)
_FLOATS = ir.VectorType(ir.FloatType(), WIDTH)
_LONGS = ir.VectorType(ir.IntType(64), WIDTH)
_INDEX = ir.IntType(32)


class VectorType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Vector8")


_VECTOR = VectorType()


@register_model(VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector_type: Any) -> None:
        super().__init__(manager, vector_type, _DOUBLES)


def _vectors(context: Any, builder: Any, kinds: Any, values: Any) -> list[Any]:
    """The arguments, with each plain number repeated in all eight places."""
    found = []
    for kind, value in zip(kinds, values):
        if kind != _VECTOR:
            number = context.cast(builder, value, kind, types.float64)
            first = builder.insert_element(_DOUBLES(None), number, _INDEX(0))
            value = builder.shuffle_vector(first, first, ir.VectorType(_INDEX, WIDTH)(None))
        found.append(value)
    return found


def _elementwise(emit: Callable[..., Any], *kinds: Any) -> tuple[Any, Any]:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return emit(builder, *_vectors(context, builder, signature.args, values))

    return _VECTOR(*kinds), generate


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array_type, index_type = signature.args[:2]
    array = context.make_array(array_type)(context, builder, values[0])
    indexes = cgutils.unpack_tuple(builder, values[1])
    indexes = [context.cast(builder, i, kind, types.intp) for i, kind in zip(indexes, index_type)]
    pointer = cgutils.get_item_pointer(context, builder, array_type, array, indexes)
    stored = _FLOATS if array_type.dtype == types.float32 else _DOUBLES
    return builder.bitcast(pointer, stored.as_pointer()), stored


@intrinsic
def load(_: Any, array: Any, index: Any) -> Any:
    """The eight numbers from an index tuple on, in an array of float32 or float64."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer, stored = _address(context, builder, signature, values)
        loaded = builder.load(pointer, align=4)
        return loaded if stored is _DOUBLES else builder.fpext(loaded, _DOUBLES)

    return _VECTOR(array, index), generate


@intrinsic
def store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pointer, stored = _address(context, builder, signature, values)
        (value,) = _vectors(context, builder, signature.args[2:], values[2:])
        builder.store(value if stored is _DOUBLES else builder.fptrunc(value, stored), pointer, 4)
        return context.get_dummy_value()

    return types.none(array, index, vector), generate


@intrinsic
def element(_: Any, vector: Any, position: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.extract_element(*values)

    return types.float64(vector, types.intp), generate


@intrinsic
def spread(_: Any, number: Any) -> Any:
    return _elementwise(lambda builder, value: value, number)


@intrinsic
def if_less(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    def emit(builder: Any, a: Any, b: Any, yes: Any, no: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", a, b), yes, no)

    return _elementwise(emit, left, right, then, otherwise)


@intrinsic
def any_less(_: Any, left: Any, right: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        bits = builder.bitcast(builder.fcmp_ordered("<", *values), ir.IntType(WIDTH))
        return builder.icmp_unsigned("!=", bits, bits.type(0))

    return types.boolean(left, right), generate


@intrinsic
def ceil(_: Any, vector: Any) -> Any:
    def emit(builder: Any, value: Any) -> Any:
        signature = ir.FunctionType(_DOUBLES, [_DOUBLES])
        function = cgutils.get_or_insert_function(builder.module, signature, "llvm.ceil.v8f64")
        return builder.call(function, [value])

    return _elementwise(emit, vector)


@intrinsic
def _exponent_and_fraction(_: Any, vector: Any) -> Any:
    """e + f for a positive (1 + f) × 2^e, read from its bits."""

    def emit(builder: Any, value: Any) -> Any:
        high = builder.lshr(builder.bitcast(value, _LONGS), _LONGS([32] * WIDTH))
        number = builder.sitofp(builder.trunc(high, ir.VectorType(_INDEX, WIDTH)), _DOUBLES)
        scaled = builder.fmul(number, _DOUBLES([2.0**-20] * WIDTH))
        return builder.fsub(scaled, _DOUBLES([1023.0] * WIDTH))

    return _elementwise(emit, vector)


@intrinsic
def _power_of_two(_: Any, whole: Any) -> Any:
    def emit(builder: Any, value: Any) -> Any:
        exponent = builder.sext(builder.fptosi(value, ir.VectorType(_INDEX, WIDTH)), _LONGS)
        biased = builder.add(exponent, _LONGS([1023] * WIDTH))
        return builder.bitcast(builder.shl(biased, _LONGS([52] * WIDTH)), _DOUBLES)

    return _elementwise(emit, whole)


def _define_operator(python_operators: tuple[Any, ...], instruction: str) -> None:
    @intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        def emit(builder: Any, a: Any, b: Any) -> Any:
            return getattr(builder, instruction)(a, b, flags=("contract",))

        return _elementwise(emit, left, right)

    def choose(left, right):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        # Numba compares this signature with the lambda's, annotations included.
        return (lambda left, right: apply(left, right)) if _VECTOR in (left, right) else None

    for python_operator in python_operators:
        overload(python_operator, jit_options={"forceinline": True})(choose)


_define_operator((operator.add, operator.iadd), "fadd")
_define_operator((operator.sub,), "fsub")
_define_operator((operator.mul,), "fmul")
_define_operator((operator.truediv,), "fdiv")


@part
def minimum(a: Vector, b: Vector) -> Vector:
    return if_less(a, b, a, b)


@part
def maximum(a: Vector, b: Vector) -> Vector:
    return if_less(b, a, a, b)


@part
def total(vector: Vector) -> float:
    result = 0.0
    for position in range(WIDTH):
        result += element(vector, position)
    return result


@part
def least(vector: Vector) -> float:
    result = HUGE
    for position in range(WIDTH):
        result = min(result, element(vector, position))
    return result


@part
def exp(x: Vector) -> Vector:
    """e^x to 14 digits, for pricing."""
    x = maximum(x, -700.0)
    twos = ceil(x * 1.4426950408889634 - 0.5)
    rest = x - twos * 0.6931471805599453
    series = spread(1.0)
    for term in range(12, 0, -1):
        series = series * (rest * (1.0 / term)) + 1.0
    return series * _power_of_two(twos)


@part
def rough_decay(x: Vector) -> Vector:
    """About e^−x for x ≥ 0. Rough functions only steer multipliers, never the proof."""
    value = maximum(1.0 - x * (1.0 / 32), 0.0)
    for _ in range(5):
        value = value * value
    return value


@part
def rough_log(x: Vector) -> Vector:
    """ln x to within 0.001."""
    linear = _exponent_and_fraction(x)
    rest = ceil(linear) - linear
    return (linear + rest * (1.0 - rest) * (0.2664 + rest * 0.1564)) * 0.6931471805599453


@part
def log(x: Vector) -> Vector:
    """ln x to 9 digits, for the search."""
    rough = rough_log(x)
    rest = x * exp(0.0 - rough) - 1.0
    return rough + rest * (1.0 - rest * 0.5)
