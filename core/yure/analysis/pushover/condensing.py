"""A space frame's pushover as a storey model."""

import math
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yure.analysis.pushover.bending import bending_drifts, bending_stiffnesses
from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import direction_of, start_pattern
from yure.analysis.static.recorder import PushoverRecorder
from yure.analysis.static.yielding import Yielding
from yure.assembly import assemble
from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.base.values import Floats, not_a_choice
from yure.model import EccentricBuilding, Model, ShearBuilding, SpaceFrame
from yure.model.base import expect_model
from yure.model.components.equal_area import closest_trilinear, with_rule_of
from yure.model.components.springs import Elastic, Spring
from yure.model.grid_frame.lines import Line, line_shears, line_springs
from yure.model.grid_frame.members import members
from yure.model.storeys.eccentric import EccentricStorey, Frame
from yure.model.storeys.shear import ShearStorey

# The pattern is kept up to the first drift angle. Storeys that have not yielded by then are driven on together.
_PATTERN_DRIFT, _LARGEST_DRIFT = 1 / 50, 1 / 10
_STEP, _STEPS_PER_REPORT = _PATTERN_DRIFT / 300, 25
_SLIGHT_SHARE = 0.25


class _Curve(NamedTuple):
    storey: int
    drifts: Floats
    shears: Floats
    own: NDArray[np.bool_]
    walls: bool


def _whole(parts: list[_Curve]) -> _Curve:
    """It counts as walls if they carry most of the shear."""
    main = max(parts, key=lambda part: abs(part.shears[-1]))
    return main._replace(
        shears=np.sum([part.shears for part in parts], axis=0), own=np.any([part.own for part in parts], axis=0)
    )


def _slight[K](groups: dict[K, list[_Curve]]) -> dict[K, list[Spring]]:
    """For lines that carry little of their storey's shear, should they never yield: their secant, or nothing.

    Such are columns without beams, and those that a bending wall pulls backwards.
    """
    curves, found = {key: _whole(parts) for key, parts in groups.items()}, dict[K, list[Spring]]()
    for key, curve in curves.items():
        shear = float(curve.shears[-1])
        if abs(shear) < _SLIGHT_SHARE * sum(each.shears[-1] for each in curves.values() if each.storey == curve.storey):
            found[key] = [Elastic(stiffness=shear / float(curve.drifts[-1]))] if shear * curve.drifts[-1] > 0 else []
    return found


def run_condensing(model: Model, to: str, settings: PushoverSettings) -> Iterator[Progress[Model | None]]:
    expect_model(model, "frame")
    if len(settings.patterns) > 1:
        raise InputError("field.long", "takes at most {limit} entries", limit=1).at(field="patterns")
    if not isinstance(model, SpaceFrame):
        raise InputError("condense.kind", "only a space frame can be condensed")
    if to not in (kinds := ("shear", "bending-shear", "eccentric")):
        raise not_a_choice("to", to, kinds)
    if to == "eccentric":
        return run_eccentric_model(model, settings)
    return run_shear_model(model, settings, direction_of(assemble(model), settings), bends=to == "bending-shear")


def run_shear_model(
    model: SpaceFrame, settings: PushoverSettings, direction: float, *, bends: bool = False
) -> Iterator[Progress[ShearBuilding | None]]:
    def curves(path: Path) -> dict[int, list[_Curve]]:
        shears = np.zeros((len(model.storeys), 2, path.steps + 1))
        for axis, share in zip("xy", (math.cos(direction), math.sin(direction)), strict=True):
            for line, shear in line_shears(model, path.forces, axis).items():
                shears[line.storey, int(line.walls)] += share * shear
        return {
            storey: [
                _whole(
                    [
                        _Curve(storey, drifts, shears[storey, part], push.springs.storeys == storey, bool(part))
                        for part in (0, 1)
                    ]
                )
            ]
            for storey, drifts in enumerate(path.storey_drifts.T - bending_drifts(shears.sum(axis=1), heights, bending))
        }

    push, heights = _Push(model, settings, direction, twists=True), model.storey_heights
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
    """Pushes along X and along Y, and fits each frame line of each storey, its walls apart from its columns."""
    if model.plane is not None:
        raise InputError("condense.plane", "a plane frame has nothing to fit across its plane; make a shear model")
    frames: list[list[Frame]] = [[] for _ in model.storeys]
    for axis, direction in enumerate("xy"):

        def curves(path: Path, axis: int = axis, direction: str = direction) -> dict[Line, list[_Curve]]:
            own, found = line_springs(model, direction), dict[Line, list[_Curve]]()
            for line, shear in line_shears(model, path.forces, direction).items():
                part = _Curve(line.storey, path.drifts[:, line.storey, axis], shear, own[line], line.walls)
                found.setdefault(line._replace(walls=False), []).append(part)
            return found

        push = _Push(model, settings.replace(direction=axis * math.pi / 2), axis * math.pi / 2, twists=False)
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


class _Push:
    def __init__(self, model: SpaceFrame, settings: PushoverSettings, direction: float, *, twists: bool) -> None:
        """Unless the floors are held from twisting, a line on the stiff side may hardly move, or move backwards."""
        if settings.p_delta:
            raise InputError("condense.p-delta", "push without P-Δ; the condensed model can add it again")
        structure = assemble(model, drift_penalty_springs=True)
        self._members, self._control = members(model), DisplacementControl(structure, direction)
        if not twists:
            self._control.hold_twist()
        self.springs = SpringSet.of(model, structure)
        self._renew = start_pattern(self._control, settings.patterns[0], settings)
        self.structure, self.pattern = structure, self._control.pattern.copy()
        self._recorder = PushoverRecorder(self._control, self.springs, "", direction)
        self._far = max(_PATTERN_DRIFT, settings.drift * (settings.until == "drift"))

    def fitted[K](
        self, curves: Callable[[Path], dict[K, list[_Curve]]], done: float, share: float
    ) -> Generator[Progress[None], None, dict[K, list[Spring]]]:
        """Springs for each group of curves, from a push that goes on until the group has shown its yield force."""
        control, found, drift_alike = self._control, dict[K, list[Spring]](), False
        slight: dict[K, list[Spring]] = {}
        while True:
            stuck = not self._advance()
            yield Progress(done + share * min(control.largest_drift / (2 * self._far), 0.99), None)
            if control.largest_drift < self._far and not stuck:
                continue
            path = self._recorder.path()
            yielding = Yielding(self.springs, path.deformations, path.forces)
            waiting = {key: parts for key, parts in curves(path).items() if key not in found}
            found |= {key: springs for key, parts in waiting.items() if (springs := self._springs(parts, yielding))}
            if not drift_alike:
                slight = _slight(waiting)
            found |= {key: springs for key, springs in slight.items() if stuck and key not in found}
            if not (storeys := [parts[0].storey for key, parts in waiting.items() if key not in found]):
                return found
            if stuck:
                raise InputError(
                    "condense.no-yield",
                    "storey {storey}, or a frame line of it, cannot be pushed until it yields, so it has no strength "
                    "to fit",
                    storey=min(storeys) + 1,
                )
            if not drift_alike:
                control.equalise_drifts()
                drift_alike, self._renew = True, lambda: None

    def _advance(self) -> bool:
        for _ in range(_STEPS_PER_REPORT):
            # The first step stays elastic, so that the curves begin with the true initial stiffness.
            if self._control.step(_STEP if self._recorder.count > 1 else _STEP / 50) is None:
                return False
            self._recorder.record()
            self._renew()
        furthest = self._far + _LARGEST_DRIFT
        return self._control.largest_drift < furthest and self._recorder.count * _STEP < 4 * furthest

    def _springs(self, parts: list[_Curve], yielding: Yielding) -> list[Spring]:
        """One a part if each has a curve of its own. Columns beside a wall can be bent backwards, and have none."""
        if (whole := self._spring(_whole(parts), yielding)) is None:
            return []
        apart = [
            spring
            for part in parts
            if len(parts) > 1 and part.shears.min() >= 0 and (spring := self._spring(part, yielding))
        ]
        return apart if len(apart) == len(parts) else [whole]

    def _spring(self, curve: _Curve, yielding: Yielding) -> Spring | None:
        if not yielding.is_complete(curve.drifts, curve.shears, curve.own):
            return None
        if (best := closest_trilinear(curve.drifts, curve.shears)) is None:
            return None
        # No member softens: a falling curve is one whose neighbours have taken over its load.
        best = best.replace(post_yield_ratio=max(best.post_yield_ratio, 0.0))
        typical = self._members.panels[0].spring if curve.walls else self._members.bending[-1].senses[0]
        # Interacting columns crack whatever the hinges' rule, and two lines from the uncracked slope would miss that.
        if self._members.columns and typical.kind == "bilinear":
            return best
        return with_rule_of(typical, best, float(curve.drifts.max()))
