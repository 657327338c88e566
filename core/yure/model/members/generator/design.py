"""What a steel frame is generated from: its grid, weights and schedules. `yure.steel_frame` explains the fields."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from yure.base import limits
from yure.base.messages import InputError
from yure.base.values import FieldError, Number, Positive, Value, without_numpy
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.model.components.damping import Damping
from yure.model.members.parts import Ratio
from yure.model.members.sections import BoxSection, HSection, PipeSection
from yure.model.members.sizes import parse_size

USUAL_GRADES = {"h": "SN400B", "box": "BCR295", "pipe": "STKN400B"}
_CLASSES = {"h": HSection, "box": BoxSection, "pipe": PipeSection}
SCHEDULES = "columns", "beams", "braces", "dampers", "bearings"
# The bounds catch a length in mm, and a floor load in N/m².
Lengths = Annotated[tuple[Annotated[Number, Field(ge=0.1, le=100)], ...], Field(min_length=1)]
FloorLoad = Annotated[Number, Field(gt=0, le=200)]
Places = Annotated[str, BeforeValidator(lambda value: str(value) if type(value) is int else value)]


class Row(Value):
    name: str = ""
    x: Places = ""
    y: Places = ""


class _Steel(Row):
    storeys: Places = ""
    size: str | None = None
    steel: str | None = None

    def section(self, name: str) -> Any:
        """The row's section. An error in any of its dimensions names `size`."""
        try:
            shape = parse_size(self.size or "")
            fields = {"name": name, "steel": self.steel or USUAL_GRADES[shape["kind"]], **shape}
            fields["stiffness_factor"] = getattr(self, "stiffness_factor", 1.0)
            return _CLASSES[shape["kind"]](**fields)
        except InputError as error:
            raise FieldError("steel" if error.field == "steel" else "size", InputError.of(error.cause)) from None

    @model_validator(mode="after")
    def _has_a_real_section(self) -> Self:
        if self.size is not None:
            self.section("any")
        return self


class ColumnRow(_Steel):
    size: str
    roll_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    hinges: Literal["interacting", "bilinear", "elastic"] = "interacting"


class BeamRow(_Steel):
    size: str
    direction: Literal["x", "y"] | None = None
    stiffness_factor: Annotated[Number, Field(ge=0.01, le=1e6)] = 1.0
    hinges: Literal["bilinear", "elastic"] = "bilinear"
    ends: Literal["rigid", "pinned"] = "rigid"


class _InBay(Row):
    storeys: Places = ""
    direction: Literal["x", "y"]
    layout: Literal["diagonal", "reverse", "x", "chevron"] = "diagonal"


class BraceRow(_Steel, _InBay):
    kind: Literal["elastic", "buckling-restrained", "tension-only", "buckling"]
    stiffness: Positive | None = None
    yield_force: Positive | None = None
    post_yield_ratio: Ratio | None = None
    buckling_length: Annotated[Number, Field(gt=0, le=100)] | None = None

    @model_validator(mode="after")
    def _suits_its_kind(self) -> Self:
        if self.size is None and self.kind == "buckling":
            raise FieldError("size", InputError("field.missing", "is missing"))
        if (self.size is None) == (self.stiffness is None):
            raise FieldError("size", InputError("generator.brace", "give either a size or a stiffness"))
        if self.size is None and self.yield_force is None and self.kind != "elastic":
            raise FieldError("yield_force", InputError("field.missing", "is missing"))
        idle = {"elastic": ("yield_force", "post_yield_ratio"), "buckling": ("post_yield_ratio",)}
        for field in idle.get(self.kind, ("buckling_length",)):
            if getattr(self, field) is not None:
                raise FieldError(field, InputError("generator.idle", "does not apply to this kind of brace"))
        return self


class DamperRow(_InBay):
    device: Damper


class BearingRow(Row):
    device: Bearing
    vertical_stiffness: Positive
    allowable_tension: Positive | None = None
    takes_its_weight: bool = False
    """Whether a slider's `load` is to be replaced by the weight that stands on it."""


class Design(Value):
    name: str = ""
    damping: Damping | None = None
    spans_x: Annotated[Lengths, Field(max_length=60)]
    spans_y: Annotated[Lengths, Field(max_length=60)]
    storeys: Annotated[int, Field(strict=True, ge=1, lt=limits.STOREYS)] | None = None
    heights: Annotated[Lengths, Field(max_length=limits.STOREYS - 1)]
    floor_loads: Annotated[tuple[FloorLoad, ...], Field(min_length=1)] | None = None
    weights: Annotated[tuple[Positive, ...], Field(min_length=1)] | None = None
    base: Literal["fixed", "pinned"] | None = None
    base_load: FloorLoad | None = None
    bearing_height: Annotated[Number, Field(ge=0.1, le=10)] | None = None
    clearance: Annotated[Number, Field(gt=0, le=5)] | None = None
    columns: tuple[ColumnRow, ...]
    beams: tuple[BeamRow, ...]
    braces: tuple[BraceRow, ...] = ()
    dampers: tuple[DamperRow, ...] = ()
    bearings: tuple[BearingRow, ...] = ()

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.floor_loads is None) == (self.weights is None):
            raise FieldError("floor_loads", InputError("generator.weights", "give either floor loads or weights"))
        for field in ("heights", "floor_loads", "weights"):
            if len(getattr(self, field) or ()) > self.count:
                raise FieldError(field, InputError("field.long", "takes at most {limit} entries", limit=self.count))
        for field in () if self.bearings else ("base_load", "bearing_height", "clearance"):
            if getattr(self, field) is not None:
                raise FieldError(field, InputError("generator.no-bearings", "applies only to a frame on bearings"))
        if self.bearings and self.base:
            raise FieldError("base", InputError("generator.base", "does not apply to a frame on bearings"))
        if self.chosen_damping.anchor is not None:
            raise FieldError("damping.anchor", InputError("members.anchor", "does not apply to a member model"))
        return self

    @property
    def chosen_damping(self) -> Damping:
        """By default 2 %. It follows the tangent if there are braces that are meant to yield."""
        yields = any(each.kind == "buckling-restrained" for each in self.braces)
        return self.damping or Damping(kind="tangent" if yields else "initial", ratio=0.02)

    @property
    def count(self) -> int:
        """The number of storeys, without the isolation storey."""
        return self.storeys or len(self.heights)


def design_from(given: Mapping[str, Any]) -> Design:
    """The validated design. A field that is None takes its default, and a device's fields may stand in its row."""
    fields = {key: without_numpy(value) for key, value in given.items() if value is not None}
    for key, kind in (("dampers", DamperRow), ("bearings", BearingRow)):
        if isinstance(fields.get(key), list | tuple):
            fields[key] = [_with_device(row, kind) for row in fields[key]]
    try:
        return Design(**fields)
    except InputError as error:
        error.field = error.field and error.field.replace(".device.", ".")
        raise


def _with_device(row: Any, kind: type[Row]) -> Any:
    if not isinstance(row, Mapping) or "device" in row:
        return row
    own = {key: value for key, value in row.items() if key in kind.model_fields}
    device = {key: value for key, value in row.items() if key not in own}
    if device.get("kind") == "slider" and "load" not in device and kind is BearingRow:
        # The weight is not known until the floors are laid out. Any small load lets the other fields be checked.
        device["load"], own["takes_its_weight"] = 1.0, True
    return {**own, "device": device}
