"""What a pushover is asked, and what it answers. Arrays over floors end in the axes X, Y, twist."""

import math
from typing import Annotated, Any, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, model_validator

from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.yielding import Yielding
from yure.messages import InputError, Message
from yure.model import Model, storey_heights
from yure.model.springs import Takeda
from yure.values import Array, FieldError, Floats, Number, Positive, Value

Pattern: TypeAlias = Literal["ai", "uniform", "triangular", "mode", "own", "map1", "map2"]


class Loading(Value):
    direction: Number | None = 0.0
    """Anticlockwise from X. None follows the first mode, twist included."""
    own_loads: tuple[Number, ...] | None = None
    """Relative lateral forces from the lowest floor up."""
    design_period: Positive | None = None
    """For Ai; None for 0.02 s a metre of height."""
    p_delta: bool = False


class PushoverSettings(Loading):
    kind: Literal["pushover"] = "pushover"
    patterns: Annotated[tuple[Pattern, ...], Field(min_length=1)] = ("ai",)
    until: Literal["drift", "base_shear", "displacement"] = "drift"
    drift: Annotated[Number, Field(gt=0, le=0.2)] = 1 / 50
    base_shear: Positive | None = None
    displacement: Positive | None = None
    steps: Annotated[int, Field(strict=True, ge=5, le=20_000)] = 400

    @model_validator(mode="after")
    def _has_an_end(self) -> Self:
        if getattr(self, self.until) is None:
            raise FieldError(self.until, InputError("field.missing", "is missing"))
        return self

    @classmethod
    def until_one_of(cls, limits: dict[str, float | None], **others: Any) -> Self:
        given: dict[str, Any] = {name: value for name, value in limits.items() if value is not None}
        if len(given) != 1:
            raise InputError("push.until", "give exactly one limit: a drift angle, a base shear or a displacement")
        return cls(**{"until": next(iter(given)), **given, **others})


class Path(Value):
    """One push. Every array has one row a step, the first at rest."""

    label: str
    outcome: Literal["running", "completed", "unreached", "collapsed", "diverged"]
    direction: float
    displacements: Array
    loads: Array
    drifts: Array
    shears: Array
    deformations: Array
    forces: Array
    equivalent_displacements: Array
    """D* and A* of Fujii et al. (2005), eq. 14 and 15."""
    equivalent_accelerations: Array
    springs: SpringSet | None = None
    notices: tuple[Message, ...] = ()

    @property
    def steps(self) -> int:
        return len(self.displacements) - 1

    def along(self, values: Floats) -> Floats:
        """The component along the push, of an array that ends in the axes."""
        unit = np.array([math.cos(self.direction), math.sin(self.direction), 0.0])
        return np.asarray(values @ unit[: values.shape[-1]])

    @property
    def storey_shears(self) -> Floats:
        return self.along(self.shears)

    @property
    def storey_drifts(self) -> Floats:
        return self.along(self.drifts)

    def curves(self, springs: SpringSet) -> list[tuple[Floats, Floats]]:
        """Each storey's drifts and shears. A pier has one: its top displacement and base shear."""
        if springs.are_sections:
            return [(self.along(self.displacements[:, -1]), self.storey_shears[:, 0])]
        return list(zip(self.storey_drifts.T, self.storey_shears.T, strict=True))

    def trilinears(self, springs: SpringSet | None = None) -> list[Takeda | None]:
        """Each storey's curve as three lines of equal area; None for a storey that the push has not made yield.

        A pier's own curve comes first, and its other elements have None.
        """
        found: list[Takeda | None] = [None] * self.drifts.shape[1]
        if (springs := springs or self.springs) is not None:
            yielding = Yielding(springs, self.deformations, self.forces)
            for storey, curve in enumerate(self.curves(springs)):
                found[storey] = yielding.trilinear(*curve, (springs.storeys == storey) | springs.are_sections)
        return found

    def steps_reaching(self, deformations: Floats) -> Floats:
        """For each spring the step, with its fraction, at which it first deforms this far; NaN if it never does."""
        sizes = np.abs(self.deformations) if self.springs is None else self.springs.sizes(self.deformations)
        beyond = sizes > deformations
        step, spring = beyond.argmax(axis=0), np.arange(sizes.shape[1])
        before, after = sizes[np.maximum(step - 1, 0), spring], sizes[step, spring]
        share = np.divide(
            deformations - before, after - before, out=np.ones(len(step)), where=beyond.any(axis=0) & (step > 0)
        )
        return np.where(beyond.any(axis=0), step - 1 + share, np.nan)


class PushoverResult(Value):
    kind: Literal["pushover"] = "pushover"
    model: Model
    settings: PushoverSettings
    springs: SpringSet
    paths: tuple[Path, ...]
    """One a pattern."""
    notices: tuple[Message, ...] = ()

    def drift_angles(self, path: Path) -> Floats | None:
        heights = storey_heights(self.model)
        return None if heights is None else path.storey_drifts / heights
