"""Arithmetic on whole rows of a table, `BLOCK` numbers to an instruction.

Numba vectorises a loop only behind checks that cost more than a short row does. So rows are padded to whole
blocks, and a block is an LLVM vector, which is split into whatever registers the processor has.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from jsp.search.kernels.compilation import Array, Row, step

BLOCK = 16
# What a lane holds where there is nothing. Adding a time leaves it the least of all.
ABSENT = -1e30

_VECTOR = ir.VectorType(ir.FloatType(), BLOCK)
_ALIGNMENT = 64


def new_rows(count: int, lanes: int) -> Array:
    """A table in which all is ABSENT, and no block straddles two cache lines."""
    size = count * BLOCK * max(1, -(-lanes // BLOCK))
    memory = np.full(size + BLOCK, ABSENT, np.float32)
    first = -memory.ctypes.data % _ALIGNMENT // memory.itemsize
    return memory[first : first + size].reshape(count, -1)


@step
def merge(rows: Array, target: Row, one: Row, one_shift: float, other: Row, other_shift: float) -> None:
    """Set a row to the larger of two, lane by lane, each with its shift added."""
    for lane in range(0, rows.shape[1], BLOCK):
        larger = _larger(_load(rows, one, lane) + one_shift, _load(rows, other, lane) + other_shift)
        _store(rows, target, lane, larger)


@step
def weighed_excess(rows: Array, weights: Row, one: Row, other: Row, shift: float) -> float:
    """The weighted sum of what `merge` would give, where that is above 0."""
    total = zero = _filled(0.0)
    for lane in range(0, rows.shape[1], BLOCK):
        larger = _larger(_load(rows, one, lane), _load(rows, other, lane) + shift)
        total = total + _larger(larger, zero) * _load(rows, weights, lane)
    return float(_sum(total))


@step
def keep_above(rows: Array, target: Row, source: Row, floor: Row, shift: float) -> None:
    """Set a row to the source where that is above the shifted floor. Elsewhere it is ABSENT."""
    for lane in range(0, rows.shape[1], BLOCK):
        block = _load(rows, source, lane)
        _store(rows, target, lane, _if_above(block, _load(rows, floor, lane) + shift, block, _filled(ABSENT)))


@step
def _larger(one: Any, other: Any) -> Any:
    return _if_above(one, other, one, other)


class _BlockType(types.Type):  # type: ignore[misc]
    pass


_block = _BlockType("Block")
register_model(_BlockType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _as_block(context: Any, builder: Any, kind: Any, value: Any) -> Any:
    if kind == _block:
        return value
    number = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_VECTOR(ir.Undefined), number, cgutils.int32_t(0))
    return builder.shuffle_vector(first, first, ir.VectorType(cgutils.int32_t, BLOCK)(None))


def _define(operation: Any, instruction: str) -> None:
    type_callable(operation)(lambda _: lambda left, right: _block if left == _block else None)

    @lower_builtin(operation, _BlockType, types.Any)  # type: ignore[untyped-decorator]
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        right = _as_block(context, builder, signature.args[1], values[1])
        return getattr(builder, instruction)(values[0], right)


_define(operator.add, "fadd")
_define(operator.mul, "fmul")


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    rows = context.make_array(signature.args[0])(context, builder, values[0])
    place = cgutils.get_item_pointer(context, builder, signature.args[0], rows, values[1:3])
    return builder.bitcast(place, _VECTOR.as_pointer())


@intrinsic  # type: ignore[untyped-decorator]
def _load(_: Any, rows: Any, row: Any, lane: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4)

    return _block(rows, types.intp, types.intp), lower


@intrinsic  # type: ignore[untyped-decorator]
def _store(_: Any, rows: Any, row: Any, lane: Any, block: Any) -> Any:
    def lower(context: Any, builder: Any, signature: Any, values: Any) -> None:
        builder.store(values[3], _address(context, builder, signature, values), align=4)

    return types.void(rows, types.intp, types.intp, _block), lower


@intrinsic  # type: ignore[untyped-decorator]
def _filled(_: Any, number: Any) -> Any:
    return _block(number), lambda context, builder, _, values: _as_block(context, builder, number, values[0])


@intrinsic  # type: ignore[untyped-decorator]
def _if_above(_: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
    def lower(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        return builder.select(builder.fcmp_ordered(">", *values[:2]), *values[2:])

    return _block(_block, _block, _block, _block), lower


@intrinsic  # type: ignore[untyped-decorator]
def _sum(_: Any, block: Any) -> Any:
    def lower(_context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        total, distance = values[0], BLOCK
        while distance := distance // 2:
            partners = ir.VectorType(cgutils.int32_t, BLOCK)([lane ^ distance for lane in range(BLOCK)])
            total = builder.fadd(total, builder.shuffle_vector(total, total, partners))
        return builder.extract_element(total, cgutils.int32_t(0))

    return types.float32(_block), lower
