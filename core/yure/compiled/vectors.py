"""Short vectors of numbers that stay in the processor's registers, with arithmetic and comparisons lane by lane.

The compiler seldom vectorises short or branching loops by itself. Without compilation these are NumPy arrays.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils, codegen
from numba.extending import intrinsic, models, overload, register_model

from yure.compiled.bundle import address

Vector = Any
_DOUBLE, _INDEX = ir.DoubleType(), ir.IntType(32)


class _VectorType(types.Type):
    def __init__(self, width: int, is_mask: bool = False) -> None:
        self.width, self.is_mask = width, is_mask
        super().__init__(f"{'mask' if is_mask else 'vector'}{width}")


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _VectorType) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.IntType(1) if kind.is_mask else _DOUBLE, kind.width))


def _spread(context: Any, builder: Any, value: Any, kind: Any, width: int) -> Any:
    if isinstance(kind, _VectorType):
        return value
    empty = ir.Constant(ir.VectorType(_DOUBLE, width), ir.Undefined)
    first = builder.insert_element(empty, context.cast(builder, value, kind, types.float64), _INDEX(0))
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(_INDEX, width), [0] * width))


def _call(builder: Any, name: str, *values: Any) -> Any:
    kind = ir.FunctionType(values[0].type, [each.type for each in values])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{values[0].type.count}f64")
    return builder.call(function, values)


def _define(function: Any, emit: Callable[..., Any], *, gives_mask: bool = False) -> None:
    """For two operands, of which one may be a plain number."""

    @intrinsic
    def lowered(_: Any, first: Any, second: Any) -> Any:
        width = (first if isinstance(first, _VectorType) else second).width

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            pairs = zip(values, signature.args, strict=True)
            return emit(builder, *(_spread(context, builder, value, kind, width) for value, kind in pairs))

        return _VectorType(width, gives_mask)(first, second), generate

    @overload(function, jit_options={"forceinline": True})
    def chosen(first, second):  # type: ignore[no-untyped-def]
        if isinstance(first, _VectorType) or isinstance(second, _VectorType):
            return lambda first, second: lowered(first, second)
        return None


def larger(first: Vector, second: Vector) -> Vector:
    return np.maximum(first, second)


def smaller(first: Vector, second: Vector) -> Vector:
    return np.minimum(first, second)


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, first, second: getattr(builder, name)(first, second, flags=["contract"])


def _comparison(symbol: str) -> Callable[..., Any]:
    return lambda builder, first, second: builder.fcmp_ordered(symbol, first, second)


for _name, _symbol in (("add", "fadd"), ("sub", "fsub"), ("mul", "fmul"), ("truediv", "fdiv")):
    for _function in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _define(_function, _arithmetic(_symbol))
for _function, _symbol in ((operator.lt, "<"), (operator.le, "<="), (operator.gt, ">"), (operator.ge, ">=")):
    _define(_function, _comparison(_symbol), gives_mask=True)
_define(operator.and_, lambda builder, first, second: builder.and_(first, second), gives_mask=True)
_define(operator.pow, lambda builder, first, second: _call(builder, "pow", first, second))
_define(larger, lambda builder, first, second: builder.select(builder.fcmp_ordered(">", first, second), first, second))
_define(smaller, lambda builder, first, second: builder.select(builder.fcmp_ordered("<", first, second), first, second))


@intrinsic
def _absolute(_: Any, vector: Any) -> Any:
    return vector(vector), lambda _context, builder, _signature, values: _call(builder, "fabs", *values)


@overload(abs, jit_options={"forceinline": True})
def _abs(vector):  # type: ignore[no-untyped-def]
    return (lambda vector: _absolute(vector)) if isinstance(vector, _VectorType) else None


def where(mask: Vector, chosen: Vector, other: Vector) -> Vector:
    return np.where(mask, chosen, other)


@intrinsic
def _select(_: Any, mask: Any, chosen: Any, other: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.select(
            *(_spread(context, builder, *pair, mask.width) for pair in zip(values, signature.args, strict=True))
        )

    return _VectorType(mask.width)(mask, chosen, other), generate


@overload(where, jit_options={"forceinline": True})
def _where(mask, chosen, other):  # type: ignore[no-untyped-def]
    return lambda mask, chosen, other: _select(mask, chosen, other)


def failing(mask: Vector) -> int:
    """A bit for each lane in which `mask` is false."""
    return sum(1 << lane for lane, holds in enumerate(mask) if not holds)


@intrinsic
def _false_bits(_: Any, mask: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.zext(builder.not_(builder.bitcast(values[0], ir.IntType(mask.width))), ir.IntType(64))

    return types.int64(mask), generate


@overload(failing, jit_options={"forceinline": True})
def _failing(mask):  # type: ignore[no-untyped-def]
    return lambda mask: _false_bits(mask)


def total(vector: Vector) -> float:
    return float(vector.sum())


@intrinsic
def _sum(_: Any, vector: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        parts, width = values[0], vector.width
        while width := width // 2:
            halves = (ir.Constant(ir.VectorType(_INDEX, width), [*range(at, at + width)]) for at in (0, width))
            parts = builder.fadd(*(builder.shuffle_vector(parts, parts, half) for half in halves))
        return builder.extract_element(parts, _INDEX(0))

    return types.float64(vector), generate


@overload(total, jit_options={"forceinline": True})
def _total(vector):  # type: ignore[no-untyped-def]
    return lambda vector: _sum(vector)


def following(vector: Vector) -> Vector:
    """In each lane the next one's value, and the first's in the last."""
    return np.roll(vector, -1)


@intrinsic
def _rolled(_: Any, vector: Any) -> Any:
    order = ir.Constant(ir.VectorType(_INDEX, vector.width), [*range(1, vector.width), 0])
    return vector(vector), lambda _context, builder, _, values: builder.shuffle_vector(values[0], values[0], order)


@overload(following, jit_options={"forceinline": True})
def _following(vector):  # type: ignore[no-untyped-def]
    return lambda vector: _rolled(vector)


def accessors(width: int, stride: int) -> tuple[Callable[..., Vector], Callable[..., None], Callable[..., Vector]]:
    """`load(array, index)` and `store(array, index, vector)`, at `index` × `stride` in memory, and `filled(number)`."""
    kind = _VectorType(width)

    def pointer(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, values[0]).data
        index = context.cast(builder, values[1], signature.args[1], types.int64)
        place = builder.gep(data, [builder.mul(index, index.type(stride))])
        return builder.bitcast(place, ir.VectorType(_DOUBLE, width).as_pointer())

    @intrinsic
    def read(_: Any, array: Any, index: Any) -> Any:
        return kind(array, index), lambda context, builder, *rest: builder.load(
            pointer(context, builder, *rest), align=8
        )

    @intrinsic
    def write(_: Any, array: Any, index: Any, vector: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            builder.store(values[2], pointer(context, builder, signature, values), align=8)
            return context.get_dummy_value()

        return types.none(array, index, kind), generate

    @intrinsic
    def fill(_: Any, number: Any) -> Any:
        return kind(number), lambda context, builder, _, values: _spread(context, builder, values[0], number, width)

    def load(array: Any, index: int) -> Vector:
        return array.flat[index * stride : index * stride + width]

    def store(array: Any, index: int, vector: Vector) -> None:
        array.flat[index * stride : index * stride + width] = vector

    def filled(number: float) -> Vector:
        return np.full(width, number)

    options = {"jit_options": {"forceinline": True}, "strict": False}
    overload(load, **options)(lambda array, index: lambda array, index: read(array, index))
    overload(store, **options)(lambda array, index, vector: lambda array, index, vector: write(array, index, vector))
    overload(filled, **options)(lambda number: lambda number: fill(number))
    return load, store, filled


_FEATURES = codegen.get_host_cpu_features() if config.CPU_FEATURES is None else config.CPU_FEATURES
HAS_WIDE_REGISTERS = "+avx512f" in _FEATURES
"""Whether the registers hold eight vectors of `WIDTH`, and as many again."""
WIDTH = 8
load, store, filled = accessors(WIDTH, WIDTH)


def aligned(*shape: int) -> Any:
    """Zeros that start on a cache line."""
    block = np.zeros(math.prod(shape) + 8)
    start = -address(block) % 64 // 8
    return block[start : start + len(block) - 8].reshape(shape)
