"""Elastic periods, mode shapes and effective masses."""

import math
from typing import Annotated, Any

import numpy as np
from pydantic import Field

from yure.analysis.modal.storey_ratios import eccentricity_ratios, stiffness_ratios
from yure.analysis.notices import damping_notices, model_notices
from yure.assembly import assemble
from yure.base.messages import InputError
from yure.base.values import Array, Floats, Number, Value
from yure.model import EccentricBuilding, Model, ShearBuilding
from yure.model.base import expect_model
from yure.model.components.fibres import elastic_stiffness
from yure.model.pier.cracked import upper_stiffness
from yure.show.result import Immediate
from yure.solver.system.damping import anchor_modes, dashpots, modal_ratios, rayleigh_frequencies
from yure.solver.system.modes import Eigenpairs, eigenpairs, first_mode_along, main_eigenpairs
from yure.solver.system.structure import Structure

__all__ = ["Modes", "leading_mode", "mass_ratios", "modes", "principal_angle", "stiffness_ratios"]


class Modes(Immediate):
    periods: Array
    shapes: Array
    """(mode, floor, axis), scaled to unit modal mass."""
    mass_ratios: Array
    """(mode, X or Y): effective mass over total mass."""
    principal_angle: float
    """ψ of Fujii et al. (2005) eq. 9: the first mode's direction, clockwise from X, in [−π/2, π/2)."""
    damping_ratios: Array | None = None
    """What each mode really gets, while the model is elastic."""
    eccentricity_ratios: Array | None = None
    """(storey, Rex or Rey), of a model that twists."""
    model: Model
    """Its bearings have their secant stiffness at `bearing_displacement`, if that is given."""
    bearing_displacement: float | None = None
    damping_period: float | None = None
    """Of the first mode without dampers and with bearings and the ground held fixed, if the model has any.

    Where an isolation storey divides the building, it is that of the upper part.
    """

    @property
    def stiffness_ratios(self) -> Floats:
        """(storey, Rsx or Rsy)"""
        return stiffness_ratios(self.model)


class _Asked(Value):
    count: Annotated[int, Field(strict=True, gt=0)] | None
    bearing_displacement: Annotated[Number, Field(ge=0, le=5)] | None


def modes(model: Model, count: int | None = None, *, bearing_displacement: float | None = None) -> Modes:
    """The first `count` modes, or all of them.

    Bearings have their initial stiffness, or their secant at `bearing_displacement`.
    Oil and viscous dampers add no stiffness, and their damping is not in the modes' ratios.
    """
    expect_model(model)
    asked = _Asked(count=count, bearing_displacement=bearing_displacement)
    count, bearing_displacement = asked.count, asked.bearing_displacement
    if bearing_displacement is not None:
        if not isinstance(model, ShearBuilding | EccentricBuilding) or not model.all_bearings:
            raise InputError("ida.bearings", "the model has no bearings").at(field="bearing_displacement")
        model = model.at_bearing_displacement(bearing_displacement)
    structure = assemble(model)
    main = main_eigenpairs(structure)
    enough = (count or np.count_nonzero(structure.system.mass)) <= len(main.frequencies)
    pairs = Eigenpairs(*(each[:count] for each in (main if enough else eigenpairs(structure, count))))
    anchors = anchor_modes(structure, main)
    held = [each.frequencies[0] for each in anchors if each is not main and len(each.frequencies)]
    return Modes(
        model=model,
        bearing_displacement=bearing_displacement,
        damping_period=2 * np.pi / held[-1] if held else None,
        periods=2 * np.pi / pairs.frequencies,
        shapes=pairs.shapes[:, structure.levels.equations],
        mass_ratios=mass_ratios(structure, pairs),
        principal_angle=principal_angle(structure, main),
        damping_ratios=modal_ratios(structure, dashpots(structure, model.damping, main), pairs),
        eccentricity_ratios=eccentricity_ratios(model, structure),
        notices=(*model_notices(model, structure), *damping_notices(structure, model.damping, anchors)),
    )


def mass_ratios(structure: Structure, pairs: Eigenpairs) -> Floats:
    return pairs.participation**2 / structure.system.mass_x.sum()


def leading_mode(structure: Structure, pairs: Eigenpairs) -> int:
    """The first that sways, as pure twist has no direction and no effective mass. Of a plane frame, in its plane."""
    if structure.plane is not None:
        return first_mode_along(pairs.participation, structure.plane)
    sizes = np.hypot(*pairs.participation.T)
    return int(np.argmax(sizes > 1e-6 * sizes.max()))


def principal_angle(structure: Structure, pairs: Eigenpairs) -> float:
    x, y = pairs.participation[leading_mode(structure, pairs)]
    return -math.pi / 2 if abs(x) < 1e-9 * abs(y) else 0.0 if abs(y) < 1e-9 * abs(x) else math.atan(-y / x)


def automatic_values(model: Model) -> dict[str, Any]:
    """What stands in for the model's fields that are left empty."""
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
