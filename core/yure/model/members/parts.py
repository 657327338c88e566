"""The nodes, members, braces and floors of a member model."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from yure.base.messages import InputError
from yure.base.values import FieldError, NonNegative, Number, Positive, Value
from yure.model.members.sections import Name

DIRECTIONS = "x", "y", "z", "rx", "ry", "rz"
"""A node's six components, as support springs name them."""
USUAL_POST_YIELD_RATIO = 0.01

Coordinate = Annotated[Number, Field(ge=-1e7, le=1e7)]
Ratio = Annotated[NonNegative, Field(lt=1)]
Releases = tuple[Literal["my", "mz", "t"], ...]
type Hinges = Literal["bilinear", "circular", "takeda", "takeda-slip", "interacting"]
TAKEDA_HINGES = "takeda", "takeda-slip"


class Node(Value):
    """A point of a `MemberModel` at which members meet. X, Y and Z are right-handed, with Z up.

    name: what members, braces and devices call it by.
    position: (x, y, z), in m.
    support: "fixed" holds all six components, and "pinned" the three translations.
    springs: linear springs to the ground in place of the support, such as {"z": 3e5, "rx": 8e4}. The keys are x, y, z,
        rx, ry and rz, and the values are in kN/m or kN·m/rad. A value of 0 frees that component.
    pull_out: the tension in kN at which the spring along z lets go, so that the support lifts. With 0 it lifts as soon
        as it carries no load. Without it the spring holds any tension.
    mass: in t, along X, Y and Z. A mass weighs nothing: gravity is the loads alone.
    vertical_mass: in t, added to `mass` along Z only.
    load: (Fx, Fy, Fz) in kN, or with (Mx, My, Mz) in kN·m after them. A weight has a negative Fz.

    Example:
        yure.Node(name="A1-0", position=(0, 0, 0), support="fixed", springs={"rx": 8e4, "ry": 8e4})
    """

    name: Name
    position: Annotated[tuple[Coordinate, ...], Field(min_length=3, max_length=3)]
    support: Literal["fixed", "pinned"] | None = None
    springs: dict[str, NonNegative] | None = None
    mass: NonNegative | None = None
    vertical_mass: NonNegative | None = None
    load: tuple[Number, ...] | None = None
    pull_out: NonNegative | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        for key in self.springs or ():
            if key not in DIRECTIONS:
                raise FieldError(f"springs.{key}", InputError("field.unknown", "is not a known key"))
        if self.springs and not self.support:
            raise FieldError("support", InputError("node.springs", "is missing: springs replace a part of a support"))
        if self.pull_out is not None and not (self.springs or {}).get("z"):
            raise FieldError("pull_out", InputError("node.pull-out", "needs a spring along z, which is what lets go"))
        if self.load is not None and len(self.load) not in (3, 6):
            raise FieldError("load", InputError("node.load", "needs three forces, or three forces and three moments"))
        return self

    @property
    def held(self) -> list[int]:
        """The components that move with the ground, as indices into `DIRECTIONS`."""
        count = {"fixed": 6, "pinned": 3, None: 0}[self.support]
        return [index for index in range(count) if DIRECTIONS[index] not in (self.springs or ())]


class Member(Value):
    """A straight beam or column of a `MemberModel`, which may have a plastic hinge at each end.

    Its x axis runs from `start` to `end`. In a beam y is level and z points up. In an upright column y is X and z
    is Y. One that leans by over 1/1000 follows the rule for beams.

    name: a label for results. By default it is "start/end".
    start, end: the names of its nodes.
    section: the name of its section.
    roll_deg: a turn of y and z about x by the right hand, in degrees.
    rigid_ends: the lengths at the start and at the end that move with the nodes, in m.
    release_start, release_end: the moments that are zero at that end: any of "my", "mz" and the torque "t".
    hinges: how its ends yield. Without it the member stays elastic.
        "bilinear": each plane yields alone, under the axial force of gravity.
        "circular": the resultant of the two moments yields. The section must be alike in both planes.
        "takeda": concrete cracks and yields in each plane alone, by Takeda's rule.
        "takeda-slip": the same, with the pinched loops of `TakedaSlip`.
        "interacting": fibre sections couple both moments with the varying axial force. For steel and concrete columns.
    post_yield_ratio: the stiffness after yield over the initial one, 0.01 by default.
    unloading_exponent: γ of Takeda's rule, 0.4 by default.
    load: (wx, wy, wz) along X, Y and Z, in kN for each metre from node to node. A weight has a negative wz.

    Example:
        yure.Member(start="A1-1", end="B1-1", section="G1", hinges="bilinear", load=(0, 0, -30))
    """

    name: str | None = None
    start: Name
    end: Name
    section: Name
    roll_deg: Annotated[Number, Field(ge=-360, le=360)] | None = None
    rigid_ends: Annotated[tuple[NonNegative, ...], Field(min_length=2, max_length=2)] | None = None
    release_start: Releases | None = None
    release_end: Releases | None = None
    hinges: Hinges | None = None
    post_yield_ratio: Ratio | None = None
    unloading_exponent: Annotated[NonNegative, Field(le=1)] | None = None
    load: Annotated[tuple[Number, ...], Field(min_length=3, max_length=3)] | None = None

    @property
    def hardening(self) -> float:
        """The post-yield ratio that applies."""
        return USUAL_POST_YIELD_RATIO if self.post_yield_ratio is None else self.post_yield_ratio


class Brace(Value):
    """A pin-ended bar of a `MemberModel`. Its force is positive in tension.

    name: a label for results. By default it is "start/end".
    start, end: the names of its nodes.
    section: the name of its section, whose EA over the length from node to node is its stiffness.
    stiffness: in kN/m, in place of `section`.
    yield_force, post_yield_ratio: in kN, and the stiffness after yield over the initial one. With these alone the brace
        is bilinear and alike both ways, as a buckling-restrained brace is. Without them it stays elastic.
    behaviour: for a brace that is not alike both ways. Its yield force is then A·σy of a steel section, unless given.
        "tension-only": it goes slack in compression, and stays longer by as much as it has yielded.
        "buckling": it buckles and loses strength, by Shibata and Wakabayashi's rule. It needs a steel section.
    buckling_length: in m. By default it is the length from node to node.

    Example:
        yure.Brace(start="A1-0", end="B1-1", section="V1", behaviour="buckling")
    """

    name: str | None = None
    start: Name
    end: Name
    section: Name | None = None
    stiffness: Positive | None = None
    yield_force: Positive | None = None
    post_yield_ratio: Ratio | None = None
    behaviour: Literal["tension-only", "buckling"] | None = None
    buckling_length: Annotated[Number, Field(gt=0, le=100)] | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.section is None) == (self.stiffness is None):
            raise FieldError("section", InputError("brace.one", "give either a section or a stiffness"))
        if self.behaviour is None and (self.yield_force is None) != (self.post_yield_ratio is None):
            error = InputError("brace.yield", "is missing: a yield force and a post-yield ratio go together")
            raise FieldError("yield_force" if self.yield_force is None else "post_yield_ratio", error)
        if self.behaviour == "buckling" and self.post_yield_ratio:
            raise FieldError(
                "post_yield_ratio", InputError("brace.hardening", "does not apply to a brace that buckles")
            )
        return self

    @property
    def has_loops(self) -> bool:
        """Whether it yields or buckles in compression, and does not go slack."""
        return self.behaviour == "buckling" or (self.behaviour is None and self.yield_force is not None)


class Floor(Value):
    """A floor of a `MemberModel` that is rigid in its plane. It ties only its nodes' X, Y and twist.

    name: an optional label for the storey below it, such as "3F".
    level: its height z, in m.
    mass: in t, along X and Y. It weighs nothing: gravity is the loads alone.
    inertia: the rotational inertia about `centre`, in t·m².
    centre: its centre of mass (x, y), in m. Its results are read there.
    nodes: the names of the nodes that it ties. By default they are all within 1 mm of `level`.
    clearance: how far the bearings under it may move, in m. A design check needs it.

    Example:
        yure.Floor(level=4.0, mass=200, inertia=9000, centre=(9.0, 6.5))
    """

    name: str | None = None
    level: Coordinate
    mass: Positive
    inertia: Positive
    centre: Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=2)]
    nodes: Annotated[tuple[Name, ...], Field(min_length=1)] | None = None
    clearance: Annotated[Number, Field(gt=0, le=5)] | None = None
