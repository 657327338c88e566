"""Signs that an eccentric storey's positions are measured from different origins.

Drawings measure from a corner, and a new storey has its centre of mass at (0, 0). Mixing the two puts the mass on the
corner's frames, and hides the twist.
"""

import math
from collections.abc import Iterator
from typing import Any

from yure.base.messages import Message, message

# The centre of mass is at the edge if it lies within this share of the frames' spread from the outermost one.
_AT_THE_EDGE = 0.1
# An even floor reaches at most √3 radii of gyration from its centre. From a corner it reaches at least √6.
_FARTHEST = 2.2
# A damper may stand beyond the outermost frames by this share of their spread, or of the radius of gyration.
_OVERHANG = 0.25


def origin_notices(storey: Any, number: int) -> Iterator[Message]:
    """`storey` is an `EccentricStorey`, and `number` counts from 1."""
    gyration = math.sqrt(storey.inertia / storey.mass)
    for axis, direction in enumerate("yx"):
        lines = [each.position for each in storey.resisting(direction)]
        lines += [each.position[axis] for each in storey.bearings]
        low, high, centre = min(lines), max(lines), storey.centre[axis]
        reach = 0.75 * storey.plan[axis] if storey.plan else _FARTHEST * gyration
        is_at_edge = min(centre - low, high - centre) <= _AT_THE_EDGE * (high - low)
        values = {"storey": number, "axis": "xy"[axis], "low": low, "high": high}
        if is_at_edge and max(high - centre, centre - low) > reach:
            yield message(
                "storey.origins",
                "Storey {storey} has its centre of mass at {axis} = {centre:g} m, but stands between {low:g} and "
                "{high:g} m, which is too far off for its floor. Measure the centre and all positions from one origin.",
                centre=centre,
                **values,
            )
            return
        margin = _OVERHANG * max(high - low, gyration)
        for position in (each.position for each in storey.dampers if each.direction == direction):
            if abs(position - centre) > reach and not low - margin <= position <= high + margin:
                yield message(
                    "storey.origins",
                    "Storey {storey} has a damper at {axis} = {position:g} m, but stands between {low:g} and {high:g} "
                    "m. Measure the centre and all positions from one origin.",
                    position=position,
                    **values,
                )
                return
