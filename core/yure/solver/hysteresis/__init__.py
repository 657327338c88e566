"""Hysteresis rules, one file each.

A rule takes its parameters, a copy of the committed state, the committed point (d0, f0) and a trial deformation. It
returns force and tangent and leaves the trial state in the copy. One large step gives the force of many small ones.
`memory` holds reversal points; a trial writes only above the committed depth, so it needs no copy.
"""

from typing import Any

from yure.base.values import Floats, Integers
from yure.compiled import called, inlined
from yure.solver.hysteresis import (
    bilinear,
    branch,
    muto,
    normal,
    oriented,
    ramberg_osgood,
    takeda,
    trilinear,
    wall_edge,
)

# The position here is the rule's number in `respond`. An elastic spring is a bilinear one that never yields.
RULES: dict[str, Any] = {
    "bilinear": bilinear,
    "takeda": takeda,
    "muto": muto,
    "ramberg-osgood": ramberg_osgood,
    "takeda-initial": takeda,
    "normal-trilinear": normal,
    "origin-oriented": oriented,
    "peak-oriented": oriented,
    "slip": oriented,
    "wall-edge": wall_edge,
}
PARAMETER_COUNT = 11
MEMORY_DEPTH = 500
CURVED_RULE = 3


@inlined
def respond(
    rules: Integers,
    table: Floats,
    committed: Floats,
    trial: Floats,
    memory: Floats,
    i: int,
    d0: float,
    f0: float,
    d: float,
) -> tuple[float, float]:
    """Force and tangent of spring `i`."""
    if rules[i] == 0:
        return bilinear.respond(table[i], d0, f0, d)
    for variable in range(committed.shape[1]):
        trial[i, variable] = committed[i, variable]
    if rules[i] != CURVED_RULE and branch.stays(committed[i], d0, d):
        return f0 + committed[i, branch.SLOPE] * (d - d0), committed[i, branch.SLOPE]
    return decide(rules[i], table[i], trial[i], memory[i], d0, f0, d)


@called
def decide(
    rule: int, parameters: Floats, trial: Floats, memory: Floats, d0: float, f0: float, d: float
) -> tuple[float, float]:
    """By the rule itself, which also notes the branch. `trial` comes as a copy of the committed state."""
    if rule == 0:
        force, tangent = bilinear.respond(parameters, d0, f0, d)
        bilinear.note_branch(parameters, trial, d, force, tangent)
        return force, tangent
    trial[branch.LOW] = trial[branch.HIGH] = 0.0
    if rule == CURVED_RULE:
        return ramberg_osgood.respond(parameters, trial, memory, d0, f0, d)
    if rule != 5 and rule != 9:
        trilinear.catch_up(trial, d0)
    if rule == 1 or rule == 4:
        return takeda.respond(parameters, trial, memory, d0, f0, d, rule == 4)
    if rule == 2:
        return muto.respond(parameters, trial, memory, d0, f0, d)
    return _respond_rarely(rule, parameters, trial, d0, d)


@called
def _respond_rarely(rule: int, parameters: Floats, trial: Floats, d0: float, d: float) -> tuple[float, float]:
    """Apart, so that the usual rules' code stays small."""
    if rule == 5:
        return normal.respond(parameters, trial, d0, d)
    if rule == 6:
        return oriented.to_origin(parameters, trial, d)
    if rule == 7:
        return oriented.to_peak(parameters, trial, d)
    if rule == 8:
        return oriented.slipping(parameters, trial, d)
    return wall_edge.respond(parameters, trial, d)
