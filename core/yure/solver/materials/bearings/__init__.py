"""Laws of isolation bearings, one file each. Each couples the two horizontal directions.

A law's `update_trial` takes its parameters, a copy of the committed state, the trial displacement (x, y), its change
(dx, dy) in this step, the speed, and 2/Δt. It leaves the trial state in the copy, and returns a `Response`.
"""

from typing import Any

from yure.compiled.dispatch import switch
from yure.model.components.bearings import Bearing
from yure.solver.materials.bearings import high_damping, lead_rubber, sliding, tabulated_rubber

LAWS: tuple[Any, ...] = sliding, lead_rubber, high_damping, tabulated_rubber
"""A law's number is its place here."""
STATE_SIZE = 5
update_trial = switch([law.update_trial for law in LAWS])


def number_of(bearing: Bearing) -> int:
    if getattr(bearing, "compound", None) is not None:
        return LAWS.index(tabulated_rubber)
    return next(number for number, law in enumerate(LAWS) if bearing.kind in law.KINDS)
