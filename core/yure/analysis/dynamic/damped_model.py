"""A model prepared for time histories: assembled, with its modes and its damping."""

import functools
import math
from collections.abc import Iterator

import numpy as np

from yure.analysis.modal.modes import mass_ratios
from yure.analysis.notices import damping_notices, model_notices
from yure.analysis.springs.reported import SpringSet
from yure.assembly import assemble, stable_structure
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import Model
from yure.motion.motion import Motion
from yure.solver.integrators.fast import linear_state
from yure.solver.system.damping import anchor_modes, dashpots_for, modal_ratios
from yure.solver.system.modes import elastic_displacements, first_mode_along, main_eigenpairs
from yure.solver.system.structure import Structure

DEFAULT_STEP = 0.005
"""The longest time step that is chosen automatically, in s."""
_RIGID_PERIOD = 0.02


class DampedModel:
    """What all runs of one model share: the assembled structure, its modes and its damping."""

    def __init__(self, model: Model, p_delta: bool = False, structure: Structure | None = None) -> None:
        """Pass `structure` to use a structure that is already assembled, such as one with elements added to it."""
        self.model = model
        self.structure = structure = structure or (stable_structure(model, p_delta) if p_delta else assemble(model))
        self.pairs = pairs = main_eigenpairs(structure)
        self.periods = 2 * np.pi / pairs.frequencies
        axes = (0, 1) if structure.only_axis is None else (structure.only_axis,)
        self.first_mode = min(first_mode_along(pairs.participation, axis) for axis in axes) if structure.axes > 1 else 0
        """Index of the first mode that ground shaking excites strongly.

        Twisting modes are passed over, and so are a plane frame's modes across its plane.
        """
        moving = list(axes if getattr(model, "is_held_across", False) else (0, 1)[: structure.axes])
        cumulative_mass = np.cumsum(mass_ratios(structure, pairs), axis=0)[:, moving].min(axis=1)
        # The time step must resolve the modes that make up this share of the mass. A frame needs a smaller share: a
        # tall frame's further modes are those of a wall, and its damping suppresses them. docs/performance.md gives the
        # errors.
        share = 0.8 if model.HAS_HINGES else 0.9
        self._last_main_period = float(
            self.periods[min(int(np.searchsorted(cumulative_mass, share)), len(cumulative_mass) - 1)]
        )
        if structure.is_general:
            # A stiff base may hold mass that moves with the ground. Resolving its mode would gain nothing.
            self._last_main_period = max(self._last_main_period, min(_RIGID_PERIOD, float(self.periods[0])))
        anchors = anchor_modes(structure, pairs, every=model.damping.kind == "modal")
        self.dashpots = dashpots_for(structure, model.damping, anchors)
        self.notices = (*model_notices(model, structure), *damping_notices(model, structure, pairs, anchors))

    @functools.cached_property
    def springs(self) -> SpringSet:
        return SpringSet.of(self.model, self.structure)

    @functools.cached_property
    def linear_model(self) -> linear_state.LinearModel | None:
        return linear_state.linear_model(self.structure, self.dashpots)

    @property
    def damping_ratios(self) -> Floats:
        """The damping ratio that each mode actually gets."""
        return modal_ratios(self.structure, self.dashpots, self.pairs)

    @property
    def accurate_step(self) -> float:
        """The longest time step that is accurate for this model, in s.

        Newmark's method lengthens a period T by the fraction (2π·Δt/T)²/12. This step keeps that to 0.13 % for the
        first mode (Δt = T/50), and to 0.8 % for the modes that make up most of the mass (Δt = T/20).
        """
        return min(
            float(self.periods[0 if self.structure.plane is None else self.first_mode]) / 50,
            self._last_main_period / 20,
        )

    @functools.cached_property
    def vertical_mode(self) -> tuple[float, Floats]:
        """Rayleigh's ω, and its shape with unit modal mass: the deflection under the weight of the vertical masses."""
        masses = self.structure.system.mass_z
        deflections = elastic_displacements(self.structure, masses)
        modal_mass = masses @ deflections**2
        return math.sqrt(masses @ deflections / modal_mass), deflections / math.sqrt(modal_mass)

    def longest_step(self, *, vertical: bool = False) -> float:
        """Under `vertical` shaking it is at most 1/40 of the vertical period too."""
        return min(self.accurate_step, 2 * math.pi / self.vertical_mode[0] / 40) if vertical else self.accurate_step

    def default_step(self, motion: Motion, *, vertical: bool = False) -> float:
        """The automatic time step, in s. It divides the record's step exactly, so that no sample is skipped."""
        return motion.dt / math.ceil(motion.dt / min(DEFAULT_STEP, self.longest_step(vertical=vertical)) - 1e-9)


@functools.lru_cache(maxsize=2)
def damped_model(model: Model, p_delta: bool) -> DampedModel:
    """A cached `DampedModel`. Building one takes as long as a small model's run, and models are run many times."""
    return DampedModel(model, p_delta)


def step_notices(damped: DampedModel, motion: Motion, step: float, *, vertical: bool = False) -> Iterator[Message]:
    """Notices if the time step is too long for the record or for the model."""
    if step > motion.dt * (1 + 1e-9):
        yield message(
            "history.skips-samples",
            "The step of {step:g} s is longer than the record's {dt:g} s, so samples are skipped.",
            step=step,
            dt=motion.dt,
        )
    if step > 2 * damped.longest_step(vertical=vertical):
        yield message(
            "history.coarse",
            "The step of {step:g} s is coarse for this model's periods; {fine:.2g} s or less is advised.",
            step=step,
            fine=damped.longest_step(vertical=vertical),
        )
