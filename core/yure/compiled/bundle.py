"""Named arrays and numbers that compiled code receives as one pointer.

numba passes a named tuple by value, seven words for each array, which makes a solver slow both to compile and to call.
"""

import array
import ctypes
import functools
import struct
from dataclasses import dataclass
from typing import Any, ClassVar, dataclass_transform

import numpy as np
from numba import from_dtype, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, lower_getattr_generic, models, register_model, unbox
from numba.np.arrayobj import make_array, populate_array

_PLAIN: dict[Any, Any] = {float: types.float64, int: types.int64, None: types.none}


def address(values: Any) -> int:
    """Of an array's first element."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(values))
    except TypeError, ValueError:
        # This is several times slower, but takes arrays that are empty or read-only.
        if not values.flags.c_contiguous:
            raise ValueError("a kernel's array must be contiguous") from None
        return int(values.__array_interface__["data"][0])


@dataclass_transform(frozen_default=True)
class Bundle:
    """Subclass with annotated fields: C-contiguous arrays, numbers, None or other bundles."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)

    def __post_init__(self) -> None:
        words: list[int] = []
        layout = []
        # Only the fields are there yet.
        for name, value in vars(self).items():
            start = len(words)
            if isinstance(value, np.ndarray):
                kind: Any = (value.dtype, value.ndim)
                words += address(value), *value.shape
            elif isinstance(value, Bundle):
                kind = value.__dict__["_numba_type_"]
                words.append(value.__dict__["address"])
            elif isinstance(value, float):
                kind = float
                words += struct.unpack("q", struct.pack("d", value))
            else:
                kind = None if value is None else int
                words.append(int(value or 0))
            layout.append((name, kind, start))
        table = array.array("q", words)
        self.__dict__.update(
            table=table, address=table.buffer_info()[0], _numba_type_=_bundle_type(type(self).__name__, tuple(layout))
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # Addresses mean nothing in a copy or in another process.
        return type(self), tuple(getattr(self, name) for name in self.__dataclass_fields__)


class _BundleType(types.Type):
    def __init__(self, name: str, members: dict[str, tuple[Any, int]]) -> None:
        self.class_name, self.members = name, members
        super().__init__(f"{name}({members})")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return "bundle", (self._code,)


@functools.cache
def _bundle_type(name: str, layout: tuple[tuple[str, Any, int], ...]) -> _BundleType:
    def numba_type(kind: Any) -> Any:
        return types.Array(from_dtype(kind[0]), kind[1], "C") if isinstance(kind, tuple) else _PLAIN.get(kind, kind)

    return _BundleType(name, {field: (numba_type(kind), start) for field, kind, start in layout})


register_model(_BundleType)(models.OpaqueModel)


@unbox(_BundleType)
def _unbox(_kind: _BundleType, bundle: Any, boxing: Any) -> Any:
    address = boxing.pyapi.object_getattr_string(bundle, "address")
    pointer = boxing.pyapi.long_as_voidptr(address)
    boxing.pyapi.decref(address)
    return NativeValue(pointer)


@infer_getattr
class _Members(AttributeTemplate):
    key = _BundleType

    def generic_resolve(self, kind: _BundleType, name: str) -> Any:
        return kind.members[name][0] if name in kind.members else None


@lower_getattr_generic(_BundleType)
def _load_member(context: Any, builder: Any, bundle: _BundleType, pointer: Any, name: str) -> Any:
    kind, start = bundle.members[name]
    table = builder.bitcast(pointer, cgutils.intp_t.as_pointer())

    def word(offset: int, word_type: Any) -> Any:
        place = builder.gep(table, [cgutils.intp_t(start + offset)])
        value = builder.load(builder.bitcast(place, word_type.as_pointer()))
        # The table never changes, so loads from it can be moved out of loops that write to arrays.
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if kind == types.none:
        return context.get_dummy_value()
    if not isinstance(kind, types.Array):
        return word(0, context.get_value_type(kind))
    made = make_array(kind)(context, builder)
    shape = [word(1 + axis, cgutils.intp_t) for axis in range(kind.ndim)]
    strides = [cgutils.intp_t(context.get_abi_sizeof(context.get_data_type(kind.dtype)))]
    for extent in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], extent))
    populate_array(made, word(0, made.data.type), shape, strides, itemsize=strides[-1], meminfo=None)
    return made._getvalue()
