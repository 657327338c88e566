"""The damping and effective period of the refined method of equivalent linearisation, which is Yure's own.

Part A linearises the same pushes as the paper's method, by the rules here. Part B, in `all_modes`, combines all the
modes of the softened building. Each deformation is the larger of the two. docs/analyses.md has all the equations.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from yure.analysis.dynamic.damped_model import DampedModel
from yure.analysis.equivalent.linear_springs import EquivalentLinearSprings
from yure.analysis.static.path import Path
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import Model
from yure.model.components.wall_edge import WallEdge
from yure.motion.targets import Notification, Target
from yure.solver.integrators.gravity import under_gravity
from yure.solver.system.damping import modal_ratios
from yure.solver.system.modes import eigenpairs, first_mode_along, main_eigenpairs
from yure.solver.system.nodes import Z
from yure.solver.system.structure import Structure

HYSTERETIC_DAMPING = 0.175
"""A spring's hysteretic damping ratio is this times its dissipation index x (`EquivalentLinearSprings.dissipation`).

The factor was fitted to single oscillators, not to buildings. So were the effective period, and the growth of the
viscous damping ratio as a structure with constant dashpots softens.
"""
MODERATE_DUCTILITY = 4.0
"""Above this ductility, equivalent linearisation is less reliable."""
# The estimates' accuracy was measured only for these hysteresis rules, and for periods from this one (s) up.
_MEASURED_RULES = {"elastic", "bilinear", "takeda", "muto", "ramberg-osgood"}
_SHORTEST_MEASURED_PERIOD = 0.2
_SHORT_PERIOD_REASON = message(
    "unmeasured.period", "a period under 0.2 s, where estimates were found a quarter too small"
)


def ductility_notices(ductilities: Floats) -> Iterator[Message]:
    if ductilities.max() > MODERATE_DUCTILITY:
        yield message(
            "estimate.ductile",
            "The ductility reaches {ductility:.1f}. Above 4 equivalent linearisation is less reliable: use time "
            "histories.",
            ductility=ductilities.max(),
        )


def is_refined(model: Model, method: str) -> bool:
    """Whether the refined method is asked for and applies. It has no rule for a pier's fibre sections."""
    return method == "refined" and not model.HAS_FIBRE_SECTIONS


def _sway_period(structure: Structure) -> float:
    """The period of the first mode along X or along Y, whichever is longer."""
    pairs, axes = main_eigenpairs(structure), (0, 1) if structure.only_axis is None else (structure.only_axis,)
    return float(2 * np.pi / min(pairs.frequencies[first_mode_along(pairs.participation, axis)] for axis in axes))


def unmeasured(model: Model, structure: Structure, target: Target) -> Message | None:
    """The reason why this case lies outside those on which the estimates' accuracy was measured, or None."""
    kinds = {getattr(each, "kind", "wall-edge") for each in structure.outputs.laws} - {"wall-edge"}
    ratios = [model.damping.ratio, *filter(np.isfinite, structure.elements.damping_ratios)]
    if not model.IS_BUILDING or model.HAS_NODES:
        return message("unmeasured.kind", "this kind of model")
    if kinds == {"elastic"} or not kinds <= _MEASURED_RULES or structure.can_collapse:
        return message("unmeasured.rules", "these hysteresis rules, softening or P-Δ")
    if model.AXES == 1 and structure.equation_count > structure.levels.count:
        return message("unmeasured.bending", "bending or soil springs")
    if model.damping.kind not in ("initial", "tangent") or not 0.02 <= min(ratios) <= max(ratios) <= 0.05:
        return message("unmeasured.damping", "this damping")
    if _sway_period(structure) < _SHORTEST_MEASURED_PERIOD:
        return _SHORT_PERIOD_REASON
    return None if isinstance(target, Notification) else message("unmeasured.target", "this spectrum")


def method_notices(model: Model, structure: Structure, target: Target, method: str) -> Iterator[Message]:
    if any(isinstance(law, WallEdge) for law in structure.outputs.laws):
        yield message(
            "estimate.walls",
            "An estimate can miss the yielding of a wall's edge altogether. Take the walls' ductility in bending from "
            "time histories.",
        )
    if method == "refined" and model.HAS_FIBRE_SECTIONS:
        yield message("estimate.pier", "The refined method has no rule for a pier's fibres, so the paper's is used.")
    elif method == "refined" and (reason := unmeasured(model, structure, target)):
        yield message(
            "estimate.unmeasured",
            "No range of accuracy is known for {reason}. Peaks can be twice the estimate or more: check by time "
            "history.",
            reason=reason,
        )
    elif method != "refined" and any(getattr(law, "kind", "") == "takeda-slip" for law in structure.outputs.laws):
        yield message(
            "estimate.slip",
            "The paper's damping is that of loops without slip, so the estimate is too small. Choose the refined "
            "method, or check by time history.",
        )


class Refinement:
    """What the refined method needs of one structure: its equivalent linear springs and its viscous damping."""

    def __init__(self, damped: DampedModel) -> None:
        self.structure, self._dashpots = damped.structure, damped.dashpots
        self.springs = EquivalentLinearSprings(self.structure.outputs.laws)
        keys = self.structure.equation_keys % 6
        self.swaying = np.flatnonzero(keys != Z) if self.structure.is_general else None
        """The equations whose masses count. A member model's vertical masses would only add a host of short modes."""

    @cached_property
    def gravity_deformations(self) -> Floats | float:
        """The sizes of the springs' deformations under a member model's loads, to which its modes' are added."""
        if not self.structure.is_general:
            return 0.0
        return np.abs(under_gravity(self.structure).committed.deformation[self.structure.outputs.deformations])

    @cached_property
    def _elastic_modes(self) -> tuple[Floats, Floats, Floats]:
        """The elastic modes' M·φ as (floor and axis, mode), their circular frequencies ω and their damping ratios h."""
        structure = self.structure
        pairs, floors = eigenpairs(structure, None, structure.elastic_tangent, self.swaying), structure.levels
        inertia = (pairs.shapes[:, floors.equations] * floors.masses).reshape(len(pairs.shapes), -1)
        return inertia.T, pairs.frequencies, modal_ratios(structure, self._dashpots, pairs)

    def viscous_damping(self, shapes: Floats, softened: Floats) -> Floats:
        """The viscous damping ratio of each of `shapes` (…, floor, axis) in the softened structure.

        `softened` is each shape's frequency over its elastic frequency, T₀/T. The ratio that the elastic model gives
        the shape is multiplied by T₀/T if damping follows the tangent stiffness, and by √(T/T₀) otherwise.
        """
        inertia, frequencies, ratios = self._elastic_modes
        shares = (shapes.reshape(*shapes.shape[:-2], -1) @ inertia) ** 2
        shares /= np.maximum(shares.sum(axis=-1, keepdims=True), 1e-300)
        elastic = shares @ (ratios * frequencies) / np.sqrt(np.maximum(shares @ frequencies**2, 1e-300))
        return np.asarray(elastic * softened ** (1.0 if self._dashpots.follow_tangent else -0.5))

    def along(self, path: Path, periods: Floats, shares: Floats) -> tuple[Floats, Floats]:
        """The effective period Te and the damping ratio h at each step of a push.

            Te = √(T·Tm),   h = hv + 0.175·Σ x·w

        T is the step's secant period, from `periods`, and Tm the mean of T over the equivalent displacement so far. hv
        is the viscous damping ratio. x is a spring's dissipation index, and w its share of the strain energy, from
        `shares` (step, spring).
        """
        hysteretic = HYSTERETIC_DAMPING * (self.springs.dissipation(np.abs(path.deformations)) * shares).sum(axis=1)
        viscous = self.viscous_damping(path.displacements[min(1, path.steps)], periods[0] / periods)
        steps = np.abs(np.diff(path.equivalent_displacements))
        means = np.cumsum(steps * (periods[1:] + periods[:-1]) / 2) / np.maximum(np.cumsum(steps), 1e-300)
        return np.sqrt(periods * np.append(periods[0], np.maximum(means, 1e-6))), viscous + hysteretic
