"""Generating the member model of a steel frame on a rectangular grid."""

from collections.abc import Mapping, Sequence
from typing import Any

from yure.model.components.damping import Damping
from yure.model.members.generator.design import design_from
from yure.model.members.generator.layout import built
from yure.model.members.model import MemberModel

type Schedule = Sequence[Mapping[str, Any]]


def steel_frame(
    *,
    spans_x: Sequence[float],
    spans_y: Sequence[float],
    heights: Sequence[float],
    columns: Schedule,
    beams: Schedule,
    storeys: int | None = None,
    floor_loads: Sequence[float] | None = None,
    weights: Sequence[float] | None = None,
    braces: Schedule = (),
    dampers: Schedule = (),
    bearings: Schedule = (),
    base: str | None = None,
    base_load: float | None = None,
    bearing_height: float | None = None,
    clearance: float | None = None,
    damping: Damping | None = None,
    name: str = "",
) -> MemberModel:
    """A `MemberModel` of a steel frame on a rectangular grid, with rigid floors.

    Each floor's weight is spread evenly over the plan. It gives the beams' loads, the floor's mass and inertia, and the
    nodes' vertical masses. Nothing is added for the steel's own weight.

    spans_x, spans_y: the bays along X and Y, in m.
    heights: the storey heights in m, from the ground up. The last one is repeated.
    storeys: the number of storeys, without an isolation storey. By default it is the number of `heights`.
    floor_loads: the seismic weight of the floor above each storey, in kN/m². The last one is repeated.
    weights: the same in kN for the whole floor, in place of `floor_loads`.
    columns, beams, braces, dampers, bearings: the schedules, each a list of dictionaries. See below.
    base: "fixed" (the default) or "pinned", for the feet of a frame without bearings.
    base_load: the weight of the floor on the bearings, in kN/m². By default it is that of the floor above it.
    bearing_height: from the foundation to the centre of the beams on the bearings, 1 m by default.
    clearance: how far the bearings may move, in m.
    damping: the model's `Damping`. By default it is 2 % on the initial stiffness, or on the tangent stiffness if there
        are buckling-restrained braces.
    name: a title for results and reports.

    A row of a schedule may have a mark as its `name`, and says where it applies by `storeys`, `x` and `y`. Each is
    text such as "1, 3-5", and is left out for all. `x` and `y` count grid lines from 1, or bays along the row's
    `direction`, "x" or "y". A storey's beams are those above it, and storey 0 is the isolation storey. A later row
    replaces an earlier one at the same place.

    A column has a `size` such as "□-450x450x19 r47.5" in mm, and may have `steel`, `roll_deg` and `hinges`.
    A beam has a `size` such as "H-500x200x10x16 r13", and may have `steel`, `stiffness_factor`, `hinges` and `ends`.
        `hinges` is "interacting" for a column and "bilinear" for a beam, unless it is given; "elastic" is for none.
        `steel` is SN400B for an H, BCR295 for a box and STKN400B for a pipe. `ends` is "rigid" or "pinned".
    A brace has a `kind`: "elastic", "buckling-restrained", "tension-only" or "buckling". It has a `size` or a
        `stiffness`, and may have `steel`, `yield_force`, `post_yield_ratio` and `buckling_length`.
    A damper has a `device`, such as a `yure.OilDamper`, or that device's `kind` and fields.
        The `layout` of a brace or damper is "diagonal" (the default), "reverse", "x" or "chevron".
    A bearing has a `device` likewise, a `vertical_stiffness` in kN/m, and perhaps an `allowable_tension` in kN.
        Bearings put an isolation storey under the
        frame. A slider that is given by its fields may leave out `load`, and then takes the weight that it carries.

    Example:
        model = yure.steel_frame(
            spans_x=[6.4, 6.4, 6.4],
            spans_y=[7.2, 7.2],
            storeys=4,
            heights=[4.5, 4.0],
            floor_loads=[7.5],
            columns=[{"size": "□-450x450x19 r47.5"}, {"storeys": "3-4", "size": "□-450x450x16 r40"}],
            beams=[{"size": "H-600x200x11x17 r13", "stiffness_factor": 1.5}],
            braces=[{"direction": "y", "x": "1, 4", "y": "1", "kind": "buckling", "size": "φ-216.3x8.2"}],
        )
        print(yure.modes(model).periods[:3])
    """
    return built(design_from(locals()))
