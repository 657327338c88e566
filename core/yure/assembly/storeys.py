"""The kinds of model that are masses on storey springs."""

import math
from itertools import accumulate

from yure.assembly.devices import DIRECTIONS, add_devices
from yure.model import EccentricBuilding, MultipleShearSpring, Oscillator, ShearBuilding
from yure.model.storeys.shear import Base, ShearStorey
from yure.model.storeys.storey import Storey
from yure.solver.elements import spring
from yure.solver.elements.contract import ROTATION, TRANSLATION
from yure.solver.sparse import LinearForm, combined
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.element_index import GROUND
from yure.solver.system.nodes import RY, RZ, X, Y


def _damping_ratio(storey: Storey, own: float | None = None) -> float | None:
    """A spring's ratio, where that is not the model's. An isolation storey takes no damping."""
    return 0.0 if storey.bearings else storey.damping_ratio if own is None else own


def oscillator(model: Oscillator) -> SystemBuilder:
    builder = SystemBuilder(axes=1)
    builder.level(builder.node("", (0, 0, model.height or 0), {X: model.mass}, moves=[X], storey=0), model.height)
    builder.report(builder.add("X", spring.Spec(model.spring), builder.drifts(0), storey=0))
    add_devices(builder, model, builder.drift)
    return builder


def multiple_shear_spring(model: MultipleShearSpring) -> SystemBuilder:
    """Equal springs at even angles in plan, each deformed by the drift along its own direction."""
    builder = SystemBuilder(axes=2, zero_strength_drift=model.spring.exhaustion_deformation)
    mass = builder.node("", (0, 0, model.height or 0), {X: model.mass, Y: model.mass}, moves=[X, Y], storey=0)
    builder.level(mass, model.height)
    spec = spring.Spec(model.single_spring)
    for angle in model.angles:
        drift = builder.drift(0, (math.cos(angle), math.sin(angle)))
        builder.report(builder.add(f"{math.degrees(angle):.4g}°", spec, [drift], storey=0))
    return builder


def shear_building(model: ShearBuilding) -> SystemBuilder:
    """A storey's springs and devices are deformed by its shear drift, δ − h·(θ₁ + θ₂)/2.

    θ₁ and θ₂ are the rotations of the floors below and above it. They come from the foundation's rocking, and from the
    bending of any storey that has a bending stiffness.
    """
    builder = SystemBuilder(axes=1)
    rotation, shear_drifts = _add_foundation(builder, model.base), list[LinearForm]()
    for index, (storey, top) in enumerate(zip(model.storeys, accumulate(model.storey_heights), strict=True)):
        # Only the springs yield, so in a bending storey the elastic beam's sway is one more unknown. The springs take
        # the rest of the shear drift. They alone then pull on the floor, and so give the storey shear.
        inner = (
            builder.node("X", (0, 0, top - storey.height / 2), moves=[X], storey=index)
            if storey.bending_stiffness
            else None
        )
        floor = builder.node("", (0, 0, top), {X: storey.mass}, moves=[X, RY], storey=index)
        builder.level(floor, storey.height)
        below, rotation = rotation, rotation if inner is None else builder.displacement(floor, RY)
        turns = [(-storey.height / 2, each) for each in (below, rotation)]
        shear_drifts.append(combined((1.0, builder.drift(index, DIRECTIONS["x"])), *turns))
        sway = {} if inner is None else builder.displacement(inner, X)
        deformation = combined((1.0, shear_drifts[-1]), (-1.0, sway))
        for number, law in enumerate(springs := storey.all_springs, 1):
            name, ratio = f"X{number}" if len(springs) > 1 else "X", _damping_ratio(storey)
            builder.report(builder.add(name, spring.Spec(law), [deformation], storey=index, damping_ratio=ratio))
        if inner is not None:
            _add_bending(builder, storey, index, combined((1.0, rotation), (-1.0, below)), sway)
    builder.shear_drifts = shear_drifts
    add_devices(builder, model, lambda storey, direction, _: shear_drifts[storey] if direction[0] else {})
    if model.base is not None and builder.foundation is not None:
        _add_ground(builder, model.base, builder.foundation)
    return builder


def _add_foundation(builder: SystemBuilder, base: Base | None) -> LinearForm:
    """Returns its rocking."""
    if base is None:
        return {}
    moves = [component for component, spring in ((X, base.sway_stiffness), (RY, base.rocking_stiffness)) if spring]
    builder.foundation = builder.node("Base", (0, 0, 0), {X: base.mass, RY: base.inertia}, moves=moves)
    return builder.displacement(builder.foundation, RY)


def _add_bending(builder: SystemBuilder, storey: ShearStorey, index: int, turn: LinearForm, sway: LinearForm) -> None:
    """An elastic beam as two springs: EI/h on the `turn` between its ends, and 12EI/h³ on its `sway` from the chord."""
    bending, height = float(storey.bending_stiffness or 0.0), storey.height
    for name, stiffness, deformation in (("EI/h", bending / height, turn), ("12EI/h³", 12 * bending / height**3, sway)):
        builder.add(name, spring.Spec(stiffness), [deformation], storey=index, damping_ratio=_damping_ratio(storey))


def _add_ground(builder: SystemBuilder, base: Base, foundation: int) -> None:
    for name, component, quantity, stiffness, dashpot in (
        ("Kh", X, TRANSLATION, base.sway_stiffness, base.sway_damping),
        ("Kr", RY, ROTATION, base.rocking_stiffness, base.rocking_damping),
    ):
        if stiffness:
            spec, deformation = spring.Spec(float(stiffness), quantity), builder.displacement(foundation, component)
            builder.report(builder.add(name, spec, [deformation], storey=0, role=GROUND, dashpot=dashpot))


def eccentric_building(model: EccentricBuilding) -> SystemBuilder:
    """Rigid floors that sway and twist. Each frame is a spring on the drift of its own line."""
    builder = SystemBuilder(axes=3)
    for index, (storey, top) in enumerate(zip(model.storeys, accumulate(model.storey_heights), strict=True)):
        masses = {X: storey.mass, Y: storey.mass, RZ: storey.inertia}
        lines = [[position for position, _ in storey.stiffnesses(direction)] for direction in "yx"]
        floor = builder.node("", (*storey.centre, top), masses, storey=index)
        builder.level(floor, storey.height, [[*map(min, lines)], [*map(max, lines)]])
        for frame in storey.frames:
            drift = builder.drift(index, DIRECTIONS[frame.direction], (frame.position, frame.position))
            ratio = _damping_ratio(storey, frame.damping_ratio)
            spec = spring.Spec(frame.spring)
            builder.report(
                builder.add(frame.label, spec, [drift], storey=index, directions=frame.direction, damping_ratio=ratio)
            )
    add_devices(builder, model, builder.drift)
    return builder
