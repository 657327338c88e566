"""A member model under its own loads alone."""

from typing import Any, NamedTuple

from yure.analysis.members.envelopes import MemberEnvelopes, after_run
from yure.assembly import stable_structure
from yure.assembly.members.structure import MemberStructure
from yure.model import MemberModel
from yure.solver.integrators.gravity import loaded
from yure.solver.integrators.state import State


class AtRest(NamedTuple):
    structure: MemberStructure
    state: State
    share: float
    """The share of its loads that the model carries. Under 1 it has collapsed."""
    envelopes: MemberEnvelopes


def at_rest(model: MemberModel, p_delta: bool) -> AtRest:
    structure: Any = stable_structure(model, p_delta)
    state, share = loaded(structure)
    return AtRest(structure, state, share, after_run(structure, state)[0])
