"""Condensing a member model to a storey model. Its frame is pushed alone, and its devices are carried over."""

import math
from collections.abc import Generator, Iterator

import numpy as np

from yure.analysis.members.lines import FrameLines, Line, storey_shears
from yure.analysis.pushover.bending import bending_drifts, bending_stiffnesses
from yure.analysis.pushover.condensed_devices import storey_devices, without_devices
from yure.analysis.pushover.fitting import Curve, FittingPush
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.static.path import Path
from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import EccentricBuilding, MemberModel, Model, ShearBuilding
from yure.model.components.springs import Spring
from yure.model.storeys.eccentric import EccentricStorey, Frame
from yure.model.storeys.shear import ShearStorey

# A beam or brace counts as lying along X or Y if the sine between them in plan is under this.
_SKEW = 0.02


def _push(model: MemberModel, settings: PushoverSettings, direction: float, *, twists: bool) -> FittingPush:
    return FittingPush(without_devices(model), settings, direction, twists=twists)


def storey_springs(
    model: MemberModel, settings: PushoverSettings, direction: float, *, bends: bool = False
) -> Generator[Progress[None], None, tuple[dict[int, list[Spring]], Floats]]:
    """Push the frame along `direction`. Returns the springs fitted to its storeys, and their bending stiffnesses.

    A storey on bearings alone gets no spring. Unless it `bends`, the bending stiffnesses are infinite.
    """
    push = _push(model, settings, direction, twists=True)
    heights = push.structure.levels.heights
    bending = bending_stiffnesses(push.structure, push.pattern, direction) if bends else np.full(len(heights), np.inf)

    def curves(path: Path) -> dict[int, list[Curve]]:
        # The path's own shears would include those of the springs that drive the storeys on together.
        along_x, along_y = (storey_shears(push.structure, path.forces, axis) for axis in (0, 1))
        shears = math.cos(direction) * along_x + math.sin(direction) * along_y
        return {
            storey: [Curve(storey, drifts, shears[storey], push.springs.storeys == storey, False)]
            for storey, drifts in enumerate(path.storey_drifts.T - bending_drifts(shears, heights, bending))
            if storey not in model.storeys_on_bearings_alone
        }

    return (yield from push.fitted(curves, 0.0, 1.0)), bending


def run_shear_model(
    model: MemberModel, settings: PushoverSettings, direction: float, *, bends: bool
) -> Iterator[Progress[Model | None]]:
    devices = storey_devices(model, np.array([math.cos(direction), math.sin(direction)]))
    springs, bending = yield from storey_springs(model, settings, direction, bends=bends)
    heights, masses = model.storey_heights, model.floor_masses
    assert heights is not None
    storeys = [
        ShearStorey(
            name=floor.name,
            height=heights[index],
            mass=masses[index],
            spring=springs[index][0] if index in springs else None,
            bending_stiffness=bending[index] if bends else None,
            **devices[index],
        )
        for index, floor in enumerate(model.floors)
    ]
    yield Progress(1.0, ShearBuilding(name=model.name, origin="condensed", damping=model.damping, storeys=storeys))


def run_eccentric_model(model: MemberModel, settings: PushoverSettings) -> Iterator[Progress[Model | None]]:
    for key in ("members", "braces"):
        axes = getattr(model.geometry, key).axes[:, 0]
        is_skew = (np.abs(axes[:, :2]).min(axis=1) > _SKEW * np.hypot(*axes[:, :2].T)) & (
            ~getattr(model.geometry, key).is_steep | (key == "braces")
        )
        if is_skew.any():
            name = model.labels(key)[int(is_skew.argmax())]
            raise InputError("condense.skew", "“{name}” lies along neither X nor Y; make a shear model", name=name)
    for web, name in zip(model.wall_layout.webs, model.labels("walls"), strict=True):
        if min(map(abs, web.direction)) > _SKEW:
            raise InputError("condense.skew", "“{name}” lies along neither X nor Y; make a shear model", name=name)
    devices = storey_devices(model, None)
    frames: list[list[Frame]] = [[] for _ in model.floors]
    for axis, direction in enumerate("xy"):
        push = _push(model, settings.replace(direction=axis * math.pi / 2), axis * math.pi / 2, twists=False)
        lines = FrameLines(push.structure, axis)  # type: ignore[arg-type]

        def curves(path: Path, axis: int = axis, lines: FrameLines = lines) -> dict[Line, list[Curve]]:
            return {
                line: [Curve(line.storey, path.drifts[:, line.storey, axis], shears, lines.springs_of(line), False)]
                for line, shears in zip(lines.lines, lines.of_springs(path.forces), strict=True)
                if line.storey not in model.storeys_on_bearings_alone
            }

        for line, springs in sorted((yield from push.fitted(curves, axis / 2, 0.5)).items()):
            name = f"{'yx'[axis]} = {line.position:g}"
            frames[line.storey] += [
                Frame(name=name, direction=direction, position=line.position, spring=each) for each in springs
            ]
    levels = push.structure.levels
    storeys = [
        EccentricStorey(
            name=floor.name,
            height=levels.heights[index],
            mass=levels.masses[index, 0],
            inertia=levels.masses[index, 2],
            centre=levels.centres[index],
            frames=frames[index],
            **devices[index],
        )
        for index, floor in enumerate(model.floors)
    ]
    yield Progress(1.0, EccentricBuilding(name=model.name, origin="condensed", damping=model.damping, storeys=storeys))
