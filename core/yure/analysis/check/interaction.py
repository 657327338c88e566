"""The ductility of columns with independent hinges, corrected for the interaction that such hinges leave out.

An independent hinge keeps its full strength under bending about both axes at once, and under any axial force. A real
column does not. The correction is:

    μ with interaction = √((μx/ρx)² + (μy/ρy)²)

μx and μy are the ductilities at one end, with gravity moments. ρ is the least yield moment over the run's range of
axial force, as a fraction of the yield moment under gravity alone. The peaks are assumed to occur together, so this is
an estimate.
"""

import numpy as np

from yure.analysis.check.gravity import at_hinges
from yure.analysis.history.beam_inertia import added_ductilities
from yure.analysis.history.result import HistoryResult
from yure.analysis.members.ratios import ratios_of
from yure.model import MemberModel, SpaceFrame
from yure.model.components.rebar import parse_bars
from yure.model.grid_frame.frame import Column
from yure.model.grid_frame.members import column_section, members
from yure.model.standards.concrete import column_yield_moment

# ρ is kept at or above this, so that a column with no strength left has a finite ductility.
_LEAST_SHARE = 0.01


def _strength_share(column: Column, concrete: float, axis: int, weight: float, forces: list[float]) -> float:
    """ρ along `axis`: the least yield moment under the axial `forces`, over the yield moment under `weight` alone."""
    section = column_section(column, concrete)
    steel = parse_bars(column.bars_y if axis else column.bars_x)[0] * section.yield_stress
    at_rest, *others = (
        column_yield_moment(concrete, section.size[1 - axis], section.size[axis], steel, force)
        for force in (weight, *forces)
    )
    return float(np.clip(min(others) / at_rest, _LEAST_SHARE, 1.0))


def _of_member_model(model: MemberModel, history: HistoryResult) -> tuple[float, str] | None:
    """Here the resultant is that of rotations at one instant, and only the axial force is taken at its own peak.

    The moments that bearings, a slab's triangular load, bowing and the beams' own vertical inertia would add are
    counted too.
    """
    index = history.springs.member_index
    assert history.members is not None and index is not None
    found = history.members.envelopes
    ratios = ratios_of(model, index, found)
    added = ratios.from_bearings + added_ductilities(history)
    corrected = (found.resultant_ductilities.max(axis=1) + added + ratios.at_hinges) / ratios.strength_share
    corrected = np.maximum(corrected, np.maximum(ratios.elastic, ratios.span) + added)
    return (float(corrected.max()), model.labels("members")[int(corrected.argmax())]) if corrected.any() else None


def with_interaction(history: HistoryResult) -> tuple[float, str] | None:
    """The largest corrected ductility of any column with independent hinges, and that column's storey and name.

    None if the model has no such column.
    """
    if isinstance(history.model, MemberModel):
        return _of_member_model(history.model, history)
    if not isinstance(model := history.model, SpaceFrame) or history.added_tensions is None:
        return None
    parts, corrected = members(model), []
    ductilities = at_hinges(history)
    planes = {(each.end, each.direction): place for place, each in enumerate(parts.bending) if each.is_column}
    columns = [model.placed(storey, "columns") for storey in range(len(model.storeys))]
    for (node, strengths), tensions in zip(parts.axial_strengths.items(), history.added_tensions, strict=True):
        storey, weight = node[0] - 1, parts.axial_force[node]
        # A column at a wall's end shares its axial force with the wall, and the wall's own spring judges that force. So
        # only the gravity force is used for such a column.
        forces = (weight - tensions).tolist() if np.isfinite(strengths[1]) else [weight]
        column, concrete = columns[storey]["", *node[1:]], model.storeys[storey].concrete_strength
        x, y = (
            ductilities[planes[node, direction]] / _strength_share(column, concrete, axis, weight, forces)
            for axis, direction in enumerate("xy")
        )
        name = parts.bending[planes[node, "x"]].name.removesuffix(" X").strip()
        corrected.append((float(np.hypot(x, y).max()), f"{storey + 1}, {name}"))
    return max(corrected, default=None)
