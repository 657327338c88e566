"""What a hysteresis rule provides."""

from collections.abc import Callable
from dataclasses import dataclass

from yure.base.values import Floats
from yure.model.components.backbones import Backbones


@dataclass(frozen=True, eq=False)
class Rule:
    parameters: Callable[..., tuple[float, ...]]
    """From the model's spring. A hinge that differs by sense gives two springs, the positive one first."""
    update_trial: Callable[[Floats, Floats, Floats, float, float, float], tuple[float, float]]
    """(parameters, state, reversals, d0, f0, d) gives the force and the tangent at the trial deformation d.

    (d0, f0) is the committed point. `state` comes as a copy of the committed state, and is left as the trial's. One
    large step must give the same force as many small ones.
    """
    state_size: int
    """The state begins with the four numbers of `branch`."""
    loop_damping: Callable[[Backbones, Floats], Floats] | None = None
    """x of the refined estimate, from 0 to 1, in steady cycles of these amplitudes. None if loops enclose nothing."""
    keeps_reversals: bool = False
    """Whether it stacks its reversal points in `reversals`.

    A trial writes only above the committed depth of that stack, so the stack needs no copy.
    """
