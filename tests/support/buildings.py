"""Seeded random buildings of ordinary proportions, on which no constant of the refined estimate was fitted."""

import numpy as np

import yure
from yure.base.units import GRAVITY
from yure.model.standards.building_law import ai_shears


def _spring(rule, strength, height, is_wall):
    deformation = height / (250 if is_wall else 150)
    if rule == "bilinear":
        return yure.Bilinear(stiffness=strength / deformation, yield_force=strength, post_yield_ratio=0.02)
    stiffness = strength / deformation / (0.2 if is_wall else 0.3)
    corners = {"crack_force": strength / 3, "yield_force": strength, "yield_deformation": deformation}
    spring = (yure.Muto if rule == "muto" else yure.Takeda)(
        stiffness=stiffness, post_yield_ratio=0.005, unloading_exponent=0.4, **corners
    )
    return yure.to_ramberg_osgood(spring, 3 * deformation) if rule == "ramberg-osgood" else spring


def _storeys(rng, count):
    """Each one's mass, height and strength."""
    masses, height = rng.uniform(400, 700, count), float(rng.uniform(3.2, 4.0)) * (3 if count == 1 else 1)
    shares = ai_shears(masses, 0.02 * height * count)
    strengths = shares / shares[0] * masses.sum() * GRAVITY * rng.uniform(0.35, 0.75) * rng.uniform(0.9, 1.15, count)
    return zip(masses.tolist(), [height] * count, strengths.tolist(), strict=True)


def _damping(rng):
    return {"kind": str(rng.choice(["tangent", "tangent", "initial"])), "ratio": float(rng.choice([0.02, 0.03, 0.05]))}


def random_eccentric(seed):
    """Four frames each way, and a wall anywhere in most. Even seeds have one storey."""
    rng = np.random.default_rng([3, seed])
    sizes, rule = rng.uniform((18, 12), (36, 24)), str(rng.choice(["takeda", "takeda", "takeda", "bilinear"]))
    walls = rng.uniform(0.1, 0.5, 2) * (rng.random(2) < 0.8), rng.uniform(-0.5, 0.5, 2) * sizes
    ways, centre = rng.uniform(0.85, 1.25, 2), rng.uniform(-0.06, 0.06, 2) * sizes

    def frames(height, strength):
        for axis, direction in enumerate("yx"):
            own, share = strength * ways[axis], walls[0][axis]
            for place in np.linspace(-0.5, 0.5, 4) * sizes[axis]:
                spring = _spring(rule, float(own * (1 - share) / 4), height, False)
                yield {"direction": direction, "position": float(place), "spring": spring}
            if share:
                spring = _spring(
                    "muto" if rule == "takeda" and seed % 3 == 0 else rule, float(own * share), height, True
                )
                yield {"direction": direction, "position": float(walls[1][axis]), "spring": spring}

    storeys = [
        {"mass": mass, "height": height, "inertia": mass * float(sizes @ sizes) / 12, "centre": centre.tolist()}
        | {"frames": list(frames(height, strength))}
        for mass, height, strength in _storeys(rng, int(rng.integers(2, 9)) if seed % 2 else 1)
    ]
    return yure.EccentricBuilding(name=f"eccentric {seed}", damping=_damping(rng), storeys=storeys)


def random_shear(seed):
    rng, rule = np.random.default_rng([4, seed]), ("takeda", "muto", "bilinear", "ramberg-osgood")[seed % 4]
    storeys = [
        {"mass": mass, "height": height, "spring": _spring(rule, strength, height, False)}
        for mass, height, strength in _storeys(rng, int(rng.integers(2, 13)))
    ]
    return yure.ShearBuilding(name=f"shear {seed}", damping=_damping(rng), storeys=storeys)
