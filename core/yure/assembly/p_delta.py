"""P-Δ as springs of negative stiffness, one for each storey and axis.

    k = −W/h on the drift,   k = −g·I/h on the twist

W is the weight above the storey, and h the storey's height. The drift is taken at the centre of that weight, and I is
its polar inertia about that centre. A storey on bearings alone is the exception.
"""

import numpy as np

from yure.base.messages import InputError
from yure.base.units import GRAVITY
from yure.solver.elements import spring
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.element_index import P_DELTA
from yure.solver.system.nodes import RZ, X


def add_p_delta(builder: SystemBuilder) -> None:
    floors = [builder.nodes[level.node] for level in builder.levels]
    masses, inertias = np.array([(floor.masses[X], floor.masses.get(RZ, 0.0)) for floor in floors]).T
    centres, units = np.array([floor.position[:2] for floor in floors]), [(1.0, 0.0), (0.0, 1.0)][: builder.axes]
    for storey, (_, height, _) in enumerate(builder.levels):
        if height is None:
            raise InputError("model.no-height", "P-Δ needs the model's height").at(field="height")
        above = masses[storey:]
        if storey in builder.on_bearings_alone:
            _add_on_bearings(builder, storey, float(GRAVITY * above.sum() / height))
            continue
        centre = above @ centres[storey:] / above.sum()
        springs = [
            (-GRAVITY * above.sum() / height, builder.drift(storey, direction, centre))
            for direction in ([units[builder.plane or 0]] if builder.is_braced else units)
        ]
        if builder.axes == 3 and not builder.is_braced:
            inertia = inertias[storey:].sum() + above @ ((centres[storey:] - centre) ** 2).sum(axis=1)
            springs.append((-GRAVITY * inertia / height, builder.twist(storey)))
        for stiffness, deformation in springs:
            builder.add("P-Δ", spring.Spec(float(stiffness)), [deformation], storey=storey, role=P_DELTA)


def _add_on_bearings(builder: SystemBuilder, storey: int, stiffness: float) -> None:
    """A bearing's ends cannot turn, so the floors above and below it take the moment W·δ, and the bearing does not.

    That matters only where those floors can tilt. The potential is then −W/(2h)·(δ² − δs²), where δ is the drift and δs
    the bearings' own shear. `stiffness` is W/h.
    """
    drift = builder.drift(storey, (1.0, 0.0))
    if builder.shear_drifts and builder.shear_drifts[storey] != drift:
        for sign, deformation in ((-1, drift), (1, builder.shear_drifts[storey])):
            builder.add("P-Δ", spring.Spec(sign * stiffness), [deformation], storey=storey, role=P_DELTA)
