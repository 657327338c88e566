"""The shear strength that a wall loses when beams, or the walls above it, lift it. Units are kN and m.

Under sway, the beams on one side of a wall lift it and those on the other side press it down. What is left over is an
axial force T, as in a coupled wall. A wall above does the same as a beam, with the upward shear Q·h/l, if it stands on
other supports too. T lowers σ₀ in Hirosawa's formula, and so the strength, by at most 0.1·(7/8)·T.
"""

from collections.abc import Hashable, Iterable, Mapping

import numpy as np

from yure.base.values import Floats
from yure.model.components.springs import Muto
from yure.model.walls.parts import Web
from yure.model.walls.runs import Run

_STRENGTH_PER_TENSION = 0.1 * 7 / 8
# The formula has no floor in tension. This share of the strength keeps a ratio to it finite.
_LEAST_SHARE = 0.01


def tensions(runs: Mapping[Web, Run], beams: Iterable[tuple[Hashable, Hashable, Floats]]) -> dict[Web, float]:
    """Each panel's share of the tension in its run, from the beams at its head and at the walls above it.

    A beam is given by its two joints, and by its seismic shear as a vector in plan from the first to the second.
    """
    at_joint = {head: np.zeros(2) for web in runs for _, head in web.edges}
    for start, end, shear in beams:
        for joint, sign in (start, 1), (end, -1):
            if joint in at_joint:
                at_joint[joint] += sign * shear
    # Each edge passes what it has gathered to the edge under it.
    levels = {line: web.level for web in runs for line in web.edges}
    for foot, head in sorted(levels, key=levels.__getitem__, reverse=True):
        if foot in at_joint:
            at_joint[foot] += at_joint[head]
    found = {}
    for web, run in runs.items():
        share = web.section.thickness * web.length / sum(each.section.thickness * each.length for each in run.webs)
        found[web] = share * abs(sum(float(at_joint[head] @ web.direction) for _, head in run.lines))
    return found


def shear_ratios(
    runs: Mapping[Web, Run],
    springs: Mapping[Web, Muto],
    ductilities: Floats,
    beams: Iterable[tuple[Hashable, Hashable, Floats]],
) -> Floats:
    """Each panel's shear strain over that at its strength under tension. `ductilities` follow `springs`."""
    of_walls = []
    for (web, spring), ductility in zip(springs.items(), ductilities.tolist(), strict=True):
        shear = np.interp(ductility * spring.yield_point[0], *_envelope(spring))
        upward = shear * web.height / web.length
        of_walls.append((web.edges[0][1], web.edges[1][1], upward * np.array(web.direction)))
    pulls = tensions(runs, [*beams, *of_walls])
    return np.asarray(ductilities / [_strain_limit(web, spring, pulls[web]) for web, spring in springs.items()])


def _envelope(spring: Muto) -> Floats:
    """(deformation or force, point), up to the shear strength."""
    return np.transpose([(0.0, 0.0), spring.crack_point, spring.yield_point])


def _strain_limit(web: Web, spring: Muto, tension: float) -> float:
    """The shear strain at which the panel reaches its strength under this tension, over that at Qsu."""
    if web.section.strength:
        return 1.0
    strength = max(spring.yield_force - _STRENGTH_PER_TENSION * tension, _LEAST_SHARE * spring.yield_force)
    deformations, forces = _envelope(spring)
    return float(np.interp(strength, forces, deformations) / deformations[-1])
