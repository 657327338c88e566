"""Condensing a space frame to a storey model, by fitting springs to the curves of its pushover."""

import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.members.suitability import with_steady_braces
from yure.analysis.pushover import condensed_members
from yure.analysis.pushover.bending import bending_drifts, bending_stiffnesses
from yure.analysis.pushover.fitting import Curve, FittingPush, summed
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import direction_of
from yure.assembly import assemble
from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.base.values import not_a_choice
from yure.model import EccentricBuilding, MemberModel, Model, ShearBuilding, SpaceFrame
from yure.model.base import expect_model
from yure.model.grid_frame.lines import Line, line_shears, line_springs
from yure.model.storeys.eccentric import EccentricStorey, Frame
from yure.model.storeys.shear import ShearStorey


def run_condensing(model: Model, to: str, settings: PushoverSettings) -> Iterator[Progress[Model | None]]:
    """Condense a space frame or a member model to the kind of storey model `to`.

    The last progress report holds the model.
    """
    expect_model(model, "frame")
    if len(settings.patterns) > 1:
        raise InputError("field.long", "takes at most {limit} entries", limit=1).at(field="patterns")
    if not isinstance(model, SpaceFrame | MemberModel):
        raise InputError("condense.kind", "only a space frame or a member model can be condensed")
    if to not in (kinds := ("shear", "bending-shear", "eccentric")):
        raise not_a_choice("to", to, kinds)
    if refusal := with_steady_braces(model):
        raise InputError.of(refusal)
    if isinstance(model, MemberModel):
        if to == "eccentric":
            return condensed_members.run_eccentric_model(model, settings)
        direction = direction_of(assemble(model), settings)
        return condensed_members.run_shear_model(model, settings, direction, bends=to == "bending-shear")
    if to == "eccentric":
        return run_eccentric_model(model, settings)
    return run_shear_model(model, settings, direction_of(assemble(model), settings), bends=to == "bending-shear")


def run_shear_model(
    model: SpaceFrame, settings: PushoverSettings, direction: float, *, bends: bool = False
) -> Iterator[Progress[ShearBuilding | None]]:
    """Push the frame along `direction`, and fit one shear spring to each storey.

    If `bends`, each storey also gets a bending stiffness, and the bending drift is subtracted before the fit.
    """

    def curves(path: Path) -> dict[int, list[Curve]]:
        shears = np.zeros((len(model.storeys), 2, path.steps + 1))
        for axis, share in zip("xy", (math.cos(direction), math.sin(direction)), strict=True):
            for line, shear in line_shears(model, path.forces, axis).items():
                shears[line.storey, int(line.walls)] += share * shear
        return {
            storey: [
                summed(
                    [
                        Curve(storey, drifts, shears[storey, part], push.springs.storeys == storey, bool(part))
                        for part in (0, 1)
                    ]
                )
            ]
            for storey, drifts in enumerate(path.storey_drifts.T - bending_drifts(shears.sum(axis=1), heights, bending))
        }

    push, heights = FittingPush(model, settings, direction, twists=True), model.storey_heights
    bending = bending_stiffnesses(push.structure, push.pattern, direction) if bends else np.full(len(heights), np.inf)
    springs = yield from push.fitted(curves, 0.0, 1.0)
    storeys = [
        ShearStorey(
            name=storey.name,
            height=storey.height,
            mass=storey.mass,
            spring=springs[index][0],
            bending_stiffness=bending[index] if bends else None,
        )
        for index, storey in enumerate(model.storeys)
    ]
    yield Progress(
        1.0,
        ShearBuilding(name=model.name, origin="condensed", damping=model.damping.replace(anchor=None), storeys=storeys),
    )


def run_eccentric_model(model: SpaceFrame, settings: PushoverSettings) -> Iterator[Progress[EccentricBuilding | None]]:
    """Push the frame along X and along Y, and fit springs to each frame line of each storey.

    A line's walls and its columns get separate springs where each has a usable curve.
    """
    if model.plane is not None:
        raise InputError("condense.plane", "a plane frame has nothing to fit across its plane; make a shear model")
    frames: list[list[Frame]] = [[] for _ in model.storeys]
    for axis, direction in enumerate("xy"):

        def curves(path: Path, axis: int = axis, direction: str = direction) -> dict[Line, list[Curve]]:
            spring_masks, groups = line_springs(model, direction), dict[Line, list[Curve]]()
            for line, shear in line_shears(model, path.forces, direction).items():
                part = Curve(line.storey, path.drifts[:, line.storey, axis], shear, spring_masks[line], line.walls)
                groups.setdefault(line._replace(walls=False), []).append(part)
            return groups

        push = FittingPush(model, settings.replace(direction=axis * math.pi / 2), axis * math.pi / 2, twists=False)
        lines = yield from push.fitted(curves, axis / 2, 0.5)
        for line, springs in sorted(lines.items()):
            frames[line.storey] += [
                Frame(name=name, direction=direction, position=line.position, spring=spring)
                for name, spring in zip((line.name, f"{line.name} W"), springs, strict=False)
            ]
    storeys = [
        EccentricStorey(
            name=storey.name,
            height=storey.height,
            mass=storey.mass,
            inertia=model.inertia(index),
            centre=model.centre(index),
            frames=frames[index],
        )
        for index, storey in enumerate(model.storeys)
    ]
    yield Progress(1.0, EccentricBuilding(name=model.name, origin="condensed", damping=model.damping, storeys=storeys))
