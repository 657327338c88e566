"""Elastic periods, mode shapes and effective masses."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from yure.analysis.member_limits.rubber import past_table_notices
from yure.analysis.modal.storey_ratios import eccentricity_ratios, stiffness_ratios
from yure.analysis.notices import damping_notices, model_notices
from yure.assembly import assemble
from yure.assembly.members.structure import MemberStructure
from yure.base.messages import InputError
from yure.base.values import Array, Floats, Number, Value
from yure.model import EccentricBuilding, MemberModel, Model, ShearBuilding
from yure.model.base import expect_model
from yure.model.components.fibres import elastic_stiffness
from yure.model.pier.cracked import upper_stiffness
from yure.show.result import Immediate
from yure.solver.system.damping import anchor_modes, dashpots, modal_ratios, rayleigh_frequencies
from yure.solver.system.modes import Eigenpairs, eigenpairs, first_mode_along, main_eigenpairs
from yure.solver.system.structure import Structure

__all__ = ["Modes", "leading_mode", "mass_ratios", "modes", "principal_angle", "stiffness_ratios"]
_MODES_OF_MEMBERS = 30


class Modes(Immediate):
    """The elastic modes of a model, from the longest period down."""

    periods: Array
    """The natural periods, in s."""
    shapes: Array
    """The mode shapes as (mode, floor, axis), scaled to unit modal mass."""
    mass_ratios: Array
    """(mode, X or Y): effective mass over total mass."""
    principal_angle: float
    """The direction ψ in which the first mode's effective mass is largest, clockwise from X, in [−π/2, π/2).

        tan ψ = −Σ m·φy / Σ m·φx   (Fujii et al. 2005, eq. 9, summed over the floors)
    """
    damping_ratios: Array | None = None
    """The damping ratio that the model's damping gives each mode while the model is elastic."""
    eccentricity_ratios: Array | None = None
    """The eccentricity ratios as (storey, Rex or Rey). None for a model that does not twist."""
    model: Model
    """The model analysed. If `bearing_displacement` (m) is given, its bearings have their secant stiffness there."""
    bearing_displacement: float | None = None
    damping_period: float | None = None
    """The period that sets the damping, in s. None for a model without dampers, bearings or ground springs.

    It is the first period with the dampers removed, and with the bearings and the ground held fixed. Where an isolation
    storey divides the building, it is the period of the upper part. A member model always has it, and is one part.
    """
    node_shapes: Array | None = None
    """For a member model, the mode shapes as (mode, node, 6): along and about X, Y and Z."""
    vertical_mass_ratios: Array | None = None
    """For a member model, each mode's effective mass along Z over all the mass that can move that way."""

    @property
    def stiffness_ratios(self) -> Floats:
        """The Building Standard Law's stiffness ratios, as (storey, Rsx or Rsy)."""
        return stiffness_ratios(self.model)


class _Arguments(Value):
    """Validates the arguments of `modes`."""

    count: Annotated[int, Field(strict=True, gt=0)] | None
    bearing_displacement: Annotated[Number, Field(ge=0, le=5)] | None


def modes(model: Model, count: int | None = None, *, bearing_displacement: float | None = None) -> Modes:
    """The elastic periods, mode shapes and effective masses of a model.

    Oil and viscous dampers add no stiffness, and their damping is not included in the modes' damping ratios.

    Arguments:
        model: The building, pier or oscillator.
        count: How many modes to return, from the longest period down. None returns all of them, or 30 of a member
        model.
        bearing_displacement: The displacement at which bearings take their secant stiffness, in m. None gives them
            their initial stiffness.

    Returns a result with `periods` (s), `shapes` (mode, floor, axis) of unit modal mass, `mass_ratios` (mode, X or Y)
    and `damping_ratios`. It also has the storeys' `stiffness_ratios` and `eccentricity_ratios`.

    Example:
        result = yure.modes(yure.load_model("example:shear-5-standard"), 3)
        print(result.periods, result.mass_ratios[:, 0])
    """
    expect_model(model)
    arguments = _Arguments(count=count, bearing_displacement=bearing_displacement)
    count, bearing_displacement = arguments.count, arguments.bearing_displacement
    past_table = list(past_table_notices(model, bearing_displacement or 0.0))
    if bearing_displacement is not None:
        if not isinstance(model, ShearBuilding | EccentricBuilding | MemberModel) or not model.all_bearings:
            raise InputError("ida.bearings", "the model has no bearings").at(field="bearing_displacement")
        model = model.at_bearing_displacement(bearing_displacement)
    structure, count = assemble(model), count or (_MODES_OF_MEMBERS if model.HAS_NODES else None)
    main = main_eigenpairs(structure)
    main_suffices = (count or np.count_nonzero(structure.system.mass)) <= len(main.frequencies)
    pairs = Eigenpairs(*(each[:count] for each in (main if main_suffices else eigenpairs(structure, count))))
    anchors = anchor_modes(structure, main)
    anchor_frequencies = [
        each.frequencies[0] for each in anchors if (each is not main or model.HAS_NODES) and len(each.frequencies)
    ]
    return Modes(
        **_shapes(structure, pairs),
        model=model,
        bearing_displacement=bearing_displacement,
        damping_period=model.damping.period or (2 * np.pi / anchor_frequencies[-1] if anchor_frequencies else None),
        periods=2 * np.pi / pairs.frequencies,
        mass_ratios=mass_ratios(structure, pairs),
        principal_angle=principal_angle(structure, main),
        damping_ratios=modal_ratios(structure, dashpots(structure, model.damping, main), pairs),
        eccentricity_ratios=eccentricity_ratios(model, structure),
        notices=(*model_notices(model, structure), *damping_notices(model, structure, main, anchors), *past_table),
    )


def _shapes(structure: Structure, pairs: Eigenpairs) -> dict[str, Floats]:
    """The fields of `Modes` that come from the mode shapes."""
    if not isinstance(structure, MemberStructure) or structure.readings is None:
        return {"shapes": pairs.shapes[:, structure.levels.equations]}
    vertical = structure.system.mass_z
    return {
        "shapes": structure.readings.floors.times(pairs.shapes).reshape(len(pairs.shapes), -1, 3),
        "node_shapes": structure.layout.node_displacements(pairs.shapes),
        "vertical_mass_ratios": (pairs.shapes @ vertical) ** 2 / (vertical.sum() or 1.0),
    }


def mass_ratios(structure: Structure, pairs: Eigenpairs) -> Floats:
    """Each mode's effective mass over the total mass, as (mode, X or Y)."""
    return pairs.participation**2 / (structure.system.mass_x.sum() or 1.0, structure.system.mass_y.sum() or 1.0)


def leading_mode(structure: Structure, pairs: Eigenpairs) -> int:
    """The index of the lowest mode that sways. For a plane frame, it is the first mode in the frame's plane.

    A mode of pure twist is skipped, because it has no direction and no effective mass.
    """
    if structure.plane is not None:
        return first_mode_along(pairs.participation, structure.plane)
    sizes = np.hypot(*pairs.participation.T)
    return int(np.argmax(sizes > 1e-6 * sizes.max()))


def principal_angle(structure: Structure, pairs: Eigenpairs) -> float:
    """The direction ψ of the lowest mode that sways, in rad clockwise from X. See `Modes.principal_angle`."""
    x, y = pairs.participation[leading_mode(structure, pairs)]
    return -math.pi / 2 if abs(x) < 1e-9 * abs(y) else 0.0 if abs(y) <= 1e-9 * abs(x) else math.atan(-y / x)


def automatic_values(model: Model) -> dict[str, Any]:
    """The values that the analysis uses for the model's fields that are left empty, by field name."""
    used: dict[str, Any] = {}
    if model.kind == "pier":
        used = {"linear_modulus": model.concrete.modulus}
        if model.plastic_hinge:
            second_moments = np.diag(elastic_stiffness(model.concrete_fibres(), 1.0))[1:]
            cracked = [upper_stiffness(model, axis) / second_moments[axis] for axis in (0, 1)]
            used = {"hinge_length": model.plastic_length, "linear_modulus": cracked}
    structure = assemble(model)
    if model.damping.kind == "rayleigh":
        anchors = [each for each in anchor_modes(structure, main_eigenpairs(structure)) if len(each.frequencies)]
        if frequencies := [rayleigh_frequencies(structure, model.damping, each) for each in anchors]:
            used["damping.periods"] = 2 * np.pi / np.ravel(frequencies)
    return used
