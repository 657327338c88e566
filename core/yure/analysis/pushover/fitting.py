"""A push of a frame that goes on until a spring can be fitted to each storey's, or each frame line's, curve."""

from collections.abc import Callable, Generator
from itertools import compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from yure.analysis.pushover.settings import PushoverSettings
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import start_pattern
from yure.analysis.static.recorder import PushoverRecorder
from yure.analysis.static.yielding import Yielding
from yure.assembly import assemble
from yure.base.messages import InputError
from yure.base.progress import Progress
from yure.base.values import Floats
from yure.model import MemberModel, SpaceFrame
from yure.model.components.equal_area import closest_trilinear, hardest_working, with_rule_of, with_three_lines
from yure.model.components.springs import Bilinear, Elastic, Spring, SteelTrilinear
from yure.model.grid_frame.members import members

# The load pattern alone drives the push up to the drift angle `_PATTERN_DRIFT`, or the settings' limit if that is
# larger. If some storeys have not yielded by then, all are driven on together, by at most `_FURTHER_DRIFT` more.
_PATTERN_DRIFT, _FURTHER_DRIFT = 1 / 50, 1 / 10
_STEP, _STEPS_PER_REPORT = _PATTERN_DRIFT / 300, 25
# A frame line that carries less than this share of its storey's shear need not yield.
_SLIGHT_SHARE = 0.25
# A bilinear spring suits a curve if its corner is at most this many times the curve's shear at that drift.
_FARTHEST_CORNER = 1.25


class Curve(NamedTuple):
    """The load–drift curve of a storey or of one frame line in it, with one value for each step."""

    storey: int
    drifts: Floats
    shears: Floats
    spring_mask: NDArray[np.bool_]
    """Which of the frame's springs carry this shear."""
    walls: bool
    """Whether the shear is carried by walls, rather than by columns."""


def summed(parts: list[Curve]) -> Curve:
    """The curve of several parts side by side. It counts as a wall's curve if the part with most shear is a wall."""
    main = max(parts, key=lambda part: abs(part.shears[-1]))
    return main._replace(
        shears=np.sum([part.shears for part in parts], axis=0),
        spring_mask=np.any([part.spring_mask for part in parts], axis=0),
    )


def _fallback_springs[K](groups: dict[K, list[Curve]]) -> dict[K, list[Spring]]:
    """Fallback springs for frame lines that carry little of their storey's shear, in case they never yield.

    Such a line gets an elastic spring of its secant stiffness, or no spring if that stiffness is not positive. Examples
    are columns without beams, and columns that a bending wall pulls backwards.
    """
    curves, fallbacks = {key: summed(parts) for key, parts in groups.items()}, dict[K, list[Spring]]()
    for key, curve in curves.items():
        shear = float(curve.shears[-1])
        if abs(shear) < _SLIGHT_SHARE * sum(each.shears[-1] for each in curves.values() if each.storey == curve.storey):
            fallbacks[key] = (
                [Elastic(stiffness=shear / float(curve.drifts[-1]))] if shear * curve.drifts[-1] > 0 else []
            )
    return fallbacks


def _rules(model: SpaceFrame) -> tuple[Spring | None, Spring | None]:
    """Springs whose hysteresis rules the fitted springs take: those of frames, and those of walls.

    None keeps the trilinear as it was fitted. It shows the cracking of interacting columns among bilinear hinges.
    """
    parts = members(model)
    hinge = parts.bending[-1].senses[0] if parts.bending else parts.panels[0].spring
    return None if parts.columns and hinge.kind == "bilinear" else hinge, next(
        (each.spring for each in parts.panels), None
    )


class FittingPush:
    """A push of a space frame or a member model that goes on until a spring can be fitted to every curve."""

    def __init__(
        self, model: SpaceFrame | MemberModel, settings: PushoverSettings, direction: float, *, twists: bool
    ) -> None:
        """With `twists` False, the floors are held from twisting.

        Fitting frame lines needs that, since a line on the stiff side could otherwise hardly move, or move backwards.
        """
        if settings.p_delta:
            raise InputError("condense.p-delta", "push without P-Δ; the condensed model can add it again")
        structure = assemble(model, drift_penalty_springs=True)
        self._rules = _rules(model) if isinstance(model, SpaceFrame) else None
        self._control = DisplacementControl(structure, direction)
        if not twists:
            self._control.hold_twist()
        self.springs = SpringSet.of(model, structure)
        self._can_yield = np.isfinite(self.springs.yield_deformations)
        self._update_pattern = start_pattern(self._control, settings.patterns[0], settings)
        self.structure, self.pattern = structure, self._control.pattern.copy()
        self._recorder = PushoverRecorder(self._control, self.springs, "", direction)
        self._pattern_drift = max(_PATTERN_DRIFT, settings.drift * (settings.until == "drift"))

    def fitted[K](
        self, curves: Callable[[Path], dict[K, list[Curve]]], done: float, share: float
    ) -> Generator[Progress[None], None, dict[K, list[Spring]]]:
        """Push until each group of curves has shown its yield force, and return the springs fitted to each group.

        `curves` extracts the groups from the path so far. Progress is reported from `done` to `done + share`.
        """
        control, fits, are_drifts_equalised = self._control, dict[K, list[Spring]](), False
        fallbacks: dict[K, list[Spring]] = {}
        while True:
            stuck = not self._advance()
            yield Progress(done + share * min(control.largest_drift / (2 * self._pattern_drift), 0.99), None)
            if control.largest_drift < self._pattern_drift and not stuck:
                continue
            path = self._recorder.path()
            yielding = Yielding(self.springs, path.deformations, path.forces)
            waiting = {key: parts for key, parts in curves(path).items() if key not in fits}
            fits |= {key: springs for key, parts in waiting.items() if (springs := self._springs(parts, yielding))}
            if not are_drifts_equalised:
                fallbacks = _fallback_springs(waiting)
            fits |= {key: springs for key, springs in fallbacks.items() if stuck and key not in fits}
            if not (storeys := [parts[0].storey for key, parts in waiting.items() if key not in fits]):
                return fits
            if stuck:
                raise InputError(
                    "condense.no-yield",
                    "storey {storey}, or a frame line of it, cannot be pushed until it yields, so it has no strength "
                    "to fit",
                    storey=min(storeys) + 1,
                )
            if not are_drifts_equalised:
                control.equalise_drifts()
                are_drifts_equalised, self._update_pattern = True, lambda: None

    def _advance(self) -> bool:
        """Take one batch of steps. Returns False if the push can go no further."""
        for _ in range(_STEPS_PER_REPORT):
            # The first step stays elastic, so that the curves begin with the true initial stiffness.
            if self._control.step(_STEP if self._recorder.count > 1 else _STEP / 50) is None:
                return False
            self._recorder.record()
            self._update_pattern()
        furthest = self._pattern_drift + _FURTHER_DRIFT
        return self._control.largest_drift < furthest and self._recorder.count * _STEP < 4 * furthest

    def _springs(self, parts: list[Curve], yielding: Yielding) -> list[Spring]:
        """The springs of one group of curves, or an empty list if the group has not yet shown its yield force.

        Each part gets its own spring if every part can be fitted. Otherwise one spring is fitted to their sum. That
        happens when a wall bends the columns beside it backwards.
        """
        if (whole := self._spring(summed(parts), yielding)) is None:
            return []
        separate = [
            spring
            for part in parts
            if len(parts) > 1 and part.shears.min() >= 0 and (spring := self._spring(part, yielding))
        ]
        return separate if len(separate) == len(parts) else [whole]

    def _spring(self, curve: Curve, yielding: Yielding) -> Spring | None:
        """The spring fitted to one curve, with the hysteresis rule of the frame's members. None if none fits yet.

        A curve whose members have no hinges gets an elastic spring.
        """
        if not self._can_yield[curve.spring_mask].any() and curve.shears[1] * curve.drifts[1] > 0:
            return Elastic(stiffness=float(curve.shears[1] / curve.drifts[1]))
        if not yielding.is_complete(curve.drifts, curve.shears, curve.spring_mask):
            return None
        if (best := closest_trilinear(curve.drifts, curve.shears)) is None:
            return None
        # No member softens, so a falling curve only means that its neighbours have taken over its load.
        best = best.replace(post_yield_ratio=max(best.post_yield_ratio, 0.0))
        if self._rules is None:
            # A member model may mix steel and concrete, so each curve takes the rule that does most of its work.
            works = (yielding.forces[-1] - yielding.forces[0]) * (yielding.deformations[-1] - yielding.deformations[0])
            typical = hardest_working(
                [*compress(self.structure.outputs.laws, curve.spring_mask)], works[curve.spring_mask]
            )
        else:
            typical = self._rules[curve.walls]
        spring = best if typical is None else with_rule_of(typical, best, float(curve.drifts.max()))
        if self._rules is None and isinstance(spring, Bilinear):
            drift, shear = spring.yield_point
            # Braces that yield long before their frame bend the curve twice, so two lines would miss the first bend.
            if shear > _FARTHEST_CORNER * np.interp(drift, curve.drifts, curve.shears):
                return with_three_lines(SteelTrilinear, best)
        return spring
