"""What a fibre's stress–strain law provides. Tension is positive."""

from collections.abc import Callable
from typing import NamedTuple

from yure.base.values import Floats


class FibreLaw(NamedTuple):
    """Each function takes the law's parameters, the state (variable, fibre), one fibre's index, and its strain.

    A trial only reads the state, and `commit` moves it on.
    """

    state_size: int
    on_branch: Callable[[Floats, Floats, int, float], tuple[float, float, bool]]
    """The stress and tangent by a formula that is simple enough to be vectorised, and whether the fibre has left it."""
    commit: Callable[[Floats, Floats, int, float], None]
    off_branch: Callable[[Floats, Floats, int, float], tuple[float, float]] | None = None
    """The stress and tangent of a fibre that has left. None if `on_branch` always holds."""
