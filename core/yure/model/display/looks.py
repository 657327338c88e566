"""Which drawings each kind of model has, and those of the simple kinds."""

from functools import partial

import numpy as np

from yure.model import (
    EccentricBuilding,
    Model,
    MultipleShearSpring,
    Oscillator,
    Pier,
    ShearBuilding,
    SpaceFrame,
    storey_heights,
)
from yure.model.display import frames, piers, plans
from yure.show.drawing import Drawing, Pose, Shape, View, round_down, zigzag
from yure.show.language import tr
from yure.values import Floats

_STAR_RADIUS = 5.0
_NOMINAL_HEIGHT = 5.0


def views(model: Model) -> dict[str, View]:
    match model:
        case Oscillator() | ShearBuilding():
            return {tr("Elevation"): partial(_elevation, _heights(model))}
        case Pier():
            return piers.views(model)
        case SpaceFrame():
            return frames.views(model)
        case MultipleShearSpring():
            return {tr("Plan"): partial(_star, model)}
        case EccentricBuilding():
            both: dict[str, View] = {
                tr("Plan"): partial(plans.plan, model),
                tr("Whole building"): partial(plans.slanted, model),
            }
            return both if len(model.storeys) == 1 else dict(reversed(both.items()))


def magnification(model: Model, peaks: Floats) -> float:
    """A round factor that makes displacements with these (floor, axis) peaks plain to see."""
    sway = np.abs(peaks[:, :2]).max()
    if isinstance(model, EccentricBuilding):
        room = 0.15 * plans.size(model)
        sway += np.abs(peaks[:, 2]).max() * plans.size(model) / 2
    else:
        room = (
            0.5 * _STAR_RADIUS
            if isinstance(model, MultipleShearSpring)
            else (0.12 if isinstance(model, SpaceFrame) else 0.25) * _heights(model).sum()
        )
    return round_down(room / sway, (1, 1.5, 2, 3, 5, 7)) if sway > 1e-200 else 1.0


def _heights(model: Model) -> Floats:
    heights = storey_heights(model)
    return np.array([_NOMINAL_HEIGHT]) if heights is None else heights


def _elevation(heights: Floats, pose: Pose) -> Drawing:
    levels, sway = np.append(0.0, np.cumsum(heights)), pose.moved(len(heights))[:, 0]
    half = levels[-1] * (0.35 if len(heights) < 3 else 0.22)
    shapes = [Shape([(-half, 0), (-half, levels[-1]), (half, levels[-1]), (half, 0)], "muted", kind="dashed")]
    # Columns fixed at both ends bend in an S.
    share = np.linspace(0, 1, 9 if len(heights) < 30 else 2)
    for storey, height in enumerate(heights):
        x = sway[storey] + (sway[storey + 1] - sway[storey]) * share**2 * (3 - 2 * share)
        for side in (-half, half):
            shapes += pose.spring(storey, np.column_stack([x + side, levels[storey] + height * share]))
        if storey in pose.labels:
            shapes.append(Shape([(x.mean(), levels[storey] + height / 2)], kind="text", text=pose.labels[storey]))
    weight = 4.0 if len(heights) < 20 else 1.0
    shapes += [Shape([(x - half, z), (x + half, z)], "ink", weight) for x, z in zip(sway[1:], levels[1:], strict=True)]
    shapes.append(Shape([(-1.5 * half, 0), (1.5 * half, 0)], "muted", 3.0))
    reach = half + 0.27 * levels[-1]
    return Drawing(
        tr("Elevation"), (-reach, -0.04 * levels[-1], reach, 1.04 * levels[-1]), shapes, pose.legend, pose.note
    )


def _star(model: MultipleShearSpring, pose: Pose) -> Drawing:
    mass = pose.moved(1)[1, :2]
    turn = np.linspace(0, 2 * np.pi, 73)
    shapes = [Shape(_STAR_RADIUS * np.column_stack([np.cos(turn), np.sin(turn)]), "muted", 2.0)]
    for index, angle in list(enumerate(model.angles))[:: max(model.springs // 36, 1)]:
        anchor = _STAR_RADIUS * np.array([np.cos(angle), np.sin(angle)])
        # Each spring acts both ways, so it is drawn right across.
        for end in (anchor, -anchor):
            coil = zigzag(mass + 0.35 * (end - mass), end, 0.04 * _STAR_RADIUS)
            shapes += pose.spring(index, [mass, *coil], 1.8)
    shapes.append(Shape([mass], "ink", 22, kind="dot"))
    reach = 1.05 * _STAR_RADIUS
    return Drawing(tr("Plan"), (-reach, -reach, reach, reach), shapes, pose.legend, pose.note)
