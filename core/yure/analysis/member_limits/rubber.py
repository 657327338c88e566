"""Whether a bearing has gone past the last strain of its compound's table."""

from collections.abc import Iterator

import numpy as np

from yure.assembly.devices import BEARING_DISPLACEMENTS
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import Model
from yure.solver.integrators.state import State
from yure.solver.system.structure import Structure


def table_reaches(model: Model) -> Floats:
    """Each bearing's displacement in m at the end of its compound's table, with room for rounding. Infinite if none."""
    reaches = [
        compound.strains[-1] * vars(each)["rubber_thickness"]
        if (compound := getattr(each, "compound", None))
        else np.inf
        for _, each in model.all_bearings
    ]
    return (1 + 1e-6) * np.array(reaches, dtype=float)


def past_table_notices(model: Model, displacements: Floats | float) -> Iterator[Message]:
    """A notice about the bearing that goes furthest past its table. `displacements` are the bearings' peaks, in m."""
    shares = displacements / table_reaches(model)
    if shares.max(initial=0.0) > 1:
        worst = int(shares.argmax())
        last = vars(model.all_bearings[worst][1])["compound"].strains[-1]
        yield message(
            "compound.beyond",
            "The bearing “{name}” reaches a shear strain of {strain:.1%}, and its compound's table ends at {last:.1%}. "
            "Beyond that the stress keeps its last slope. Real rubber may harden more, and give larger forces. "
            "Extend the table, or lower the strain.",
            name=model.device_names[1][worst],
            strain=shares[worst] * last,
            last=last,
        )


def static_table_notices(model: Model, structure: Structure, state: State) -> Iterator[Message]:
    """`past_table_notices` for all the steps that the `state` of a static analysis has been through."""
    if np.isfinite(table_reaches(model)).any():
        yield from past_table_notices(model, state.envelopes.resultants(structure, BEARING_DISPLACEMENTS))
