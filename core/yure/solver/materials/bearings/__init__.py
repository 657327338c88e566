"""Laws of isolation bearings, one file each. Each couples the two horizontal directions.

A law's `update_trial` takes its parameters, a copy of the committed state, the trial displacement (x, y), its change
(dx, dy) in this step, the speed, and 2/Δt. It leaves the trial state in the copy, and returns a `Response`.
"""

from typing import Any

from yure.compiled.dispatch import switch
from yure.solver.materials.bearings import high_damping, lead_rubber, sliding

LAWS: tuple[Any, ...] = sliding, lead_rubber, high_damping
"""A law's number is its place here."""
STATE_SIZE = PARAMETER_COUNT = 5
update_trial = switch([law.update_trial for law in LAWS])


def number_of(kind: str) -> int:
    return {each: number for number, law in enumerate(LAWS) for each in law.KINDS}[kind]
