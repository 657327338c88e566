"""Each kind of model as nodes and elements. One file serves each kind, and it only calls the solver's builder."""

import functools
from collections.abc import Callable
from typing import Any

from yure.assembly import grid_frame, pier, storeys
from yure.assembly.members.structure import MemberBuilder
from yure.assembly.p_delta import add_p_delta
from yure.assembly.walls import keep_flange_bending
from yure.base.messages import InputError
from yure.model import Model
from yure.solver.elements import spring
from yure.solver.system.builder import SystemBuilder
from yure.solver.system.element_index import PENALTY
from yure.solver.system.modes import check_stability, eigenpairs
from yure.solver.system.nodes import RZ, X, Y
from yure.solver.system.structure import Structure

_DESCRIBERS: dict[str, Callable[[Any], SystemBuilder]] = {
    "oscillator": storeys.oscillator,
    "mss": storeys.multiple_shear_spring,
    "shear": storeys.shear_building,
    "eccentric": storeys.eccentric_building,
    "pier": pier.cantilever,
    "frame": grid_frame.space_frame,
    "members": MemberBuilder,
}


def described(model: Model) -> SystemBuilder:
    """The model in a builder, to which more can still be added."""
    builder = _DESCRIBERS[model.kind](model)
    keep_flange_bending(builder)
    return builder


def assemble(
    model: Model, *, p_delta: bool = False, braced: bool = False, drift_penalty_springs: bool = False
) -> Structure:
    """If `braced`, P-Δ acts in a plane frame's plane alone.

    `drift_penalty_springs` lie on each storey's drifts and twist. They have no stiffness until a pushover gives them
    some, to hold the twist or to make all storeys drift alike.
    """
    if model.HAS_NODES and not drift_penalty_springs:
        return _remembered(model, p_delta)
    return _assembled(model, p_delta, braced, drift_penalty_springs)


@functools.lru_cache(maxsize=3)
def _remembered(model: Model, p_delta: bool) -> Structure:
    """A large member model takes seconds to assemble, and one analysis asks for it several times."""
    return _assembled(model, p_delta, False, False)


def with_top_springs(model: Model, *, p_delta: bool, braced: bool) -> Structure:
    """With a penalty spring from the ground on each movement of the top. They have no stiffness until given some."""
    return _assembled(model, p_delta, braced, False, top_springs=True)


def _assembled(
    model: Model, p_delta: bool, braced: bool, drift_penalty_springs: bool, *, top_springs: bool = False
) -> Structure:
    builder = described(model)
    builder.is_braced, names = braced, model.storey_names
    if any(names):
        builder.nodes = [
            node if node.storey is None else node._replace(storey_name=names[node.storey]) for node in builder.nodes
        ]
    if p_delta and isinstance(builder, MemberBuilder):
        builder.add_p_delta()
    elif p_delta:
        add_p_delta(builder)
    for storey in range(len(builder.levels) if drift_penalty_springs else 0):
        for drift in builder.drifts(storey):
            builder.add("penalty", spring.Spec(0.0), [drift], storey=storey, role=PENALTY)
    for component in (X, Y, RZ)[: builder.axes * top_springs]:
        movement = builder.displacement(builder.levels[-1].node, component)
        builder.add("penalty", spring.Spec(0.0), [movement], storey=len(builder.levels) - 1, role=PENALTY)
    return builder.build()


def stable_structure(model: Model, p_delta: bool) -> Structure:
    """Refuses a model that cannot stand. A plane frame that would fall across its plane is taken as braced that way."""
    structure = assemble(model, p_delta=p_delta)
    if structure.is_general:
        # It may have no mass, and its assembly has already refused a mechanism.
        if p_delta:
            check_stability(structure)
        return structure
    try:
        eigenpairs(structure, 1)
    except InputError:
        if structure.plane is None or not p_delta:
            raise
        structure = assemble(model, p_delta=True, braced=True)
        eigenpairs(structure, 1)
    return structure
