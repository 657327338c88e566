"""`Value`, the immutable and validated base class of models, motions, settings and results.

This module also turns pydantic's validation errors into an `InputError` that names the wrong field.
"""

import difflib
import functools
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    ValidationError,
    ValidationInfo,
)

from yure.base.messages import InputError

type Floats = NDArray[np.float64]
type Complexes = NDArray[np.complex128]
type Integers = NDArray[np.int64]

_MOST_ENTRIES_IN_REPR = 6
_PLAIN = str, float, int


def _load_array(value: Any, info: ValidationInfo) -> NDArray[Any]:
    """Validate an array field. In a project file the field holds a name, under which the context finds the array."""
    array = info.context.load(value) if isinstance(value, str) and info.context else np.asarray(value)
    if array.dtype.kind not in "fiub":
        raise ValueError("must be an array of numbers")
    return read_only(array)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    view: NDArray[Any] = array.view()
    view.setflags(write=False)
    return view


def _store_array(value: NDArray[Any], info: SerializationInfo) -> Any:
    if info.context:
        return info.context.store(value)
    return value.tolist() if info.mode == "json" else value


# A field that holds a read-only array. A project file passes a context that stores the array beside the JSON, and
# leaves only the array's name in the JSON.
Array = Annotated[NDArray[Any], PlainValidator(_load_array), PlainSerializer(_store_array)]
# An array field that may be None. A saved result leaves out its long arrays, and recomputes them when they are read.
LongArray = Annotated[
    NDArray[Any],
    PlainValidator(lambda value, info: None if value is None else _load_array(value, info)),
    PlainSerializer(lambda value, info: None if value is None else _store_array(value, info)),
]

# Number fields are strict, so that `true` or "5" is not taken for a number. They are bounded, so that their products
# stay finite.
Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-1e15, le=1e15)]
Positive = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=0, le=1e15)]
NonNegative = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=1e15)]
DampingRatio = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, lt=1)]


class Value(BaseModel):
    """A record that is immutable and is compared by content. A wrong field raises `InputError`."""

    model_config = ConfigDict(frozen=True, extra="forbid", ser_json_inf_nan="constants", defer_build=True)

    def __init__(self, /, **fields: Any) -> None:
        arrays = _array_fields(type(self))
        fields = {key: value if key in arrays else without_numpy(value) for key, value in fields.items()}
        try:
            super().__init__(**fields)
        except ValidationError:
            # Results are made by the thousand, so the context manager is entered only on a failure.
            with explained(fields):
                raise

    # Without this mark pydantic would build nested values through __init__, and an error in a nested value would lose
    # the path to its field.
    __init__.__pydantic_base_init__ = True  # type: ignore[attr-defined]

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some fields changed."""
        return type(self)(**{**{name: vars(self)[name] for name in type(self).__pydantic_fields__}, **changes})

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        return type(other) is type(self) and all(
            _same(vars(self)[name], vars(other)[name]) for name in type(self).__pydantic_fields__
        )

    def __repr_args__(self) -> Iterator[tuple[str | None, Any]]:
        """Abbreviate arrays and long lists in `repr`, where they could run to millions of characters."""
        for name, value in super().__repr_args__():
            if isinstance(value, np.ndarray) and value.size > _MOST_ENTRIES_IN_REPR:
                yield name, _Placeholder(f"<array {value.shape}>")
            elif isinstance(value, tuple | dict) and (
                len(value) > _MOST_ENTRIES_IN_REPR or len(repr(value)) > 60 * _MOST_ENTRIES_IN_REPR
            ):
                yield name, _Placeholder(f"<{len(value)} entries>")
            else:
                yield name, value

    def __hash__(self) -> int:
        fields = map(vars(self).get, type(self).__pydantic_fields__)
        return hash(tuple([field for field in fields if isinstance(field, _PLAIN)]))


class _Placeholder(str):
    """Text that `repr` prints without quotation marks."""

    def __repr__(self) -> str:
        return str(self)


@functools.cache
def _array_fields(kind: Any) -> set[str]:
    return {name for name, field in kind.model_fields.items() if "ndarray" in str(field.annotation).lower()}


def without_numpy(value: Any) -> Any:
    """Convert NumPy's numbers and arrays to Python's numbers and lists, which strict fields accept."""
    if type(value) in _PLAIN:
        return value
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    if isinstance(value, dict):
        return {key: without_numpy(each) for key, each in value.items()}
    return type(value)(map(without_numpy, value)) if type(value) in (list, tuple) else value


def _same(left: Any, right: Any) -> bool:
    if left is right:
        return True
    if isinstance(left, np.ndarray) or isinstance(right, np.ndarray):
        return left is not None and right is not None and np.array_equal(left, right, equal_nan=True)
    if isinstance(left, tuple) and isinstance(right, tuple):
        return len(left) == len(right) and all(map(_same, left, right, strict=True))
    if isinstance(left, dict) and isinstance(right, dict):
        return left.keys() == right.keys() and all(_same(each, right[key]) for key, each in left.items())
    return bool(left == right)


class FieldError(ValueError):
    """The error that a validator raises about one field of its value.

    Pydantic adds the path to that value, and `explained` then raises `error` with the full path to the field.
    """

    def __init__(self, field: str, error: InputError) -> None:
        super().__init__(str(error))
        self.field = field
        self.error = error


@contextmanager
def explained(data: Any) -> Iterator[None]:
    """Turn pydantic's report on `data` into one `InputError` that names the field."""
    try:
        yield
    except ValidationError as report:
        problems = report.errors()
        # A misspelt key is reported twice, as unknown and as missing. The unknown key is the more useful report.
        first = next((p for p in problems if p["type"] == "extra_forbidden"), problems[0])
        missing = [str(p["loc"][-1]) for p in problems if p["type"] == "missing"]
        location = _without_tags(first["loc"], data)
        cause = first.get("ctx", {}).get("error")
        if isinstance(cause, FieldError):
            raise cause.error.at(field=field_path([*location, cause.field])) from None
        if first["type"].startswith("union_tag"):
            location.append("kind")
        raise _cause(first, missing).at(field=field_path(location)) from None


def not_positive(field: str, found: str) -> InputError:
    """The error for an argument that must be positive, in the same words as for a field of a `Value`."""
    return InputError("field.gt", "must be greater than {limit:g}, not {found}", limit=0, found=found).at(field=field)


def not_a_choice(field: str, found: object, choices: Iterable[str]) -> InputError:
    """The error for an argument that is none of the `choices`."""
    return InputError(
        "field.choice", "must be one of {choices}, not {found}", choices=", ".join(choices), found=repr(found)
    ).at(field=field)


def expect(value: object, kind: type, field: str, source: str) -> None:
    """Refuse the argument `field` unless its `value` is a `kind`. `source` names the function that makes one."""
    if not isinstance(value, kind):
        found = repr(str(value)) if isinstance(value, str | os.PathLike) else type(value).__name__
        raise InputError("field.object", "must be what {source} returns, not {found}", source=source, found=found).at(
            field=field
        )


def field_path(location: Sequence[int | str]) -> str:
    """Write a location as in `storeys[2].mass`. Entries are counted from 1, as engineers count storeys."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location if part != "").lstrip(
        "."
    )


def _without_tags(location: Sequence[int | str], data: Any) -> list[int | str]:
    """Remove the `kind` tags that pydantic puts into an error's location. The user's file has no such level."""
    kept: list[int | str] = []
    tagged = None
    for part in location:
        if isinstance(data, Mapping) and data.get("kind", "bilinear") == part and data is not tagged:
            tagged = data
            continue
        kept.append(part)
        try:
            data = data[part]
        except KeyError, IndexError, TypeError:
            data = None
    return kept


def _cause(problem: Any, missing: list[str]) -> InputError:
    """Reword one of pydantic's errors for the user. `missing` has the keys that a misspelt key may stand for."""
    context = problem.get("ctx", {})
    found = repr(problem["input"])[:60]
    match problem["type"]:
        case "missing" | "union_tag_not_found":
            return InputError("field.missing", "is missing")
        case "float_type" if problem["input"] is None and isinstance(problem["loc"][-1], int):
            return InputError("field.missing", "is missing")
        case "extra_forbidden":
            if meant := difflib.get_close_matches(str(problem["loc"][-1]), missing, n=1):
                return InputError("field.misspelt", "is not a known key; did you mean {key}?", key=meant[0])
            return InputError("field.unknown", "is not a known key")
        case "greater_than":
            return InputError(
                "field.gt", "must be greater than {limit:g}, not {found}", limit=context["gt"], found=found
            )
        case "greater_than_equal":
            return InputError("field.ge", "must be at least {limit:g}, not {found}", limit=context["ge"], found=found)
        case "less_than":
            return InputError("field.lt", "must be less than {limit:g}, not {found}", limit=context["lt"], found=found)
        case "less_than_equal":
            return InputError("field.le", "must be at most {limit:g}, not {found}", limit=context["le"], found=found)
        case "float_type" | "float_parsing" | "finite_number":
            return InputError("field.number", "must be a finite number, not {found}", found=found)
        case "int_type" | "int_parsing" | "int_from_float":
            return InputError("field.integer", "must be a whole number, not {found}", found=found)
        case "literal_error" | "union_tag_invalid":
            choices = str(context.get("expected") or context["expected_tags"]).replace(" or ", ", ")
            found = repr(context["tag"]) if "tag" in context else found
            return InputError("field.choice", "must be one of {choices}, not {found}", choices=choices, found=found)
        case "too_short":
            return InputError("field.short", "needs at least {limit} entries", limit=context["min_length"])
        case "too_long":
            return InputError("field.long", "takes at most {limit} entries", limit=context["max_length"])
        case _:
            return InputError("field.type", "cannot be {found} ({reason})", found=found, reason=problem["msg"])
