"""Whether a time history makes physical sense, worked out again from the model and the reported histories."""

import numpy as np

from yure.base.units import GRAVITY
from yure.model.grid_frame.members import members


def floor_masses(model):
    """(floor, X, Y or twist), as far as the model has those."""
    if model.kind in ("oscillator", "mss"):
        return np.full((1, 1 + (model.kind == "mss")), model.mass)
    if model.kind == "pier":
        masses = np.convolve(model.storey_heights, [0.5, 0.5])[1:] * model.unit_weight * model.area / GRAVITY
        masses[-1] += model.top_mass
        return np.column_stack([masses, masses])
    if model.kind == "shear":
        return np.array([[storey.mass] for storey in model.storeys])
    inertias = [model.inertia(i) if model.kind == "frame" else each.inertia for i, each in enumerate(model.storeys)]
    return np.array([(each.mass, each.mass, inertia) for each, inertia in zip(model.storeys, inertias, strict=True)])


def springs_of(model):
    if model.kind == "frame":
        parts = members(model)
        hinges = [max(each.senses, key=lambda sense: sense.yield_force) for each in parts.bending for _ in "ij"]
        return hinges + [each.spring for each in (*parts.panels, *parts.edges)]
    if model.kind == "eccentric":
        return [frame.spring for storey in model.storeys for frame in storey.frames]
    if model.kind == "shear":
        return [storey.spring for storey in model.storeys]
    return [model.single_spring] * model.springs if model.kind == "mss" else [model.spring]


def shear_of_springs(model, forces):
    """(…, storey, X or Y) from the springs' forces."""
    if model.kind in ("oscillator", "shear"):
        return forces[..., None]
    if model.kind == "mss":
        return (forces @ np.column_stack([np.cos(model.angles), np.sin(model.angles)]))[..., None, :]
    if model.kind == "eccentric":
        places = [(i, frame.direction, 1.0) for i, storey in enumerate(model.storeys) for frame in storey.frames]
    else:
        parts = members(model)
        places = [
            (each.storey, each.direction, (each.is_column and not each.is_in_wall) / each.length)
            for each in parts.bending
            for _ in "ij"
        ]
        places += [(each.storey, each.direction, 1.0) for each in parts.panels]
        places += [(0, "x", 0.0)] * (parts.spring_count - len(places))
    weights = np.zeros((len(places), len(model.storeys), 2))
    for spring, (storey, direction, weight) in enumerate(places):
        weights[spring, storey, "xy".index(direction)] = weight
    return np.tensordot(forces, weights, axes=1)


def _strength(spring, reach):
    if spring.kind in ("elastic", "wall-edge"):
        return spring.stiffness * reach + getattr(spring, "bar_strength", 0)
    return spring.yield_force + max(spring.post_yield_ratio, 0) * spring.stiffness * reach


def _off(ours, theirs):
    return np.abs(ours - theirs).max() / max(np.abs(theirs).max(), 1e-300)


def nonsense(result):
    """The names of the checks that the result fails."""
    model, energy, masses = result.model, result.energy, floor_masses(result.model)
    sway = masses[:, :2]
    axes, largest = sway.shape[1], energy.input.max()
    inertia = -np.cumsum((sway * result.acceleration.history[..., :2])[:, ::-1], axis=1)[:, ::-1]
    kinetic = (masses * result.velocity.history**2).sum(axis=(1, 2)) / 2
    moment = (sway * result.displacement.history[..., :2]).sum(axis=1)
    supplied = -np.trapezoid(result.ground_acceleration[:, :axes], moment, axis=0).sum()
    failed = {
        "finite": not (np.isfinite(result.forces).all() and np.isfinite(result.acceleration.history).all()),
        "energy closes": energy.imbalance > 1e-3,
        # A step that was cut is integrated more finely than the histories show.
        "input energy": abs(supplied - energy.input[-1]) > 0.02 * largest,
        # A pier's masses also move up and down.
        "kinetic energy": (kinetic - energy.kinetic).max() > 1e-9 * largest
        or (model.kind != "pier" and _off(kinetic, energy.kinetic) > 1e-9),
        "damping takes energy": energy.damping.min() < -1e-3 * largest,
        "total shear": _off(result.total_shear.history[..., :2], inertia) > 1e-9,
    }
    if model.kind == "pier":
        plastic = model.squash_load * max(model.size)
        failed["bounded moments"] = (
            model.steel.post_yield_ratio == 0 and result.peak_forces.reshape(-1, 3)[:, 1:].max() > plastic
        )
        return [name for name, fails in failed.items() if fails]
    strengths = [_strength(*each) for each in zip(springs_of(model), result.peak_deformations, strict=False)]
    for column in members(model).columns if model.kind == "frame" else []:
        squash = np.inf if model.post_yield_ratio else column.section.concrete_force + 2 * column.section.bar_force
        strengths[column.first_hinge : column.first_hinge + 4] = [squash * max(column.section.size)] * 4
        strengths.append(squash)
    if model.kind == "frame":
        parts = members(model)
        laws = [*(panel.law for panel in parts.joints.values()), *(edge.spring for edge in parts.other_edges)]
        strengths += map(_strength, laws, result.peak_deformations[len(strengths) :], strict=True)
    carried = shear_of_springs(model, result.forces)
    failed["bounded forces"] = np.any(result.peak_forces > np.multiply(strengths, 1 + 1e-6) + 1e-9)
    if not result.settings.p_delta:
        failed["storey shear"] = _off(result.storey_shear.history[..., :2], carried) > 1e-6
        failed["equilibrium"] = model.damping.ratio == 0 and _off(carried[1:], inertia[1:]) > 2e-3
        warned = "spring.stiffening" in [notice.code for notice in result.notices]
        failed["springs take energy"] = energy.strain.min() < -1e-3 * largest and not warned
    return [name for name, fails in failed.items() if fails]
