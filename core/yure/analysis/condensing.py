"""A space frame's pushover as a trilinear storey model."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from yure.analysis.pushover import run_pushover
from yure.analysis.pushover_result import Path, PushoverSettings
from yure.messages import InputError
from yure.model import EccentricBuilding, Model, ShearBuilding, SpaceFrame, storey_heights
from yure.model.eccentric import EccentricStorey, Frame
from yure.model.equal_area import fitted_trilinear
from yure.model.frame_members import line_name, members
from yure.model.shear import ShearStorey
from yure.model.springs import Takeda
from yure.progress import Progress
from yure.solver.assembly import assemble
from yure.values import Floats


def _spring(spring: Takeda | None, storey: int) -> Takeda:
    if spring is None:
        raise InputError(
            "condense.curve",
            "storey {storey} does not move along the push, so it has no curve to fit",
            storey=storey + 1,
        )
    return spring


def _check(settings: PushoverSettings) -> None:
    if settings.p_delta:
        raise InputError("condense.p-delta", "push without P-Δ; the condensed model can add it again")


def shear_model(model: Model, settings: PushoverSettings, path: Path) -> ShearBuilding:
    _check(settings)
    structure, heights = assemble(model), storey_heights(model)
    if heights is None:
        raise InputError("condense.height", "the model has no height")
    masses = structure.system.mass[structure.floors.dofs[:, 0]]
    storeys = [
        ShearStorey(height=float(heights[index]), mass=float(masses[index]), spring=_spring(spring, index))
        for index, spring in enumerate(path.trilinears())
    ]
    return ShearBuilding(name=model.name, damping=model.damping, storeys=storeys)


def run_eccentric_model(model: SpaceFrame, settings: PushoverSettings) -> Iterator[Progress[EccentricBuilding | None]]:
    """Pushes along X and along Y, and fits each frame line of each storey."""
    _check(settings)
    frames: list[list[Frame]] = [[] for _ in model.storeys]
    for half, direction in enumerate("xy"):
        for progress in run_pushover(
            model, settings.replace(patterns=settings.patterns[:1], direction=half * math.pi / 2)
        ):
            yield Progress((half + progress.fraction) / 2, None)
        path = progress.result.paths[0]
        for (storey, line), shears in sorted(_line_shears(model, path, direction).items()):
            position, centre = (model.grid_y, model.grid_x)[half][line], model.centre(storey)[1 - half]
            drifts = path.drifts[:, storey, half] + (position - centre) * path.drifts[:, storey, 2] * (2 * half - 1)
            spring = _spring(fitted_trilinear(drifts, shears), storey)
            frames[storey].append(
                Frame(name=line_name("yx"[half], line), direction=direction, position=position, spring=spring)
            )
    storeys = [
        EccentricStorey(
            height=storey.height,
            mass=storey.mass,
            inertia=model.inertia(index),
            centre=model.centre(index),
            frames=frames[index],
        )
        for index, storey in enumerate(model.storeys)
    ]
    yield Progress(1.0, EccentricBuilding(name=model.name, damping=model.damping, storeys=storeys))


def _line_shears(model: SpaceFrame, path: Path, direction: str) -> dict[tuple[int, int], Floats]:
    parts, across = members(model), 2 if direction == "x" else 1
    shears: dict[tuple[int, int], Floats] = defaultdict(lambda: np.zeros(path.steps + 1))
    for index, member in enumerate(parts.bending):
        if member.is_column and member.direction == direction:
            shears[member.storey, member.end[across]] += (
                path.forces[:, 2 * index : 2 * index + 2].sum(axis=1) / member.length
            )
    for index, panel in enumerate(parts.panels, 2 * len(parts.bending)):
        if panel.direction == direction:
            shears[panel.storey, panel.end[across]] += path.forces[:, index]
    return shears
