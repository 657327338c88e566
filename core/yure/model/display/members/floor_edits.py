"""Edits that keep a floor's loads and masses in step with its plan. Each takes a draft and its model."""

from collections.abc import Sequence

import numpy as np

from yure.base.units import GRAVITY
from yure.model import MemberModel
from yure.model.display.drafts import Draft
from yure.model.members.bays import slab
from yure.model.members.generator.weights import rounded
from yure.model.members.loads import downward_loads, line_loads, mass_from_loads


def usual_floor_load(model: MemberModel, floor: int) -> float:
    """The floor load in kN/m² that the median beam of a floor carries now."""
    loads = line_loads(model)
    return float(f"{np.median([loads[beam] / width for beam, width in slab(model, floor).widths.items()]):z.5g}")


def with_floor_load(draft: Draft, model: MemberModel, floors: Sequence[int], load: float) -> Draft:
    """The draft in which each beam around a bay of these floors has, as its wz, its share of `load` in kN/m²."""
    members = list(draft["members"])
    for floor in floors:
        for beam, width in slab(model, floor).widths.items():
            along_x, along_y, _ = model.members[beam].load or (0.0, 0.0, 0.0)
            members[beam] = {**members[beam], "load": [along_x, along_y, -rounded(load * width)]}
    return {**draft, "members": members}


def with_masses_from_loads(draft: Draft, model: MemberModel, floors: Sequence[int]) -> Draft:
    """The draft in which these floors weigh what their loads do. So do their nodes, if any has a vertical mass."""
    rows, nodes, loads = list(draft["floors"]), list(draft["nodes"]), downward_loads(model)
    for floor in floors:
        mass, inertia, centre = mass_from_loads(model, floor)
        values = {"mass": rounded(mass), "inertia": rounded(inertia), "centre": [round(each, 4) + 0 for each in centre]}
        rows[floor] = rows[floor] | values
        own = np.flatnonzero(model.geometry.floor_below == floor).tolist()
        if any(model.nodes[node].vertical_mass for node in own):
            for node in own:
                vertical = max(loads[node] / GRAVITY - (model.nodes[node].mass or 0.0), 0.0)
                nodes[node] = {**nodes[node], "vertical_mass": rounded(vertical) or None}
    return {**draft, "floors": rows, "nodes": nodes}
