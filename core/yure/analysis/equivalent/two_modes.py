"""A building seen as two equivalent oscillators along its principal directions (Fujii, Nakano and Sanada 2005)."""

import math

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.equivalent.linearisation import CapacityPush
from yure.analysis.equivalent.refined import Refinement
from yure.analysis.modal.modes import leading_mode, principal_angle
from yure.analysis.springs.reported import SpringSet
from yure.analysis.static.control import DisplacementControl, Limit
from yure.analysis.static.ending import ending, furthest_drift
from yure.analysis.static.path import Path
from yure.analysis.static.patterns import Loading, start_pattern
from yure.analysis.static.recorder import PushoverRecorder
from yure.base.values import Floats
from yure.model import Model
from yure.model.components.damping import Damping
from yure.motion.targets import Target

# A push that combines the two modes takes roughly this many steps.
_COMBINED_STEPS = 30


class TwoModes:
    """The two governing modes of a building, and the pushes that are made with them.

    U is the principal direction of the elastic first mode, and V is at right angles to it. Both keep their elastic
    directions as the building yields. Mode 0 acts along U and mode 1 along V; a model that moves along one axis has
    mode 0 only. Mode shapes are arrays of (floor, axis).
    """

    def __init__(self, model: Model) -> None:
        self.model, self.damped = model, DampedModel(model)
        self.structure = structure = self.damped.structure
        self.springs = SpringSet.of(model, structure)
        self.furthest = furthest_drift(model, self.springs)
        self.masses = structure.levels.masses
        pairs = self.damped.pairs
        self.angle = principal_angle(structure, pairs)
        count = 2 if structure.only_axis is None else 1
        self.directions = [0.0 - self.angle, math.pi / 2 - self.angle][:count]
        self.unit_vectors = [
            np.array([math.cos(each), math.sin(each), 0.0])[: structure.axes] for each in self.directions
        ]
        effective = (
            pairs.participation @ np.array([np.cos(self.directions), np.sin(self.directions)])
        ) ** 2 / structure.system.mass_x.sum()
        # The second mode is the one with the most effective mass along V. It need not be the next lowest in frequency.
        chosen = [leading_mode(structure, pairs), int(effective[:, -1].argmax())][:count]
        self.mass_ratios = tuple(float(effective[mode, index]) for index, mode in enumerate(chosen))
        self.cross_ratios = tuple(float(effective[mode, 1 - index]) for index, mode in enumerate(chosen) if count == 2)
        self.damping_ratios = self.damped.damping_ratios[chosen]
        self.elastic_shapes = pairs.shapes[chosen][:, structure.levels.equations]
        self.twists_first = chosen[0] > 0 and structure.plane is None

    def participating(self, shape: Floats, mode: int) -> Floats:
        """The participation vector β·φ of `shape`, with β = φᵀ·M·α / φᵀ·M·φ (eq. 5 and 33).

        α is the unit vector along U for mode 0, and along V for mode 1.
        """
        return np.asarray(
            shape * (shape * self.masses * self.unit_vectors[mode]).sum() / (shape**2 * self.masses).sum()
        )

    def shapes(self, first: Floats) -> tuple[Floats, ...]:
        """The participation vectors β·φ of the given first mode φ₁, and of a second mode φ₂ that is orthogonal to it.

        φ₂ = φ₂e − (φ₁ᵀ·M·φ₂e / φ₁ᵀ·M·φ₁)·φ₁   (eq. 32), where φ₂e is the elastic second mode
        """
        others = [
            second - first * (first * self.masses * second).sum() / (first**2 * self.masses).sum()
            for second in self.elastic_shapes[1:]
        ]
        return tuple(self.participating(shape, mode) for mode, shape in enumerate([first, *others]))

    def on_equations(self, values: Floats) -> Floats:
        """Spread `values` (floor, axis) into a vector over all the structure's equations, with zeros elsewhere."""
        spread = np.zeros(self.structure.equation_count)
        spread[self.structure.levels.equations] = values
        return spread

    def adaptive_push(self, damping: float | Refinement, target: Target, level: float) -> CapacityPush:
        """A push along U whose load pattern follows the first mode of the secant stiffness."""
        control = DisplacementControl(self.structure, self.directions[0])
        update_pattern = start_pattern(control, "map2", Loading(direction=None))
        recorder = PushoverRecorder(control, self.springs, "U", self.directions[0])
        return CapacityPush(recorder, update_pattern, damping, target, level, self.furthest)

    def oscillator_damping(self, mode: int) -> Damping:
        """The damping of a mode's equivalent oscillator: the ratio that the mode has in the building, at most 0.99."""
        kind = "tangent" if self.model.damping.kind == "tangent" else "initial"
        return Damping(kind=kind, ratio=min(round(float(self.damping_ratios[mode]), 10), 0.99))

    def fixed_push(self, mode: int, accelerations: Floats, shape: Floats, label: str) -> PushoverRecorder:
        """Set up a push along the mode's direction, with the fixed loads of mass times `accelerations` (floor, axis).

        Its D* and A* are measured on `shape`.
        """
        control = DisplacementControl(self.structure, self.directions[mode])
        control.set_pattern(self.on_equations(self.masses * accelerations), as_given=True)
        return PushoverRecorder(control, self.springs, label, self.directions[mode], shape)

    def combined_push(self, mode: int, accelerations: Floats, shape: Floats, displacement: float, label: str) -> Path:
        """Push with the fixed loads of mass times `accelerations`, until D* reaches `displacement` (eq. 40–43).

        D* = φᵀ·M·u / φᵀ·M·α is the equivalent displacement on the mode shape φ = `shape`.
        """
        recorder = self.fixed_push(mode, accelerations, shape, label)
        control = recorder.control
        form = self.on_equations(self.masses * shape) / (self.masses * shape * self.unit_vectors[mode]).sum()
        limit = Limit(form[None], 0.0, displacement)
        size = displacement / control.heights.sum() / _COMBINED_STEPS
        while True:
            reached = control.step(max(size, control.largest_drift / _COMBINED_STEPS), limit)
            if reached is not None:
                recorder.record()
            if outcome := ending(control, reached, 2 * self.furthest, recorder.count > 100 * _COMBINED_STEPS):
                return recorder.path(outcome)

    def sway_angle(self, shape: Floats) -> float:
        """The angle between a shape's principal direction and U, in rad from 0 to π/2."""
        x, y = (*(self.masses * shape).sum(axis=0), 0.0)[:2]
        return float(abs((math.atan2(y, x) - self.directions[0] + math.pi / 2) % math.pi - math.pi / 2))
