"""The base classes of all models, and the questions that an analysis can ask of any model."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import model_validator

from yure.base.messages import InputError, Message, message
from yure.base.units import GRAVITY
from yure.base.values import FieldError, Floats, Positive, Value, expect
from yure.model.components.bearings import Bearing
from yure.model.components.dampers import Damper
from yure.model.components.damping import Damping
from yure.model.components.devices import Device, Properties
from yure.model.components.springs import Spring


def _numbered(letter: str, devices: Sequence[tuple[int, Device]]) -> list[str]:
    """Each device's name. An unnamed device gets `letter` and its number within its storey, such as D2."""
    storeys = (enumerate(alike, 1) for _, alike in groupby(devices, lambda placed: placed[0]))
    return [device.name or f"{letter}{number}" for storey in storeys for number, (_, device) in storey]


class ModelBase(Value):
    """The fields and queries that every kind of model has. Storeys are counted from 0, from the ground up."""

    AXES: ClassVar[int]
    """The number of directions that a floor moves in: 1 for X, 2 for X and Y, or 3 for X, Y and twist."""
    IS_BUILDING: ClassVar[bool] = False
    """Whether the model has a `storeys` field."""
    HAS_FLOORS: ClassVar[bool] = True
    """False for a pier. Its results are listed by height, and its drift angles are measured from its base."""
    HAS_FIBRE_SECTIONS: ClassVar[bool] = False
    """Whether the model's results are the strains and curvatures of fibre sections."""
    HAS_HINGES: ClassVar[bool] = False
    """Whether the model is made of beams and columns with plastic hinges."""
    HAS_NODES: ClassVar[bool] = False
    """Whether the model is given node by node and member by member, and carries loads of its own."""

    name: str = ""
    damping: Damping

    @property
    @abstractmethod
    def storey_heights(self) -> Floats | None:
        """Each storey's height in m, from the ground up. None for a single mass whose height is not given."""

    @property
    def plane(self) -> int | None:
        """The axis that a plane frame lies along: 0 for X or 1 for Y. None for any other model."""
        return None

    @property
    def reports_members(self) -> bool:
        """Whether the results distinguish single members.

        They do not if each storey is one spring, since that spring says nothing of the storey's worst member.
        """
        return self.AXES == 3 or self.HAS_FIBRE_SECTIONS or any(len(each) > 1 for each in self.springs_along(0))

    @property
    def storey_names(self) -> list[str]:
        """The storeys' names from the ground up. The list is empty if no storey has a name."""
        return []

    def springs_along(self, axis: int) -> list[list[Spring]]:
        """For each storey, the springs that act in parallel along X (0) or Y (1).

        The list is empty for a model that is not made of storey springs.
        """
        return []

    @property
    def all_dampers(self) -> list[tuple[int, Damper]]:
        """(storey, damper) for every damper. Results list the dampers in this order, after the springs."""
        return []

    @property
    def all_bearings(self) -> list[tuple[int, Bearing]]:
        """(storey, bearing) for every bearing. Results list the bearings in this order, after the dampers."""
        return []

    @property
    def device_names(self) -> tuple[list[str], list[str]]:
        """The names of `all_dampers` and of `all_bearings`.

        Unnamed dampers are called D1, D2… and unnamed bearings B1, B2…, numbered within their storey.
        """
        return _numbered("D", self.all_dampers), _numbered("B", self.all_bearings)

    @property
    def has_devices(self) -> bool:
        return bool(self.all_dampers or self.all_bearings)

    @property
    def isolation_storeys(self) -> list[int]:
        """The indices of the storeys that have bearings."""
        return sorted({storey for storey, _ in self.all_bearings})

    @property
    def steel_share(self) -> float:
        """The share of the height whose columns are known to be mostly of steel. It lengthens the design period."""
        return 0.0

    @property
    def storeys_on_bearings_alone(self) -> list[int]:
        """The isolation storeys with no spring or frame beside the bearings. Only these have no drift angle."""
        sides = [springs for axis in (0, 1) if (springs := self.springs_along(axis))]
        return [storey for storey in self.isolation_storeys if not any(springs[storey] for springs in sides)]

    @property
    def clearances(self) -> dict[int, float | None]:
        """The clearance of each isolation storey in m, by the storey's index. None where it is not given."""
        return {storey: vars(self)["storeys"][storey].clearance for storey in self.isolation_storeys}

    @property
    def varies(self) -> list[Properties]:
        """The sets of device properties to analyse: standard, plus lower and upper if any device has such factors."""
        devices = [device for _, device in (*self.all_dampers, *self.all_bearings)]
        others: tuple[Properties, ...] = "lower", "upper"
        return ["standard", *(each for each in others if any(getattr(device, each) for device in devices))]

    @property
    def drift_heights(self) -> Floats | None:
        """`storey_heights`, but NaN for a storey on bearings alone, whose drift angle means nothing."""
        if (heights := self.storey_heights) is not None:
            heights[self.storeys_on_bearings_alone] = np.nan
        return heights

    def varied(self, properties: Properties) -> Self:
        """A copy of the model in which every device has its standard, lower or upper properties."""
        return self

    @property
    def system_yield(self) -> float | None:
        """The displacement in m at which the whole model has a ductility of 1.

        None if each spring's ductility is measured from its own yield deformation.
        """
        return None

    @property
    def notices(self) -> tuple[Message, ...]:
        """Warnings about the model itself, which are passed on to its results."""
        return ()


class SingleMass(ModelBase):
    """A model with one mass in t, and optionally a height in m for drift angles and P-Δ."""

    mass: Positive
    height: Positive | None = None

    if TYPE_CHECKING:
        spring: Spring

    def springs_along(self, axis: int) -> list[list[Spring]]:
        return [[self.spring]] if axis < self.AXES else []

    @property
    def storey_heights(self) -> Floats | None:
        return None if self.height is None else np.array([self.height], dtype=float)


class Building(ModelBase):
    """A model with `storeys`, listed from the ground up."""

    IS_BUILDING = True

    if TYPE_CHECKING:
        storeys: tuple[Any, ...]

    @property
    def storey_heights(self) -> Floats:
        return np.array([storey.height for storey in self.storeys], dtype=float)

    @property
    def storey_names(self) -> list[str]:
        names = [storey.name or "" for storey in self.storeys]
        return names * any(names)


class StoreyModel(Building):
    """A building made of storey springs: a shear building or an eccentric building."""

    origin: Literal["condensed"] | None = None
    """Set to "condensed" if the storey springs were fitted to the pushover of a space frame."""

    @model_validator(mode="after")
    def _damping_can_be_shared(self) -> Self:
        parts = [part for storey in self.storeys for part in (storey, *getattr(storey, "frames", ()))]
        if self.damping.kind == "rayleigh" and any(part.damping_ratio is not None for part in parts):
            error = InputError("damping.parts", "Rayleigh damping cannot give a storey or frame a ratio of its own")
            raise FieldError("damping.kind", error)
        return self

    @property
    def all_dampers(self) -> list[tuple[int, Damper]]:
        return [(index, each) for index, storey in enumerate(self.storeys) for each in storey.dampers]

    @property
    def all_bearings(self) -> list[tuple[int, Bearing]]:
        return [(index, each) for index, storey in enumerate(self.storeys) for each in storey.bearings]

    def varied(self, properties: Properties) -> Self:
        return self.model_copy(update={"storeys": tuple(storey.varied(properties) for storey in self.storeys)})

    def at_bearing_displacement(self, displacement: float) -> Self:
        """A copy whose isolation storeys are linear, with their secant stiffness at `displacement` in m."""
        storeys = tuple(storey.at_bearing_displacement(displacement) for storey in self.storeys)
        return self.model_copy(update={"storeys": storeys})

    @property
    def notices(self) -> tuple[Message, ...]:
        condensed = message(
            "model.condensed",
            "This model is condensed from a frame. A storey's drift can be a tenth of the frame's, or three times it: "
            "confirm the governing case on the frame.",
        )
        return *((condensed,) if self.origin else ()), *self._load_notices(), *self._storey_notices()

    def _storey_notices(self) -> Iterator[Message]:
        for index in sorted(set(self.isolation_storeys) - set(self.storeys_on_bearings_alone)):
            yield message(
                "storey.springs-beside",
                "Storey {storey} has springs or frames beside its bearings. It has a drift angle and a ductility like "
                "any other storey, and takes no damping. If those springs stand for the bearings, these count twice "
                "and move too little: remove the springs. If they stand for dampers, enter them as dampers.",
                storey=index + 1,
            )
        if uncertain := [
            str(number) for number, each in enumerate(self.storeys, 1) if getattr(each, "doubtful_fit", None)
        ]:
            yield uncertain_fit_notice(uncertain)

    def _load_notices(self) -> Iterator[Message]:
        """Warn where the sliders' vertical loads disagree with the weight above them by over 10 %.

        Too small a total is reported only if all the storey's bearings are sliders, since other bearings share the
        weight.
        """
        for index in self.isolation_storeys:
            bearings, weight = self.storeys[index].bearings, GRAVITY * sum(each.mass for each in self.storeys[index:])
            loads = [each.count * each.load for each in bearings if each.kind == "slider"]
            if sum(loads) > 1.1 * weight or (len(loads) == len(bearings) and sum(loads) < 0.9 * weight):
                yield message(
                    "slider.loads",
                    "The sliders' loads add up to {load:,.0f} kN, under a weight of {weight:,.0f} kN. Their friction "
                    "is wrong in proportion. Correct the loads.",
                    load=sum(loads),
                    weight=weight,
                )


def uncertain_fit_notice(storeys: Sequence[str]) -> Message:
    """The warning for storeys whose springs were fitted to Q–δ curves that do not show a clear yield point."""
    return message(
        "curves.unfinished",
        "The curves of these storeys end before they level off, are too coarse, or do not fit three lines, so their "
        "yield points are uncertain: {storeys}",
        storeys=", ".join(storeys),
    )


def expect_model(model: object, field: str = "model") -> None:
    """Raise an `InputError` that names `field` unless `model` is a model."""
    expect(model, ModelBase, field, "yure.load_model")
