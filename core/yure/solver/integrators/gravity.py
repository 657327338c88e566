"""The state under the constant loads, from which every static or dynamic run starts."""

from dataclasses import replace

import numpy as np

from yure.base.messages import InputError
from yure.solver.integrators import static
from yure.solver.integrators.state import State, at_rest, empty_matrix
from yure.solver.recorders.envelopes import restart
from yure.solver.system.structure import Structure

# Where something yields, the loads grow in steps of this share. A step that fails is halved, down to the second share.
_STEP, _LEAST_STEP = 1 / 16, 1 / 1024


def loaded(structure: Structure) -> tuple[State, float]:
    """Let the loads grow together from zero. Returns the last state in equilibrium, and its share of the loads."""
    state, whole = at_rest(structure), structure.system
    if not whole.constant_load.any() and not whole.load_size:
        return state, 1.0
    imposed = None if whole.imposed is None else whole.imposed.copy()
    system = replace(whole, constant_load=whole.constant_load.copy(), imposed=imposed)
    matrix, push, share, step = empty_matrix(structure), static.empty_push(structure), 0.0, 1.0
    while share < 1 and step >= _LEAST_STEP / 2:
        tried = min(share + step, 1.0)
        np.multiply(whole.constant_load, tried, out=system.constant_load)
        if imposed is not None and whole.imposed is not None:
            np.multiply(whole.imposed, tried, out=imposed)
        converged, _ = static.solve(system, state, matrix, push, 1.0, 0.0, step < _LEAST_STEP)
        # One step is enough if nothing yields in it, or if the structure has no loads along members and so no bending.
        is_too_long = step == 1 and imposed is not None and not np.allclose(state.trial.tangent, whole.initial_tangent)
        if converged and not is_too_long:
            static.accept(system, state)
            share, step = tried, min(2 * step, _STEP)
        else:
            step, matrix = min(step / 2, _STEP), empty_matrix(structure)
    if imposed is not None:
        # Solving once more takes out what the tolerance has left, which would spoil a push's first small steps.
        if share == 1 and static.solve(system, state, matrix, push, 1.0, 0.0, False)[0]:
            static.accept(system, state)
        restart(state.envelopes, whole, state.committed)
    return state, share


def under_gravity(structure: Structure) -> State:
    state, share = loaded(structure)
    if share < 1:
        raise InputError("model.crushed", "the model cannot carry its own weight")
    return state
