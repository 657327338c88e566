"""The ductility of columns with independent hinges, allowing for what such hinges leave out.

Each keeps its full strength about both axes at once, and at any axial force. A real column does not. So:

    μ with interaction = √((μx/ρx)² + (μy/ρy)²)

μx and μy are one end's ductilities with gravity moments. ρ is the least yield moment over the run's range of axial
force, as a share of that under the weight alone. The peaks are taken to occur together, so this is an estimate.
"""

import numpy as np

from yure.analysis.check.gravity import at_hinges
from yure.analysis.history.result import HistoryResult
from yure.model import SpaceFrame
from yure.model.components.rebar import parse_bars
from yure.model.grid_frame.frame import Column
from yure.model.grid_frame.members import column_section, members
from yure.model.standards.concrete import column_yield_moment

_LEAST_SHARE = 0.01


def _strength_share(column: Column, concrete: float, axis: int, weight: float, forces: list[float]) -> float:
    section = column_section(column, concrete)
    steel = parse_bars(column.bars_y if axis else column.bars_x)[0] * section.yield_stress
    at_rest, *others = (
        column_yield_moment(concrete, section.size[1 - axis], section.size[axis], steel, force)
        for force in (weight, *forces)
    )
    return float(np.clip(min(others) / at_rest, _LEAST_SHARE, 1.0))


def with_interaction(history: HistoryResult) -> tuple[float, str] | None:
    """The largest of any such column, and its storey and name. None if the model has none."""
    if not isinstance(model := history.model, SpaceFrame) or history.added_tensions is None:
        return None
    parts, found = members(model), []
    ductilities = at_hinges(history)
    planes = {(each.end, each.direction): place for place, each in enumerate(parts.bending) if each.is_column}
    columns = [model.placed(storey, "columns") for storey in range(len(model.storeys))]
    for (node, strengths), tensions in zip(parts.axial_strengths.items(), history.added_tensions, strict=True):
        storey, weight = node[0] - 1, parts.axial_force[node]
        # A wall's edge carries the axial force together with the wall, whose own spring judges it.
        forces = (weight - tensions).tolist() if np.isfinite(strengths[1]) else [weight]
        column, concrete = columns[storey]["", *node[1:]], model.storeys[storey].concrete_strength
        x, y = (
            ductilities[planes[node, way]] / _strength_share(column, concrete, axis, weight, forces)
            for axis, way in enumerate("xy")
        )
        name = parts.bending[planes[node, "x"]].name.removesuffix(" X").strip()
        found.append((float(np.hypot(x, y).max()), f"{storey + 1}, {name}"))
    return max(found, default=None)
