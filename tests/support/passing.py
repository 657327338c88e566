"""Random design checks, and their limits read from plain time histories with none of the check's code."""

import math

import numpy as np

import yure
from support.every_kind import FACTORS, bearings, dampers, springs
from support.made import noise
from support.random_models import random_model

LIMITS = {
    "drift_limit": ["drift_angle", "frame_drift_angle"],
    "ductility_limit": ["ductility"],
    "member_limit": ["member_ductility"],
    "acceleration_limit": ["acceleration"],
    "bearing_limit": ["bearing_displacement"],
    "strain_limit": ["shear_strain"],
    "damper_force_limit": ["damper_force"],
    "stroke_limit": ["damper_stroke"],
}


def _storey_model(rng, has_plan):
    """Lopsided, with any rule, and perhaps dampers, and bearings at any height with or without springs beside them."""

    def pick(entries):
        return entries[rng.integers(len(entries))]

    def spring():
        return pick(springs()).scaled(*np.exp(rng.uniform(-1, 0.7, 2)).tolist())

    storeys, count = [], int(rng.integers(1, 5))
    isolated = int(rng.integers(count)) if rng.random() < 0.5 else None
    for index in range(count):
        fields = {"height": float(rng.uniform(2.8, 4.5)), "mass": float(rng.uniform(60, 250))}
        if rng.random() < 0.25:
            place = {"direction": pick("xy"), "position": float(rng.uniform(-6, 6))} if has_plan else {}
            fields["dampers"] = [pick(dampers()).replace(**place)]
        has_springs = index != isolated or rng.random() < 0.3
        if index == isolated:
            kinds = [pick(bearings()[:5]).replace(**(FACTORS if rng.random() < 0.4 else {})) for _ in range(3)]
            if rng.random() < 0.2:
                kinds[0] = bearings()[0].replace(rubber_thickness=None)
            places = [(-7.0, -4.0), (6.0, -3.0), (1.0, 5.0)] if has_plan else [None] * 3
            fields["bearings"] = [each.replace(position=at) for each, at in zip(kinds, places, strict=True)]
            fields["clearance"] = pick([None, 0.02, 0.6, 0.6])
        if has_plan:
            lines = [("x", -5.0), ("x", 4.0), ("y", -8.0), ("y", 7.0)] if has_springs else []
            frames = [yure.Frame(direction=way, position=at, spring=spring()) for way, at in lines]
            centre = rng.uniform(-2, 2, 2).tolist()
            storeys.append(yure.EccentricStorey(**fields, plan=(16, 10), centre=centre, frames=frames))
        else:
            beside = [spring()] if has_springs and rng.random() < 0.3 else []
            storeys.append(yure.ShearStorey(**fields, spring=spring() if has_springs else None, springs=beside))
    kind = pick(["initial", "tangent", "modal", "modal"])
    damping = yure.Damping(kind=kind, ratio=0.03, anchor="each-direction" if has_plan and kind != "modal" else None)
    return (yure.EccentricBuilding if has_plan else yure.ShearBuilding)(damping=damping, storeys=storeys)


def random_job(rng):
    """A model, motions and options. The options may leave out angles and sets of properties."""
    kind = str(
        rng.choice(["shear", "eccentric", "oscillator", "mss", "pier", "frame"], p=[0.35, 0.35, 0.08, 0.08, 0.06, 0.08])
    )
    model = _storey_model(rng, kind == "eccentric") if kind in ("shear", "eccentric") else random_model(rng, kind)
    # Some end while the ground still shakes.
    motions = [
        yure.trimmed(noise(int(rng.integers(10**6)), int(rng.integers(1, 3)), 240), 0, float(rng.choice([1.2, 2.39])))
        for _ in range(rng.integers(1, 3))
    ]
    options = {
        "pgv": float(rng.uniform(0.03, 0.3)),
        "angles": [None, None, None, [0.0], [0.0, math.pi / 2, 1.0]][rng.integers(5)],
        "properties": ["standard"] if rng.random() < 0.15 else ["standard", "lower", "upper"],
    }
    return model, motions, options


def _histories(model, motions, pgv):
    """Each component along each axis, with each set of properties, and with time for the building to swing on."""
    plane = 0 if model.AXES == 1 else getattr(model, "plane", None)
    for motion in motions:
        for turns in (0, 1):
            component = None if plane is None else (plane + turns) % 2
            if component is not None and component >= motion.components:
                continue
            scale = pgv / (motion.pgv if component is None else motion.component_pgvs[component])
            for properties in model.varies:
                yield yure.time_history(
                    model, motion, scale=scale, incidence=turns * math.pi / 2, properties=properties, free_vibration=6.0
                )


def _drifts_at(model, moved, storey, point):
    """(time, X or Y) of a point of the plan, from the floors' displacements (time, floor, axis)."""

    def at(floor):
        if floor < 0:
            return 0.0
        x, y, twist = np.pad(moved[:, floor], ((0, 0), (0, 3 - moved.shape[2]))).T
        centre = _centre(model, floor)
        return np.column_stack([x - twist * (point[1] - centre[1]), y + twist * (point[0] - centre[0])])

    return at(storey) - at(storey - 1)


def _centre(model, floor):
    if model.kind == "frame":
        return model.centre(floor)
    return model.storeys[floor].centre if model.kind == "eccentric" else (0.0, 0.0)


def _yield_deformation(spring):
    """NaN for an elastic spring: nothing is known of its ductility."""
    if spring.kind == "elastic":
        return math.nan
    if spring.kind in ("bilinear", "ramberg-osgood"):
        return spring.yield_force / spring.stiffness * (1 + getattr(spring, "alpha", 0.0))
    return spring.yield_deformation


def _demands(model, history):
    """Each limit with a value that it must not be below. NaN is a value that cannot be known."""
    moved, heights = history.displacement.history, model.storey_heights
    yield "acceleration_limit", np.linalg.norm(history.acceleration.history[..., :2], axis=2).max()
    if model.kind == "pier":
        yield "drift_limit", (np.linalg.norm(moved, axis=2) / np.cumsum(heights)).max()
        return
    for index, height in enumerate(heights):
        storey = model.storeys[index] if model.IS_BUILDING else model
        drift = np.linalg.norm(_drifts_at(model, moved, index, _centre(model, index)), axis=1).max()

        def along(direction, position, index=index):
            return np.abs(_drifts_at(model, moved, index, (position, position))[:, "xy".index(direction)]).max()

        if model.kind == "frame":
            # The first grid lines have columns in every storey.
            yield "drift_limit", max(drift, along("x", model.grid_y[0]), along("y", model.grid_x[0])) / height
            continue
        if model.kind == "eccentric":
            members = [(each.direction, each.spring, along(each.direction, each.position)) for each in storey.frames]
        else:
            members = [
                ("x", each, drift) for each in getattr(storey, "all_springs", None) or filter(None, [storey.spring])
            ]
        for _, spring, reach in members:
            yield "drift_limit", max(drift, reach) / height
            yield "member_limit", reach / _yield_deformation(spring)
        for direction in {way for way, *_ in members}:
            own = [(each, reach) for way, each, reach in members if way == direction and each.kind != "elastic"]
            capacity = sum(each.yield_force * _yield_deformation(each) for each, _ in own)
            yield (
                "ductility_limit",
                sum(each.yield_force * reach for each, reach in own) / capacity if own else math.nan,
            )
        for bearing in getattr(storey, "bearings", ()):
            reach = np.linalg.norm(_drifts_at(model, moved, index, bearing.position or (0, 0)), axis=1).max()
            yield "bearing_limit", reach
            yield "clearance", reach / (storey.clearance or math.inf)
            yield "strain_limit", reach / (bearing.rubber_thickness or math.nan)
        for damper in getattr(storey, "dampers", ()):
            yield "stroke_limit", along(damper.direction or "x", damper.position or 0.0)
            (place,) = [
                at
                for at, name in enumerate(history.springs.names)
                if name == "D1" and history.springs.storeys[at] == index
            ]
            yield "damper_force_limit", np.abs(history.forces[:, place]).max() / damper.count


def passing_run(seed):
    """Whether a random check passes. If it does, this asserts that it should."""
    rng = np.random.default_rng(seed)
    model, motions, options = random_job(rng)
    histories, demands = list(_histories(model, motions, options["pgv"])), {}
    for key, value in (each for history in histories for each in _demands(model, history)):
        demands.setdefault(key, []).append(value)
    # Each limit lies just over the check's own worst value, so that any storey, device or case that it left out shows.
    first, limits = yure.design_check(model, motions, **options, acceleration_limit=50.0), {}
    for key, quantities in LIMITS.items():
        if key in demands and rng.random() < 0.5:
            peak = np.fmax.reduce(np.ravel([first.envelope(each) for each in quantities]), initial=1e-5)
            limits[key] = float(min(1.001 * peak, {"drift_limit": 0.2, "strain_limit": 10}.get(key, math.inf)))
    if not first.with_limits(**limits).passed:
        return False
    assert {history.outcome for history in histories} == {"completed"}, seed
    for key, limit in (limits | {"clearance": 1.0}).items():
        assert all(value <= limit for value in demands.get(key, ())), (seed, key)
    return True
