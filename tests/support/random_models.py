"""Seeded random valid models and motions, up to absurd intensities."""

import numpy as np

import yure
from yure.model.file import model_from

KINDS = ("oscillator", "mss", "shear", "eccentric", "pier", "frame")
RULES = ("elastic", "bilinear", "takeda", "muto", "ramberg-osgood")


def _between(rng, low, high):
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _spring(rng, rule, stiffness, strength):
    stiffness, strength = stiffness * _between(rng, 0.4, 2.5), strength * _between(rng, 0.4, 2.5)
    spring = {"kind": rule or str(rng.choice(RULES)), "stiffness": stiffness}
    if spring["kind"] == "elastic":
        return spring
    spring |= {"yield_force": strength, "post_yield_ratio": float(rng.choice([0, 0, 0.001, 0.02, 0.2, -0.01, -0.1]))}
    if spring["kind"] == "ramberg-osgood":
        shape = {"alpha": _between(rng, 0.1, 15), "exponent": float(rng.uniform(1.5, 9))}
        return spring | shape | {"post_yield_ratio": abs(spring["post_yield_ratio"])}
    if spring["kind"] != "bilinear":
        spring["crack_force"] = strength * float(rng.uniform(0.1, 0.95))
        spring["yield_deformation"] = strength / stiffness * _between(rng, 1, 10)
        spring["unloading_exponent"] = float(rng.choice([0, 0.4, 0.5, 1]))
    return spring


def _pier(rng):
    size, strength = float(rng.uniform(1, 3)), float(rng.uniform(24e3, 50e3))
    shape, ring = {"diameter": size}, {"radius": 0.42 * size}
    if rng.random() < 0.5:
        shape, ring = {"width": size, "depth": 0.7 * size}, {"width": 0.84 * size, "depth": 0.56 * size}
    concrete = {"kind": "jsce", "strength": strength}
    if rng.random() < 0.5:
        concrete |= {"kind": "kent-park", "residual_strength": strength * rng.uniform(0.2, 1), "residual_strain": 0.01}
    return {
        **shape,
        **({"wall": 0.2 * size} if rng.random() < 0.3 else {}),
        "height": size * float(rng.uniform(3, 8)),
        "top_mass": size**2 * float(rng.uniform(30, 150)),
        "elements": int(rng.integers(1, 4)),
        "unit_weight": 24.5,
        "concrete": concrete,
        "steel": {"modulus": 2e8, "yield_stress": 345e3, "post_yield_ratio": float(rng.choice([0, 0.001, 0.01]))},
        "bars": [{"count": 24, "area": size**2 * float(rng.uniform(0.004, 0.02)) / 24, **ring}],
    }


def _frame(rng):
    """A third are plane frames, and the upper storeys of a third stand on the first bay alone."""
    shape, count = str(rng.choice(["full", "plane", "setback"])), int(rng.integers(1, 4))
    grids = {
        "grid_x": [0.0, 6.0, 13.0][: 3 if shape == "setback" else rng.integers(2, 4)],
        "grid_y": [0.0] if shape == "plane" else [0.0, 7.0],
    }

    def storey(level):
        size, bars = float(rng.uniform(0.55, 0.9)), f"{rng.integers(2, 7)}-D25"
        lines, bays = ("1-2", "1") if shape == "setback" and level else ("", "")
        beam = {"width": 0.4, "depth": 0.75, "top": bars, "bottom": "3-D25"}
        return {
            "height": float(rng.uniform(3, 4.5)),
            "mass": float(rng.uniform(30, 170)),
            "concrete_strength": 27e3,
            "columns": [{"x": lines, "width": size, "depth": 0.7, "bars_x": bars, "bars_y": "4-D25"}],
            "beams": [{"direction": "x", "x": bays, **beam}, {"direction": "y", "x": lines, **beam}][
                : len(grids["grid_y"])
            ],
            "walls": [{"direction": "x" if shape == "plane" else "y", "x": "1", "thickness": 0.15}]
            * int(rng.random() < 0.4),
        }

    return {
        **grids,
        "hinges": str(rng.choice(["takeda", "bilinear"])),
        "post_yield_ratio": float(rng.choice([0, 0, 0.001, 0.02])),
        "storeys": [storey(level) for level in range(count)],
        "column_hinges": str(rng.choice(["independent", "interacting"])),
    }


def random_model(rng, kind=None):
    kind = kind or str(rng.choice(KINDS, p=[0.1, 0.15, 0.25, 0.25, 0.05, 0.2]))
    mass, rule, count = _between(rng, 1, 5000), str(rng.choice([*RULES, "", ""])), int(rng.integers(1, 7))
    stiffness, strength = mass * (2 * np.pi / _between(rng, 0.08, 3)) ** 2, mass * _between(rng, 0.5, 10)

    def spring(share=1.0):
        return _spring(rng, rule, share * stiffness, share * strength)

    def frames():
        lines = [(axis, side * float(rng.uniform(1, 12))) for axis in "xy" for side in (-1, 1, 1)[: rng.integers(2, 4)]]
        return [{"direction": axis, "position": at, "spring": spring(count / 2)} for axis, at in lines]

    floor = {"height": 3.5, "mass": mass}
    fields = {
        "oscillator": lambda: {**floor, "spring": spring()},
        "mss": lambda: {**floor, "springs": int(rng.integers(2, 13)), "spring": spring()},
        "shear": lambda: {"storeys": [{**floor, "spring": spring(count)} for _ in range(count)]},
        "eccentric": lambda: {
            "storeys": [
                {**floor, "inertia": 60 * mass, "centre": rng.uniform(-3, 3, 2).tolist(), "frames": frames()}
                for _ in range(count)
            ]
        },
        "pier": lambda: _pier(rng),
        "frame": lambda: _frame(rng),
    }[kind]()
    damping = {"kind": str(rng.choice(["initial", "tangent", "rayleigh"])), "ratio": float(rng.choice([0, 0.02, 0.05]))}
    damping |= {"anchor": "each-direction"} if damping["kind"] != "rayleigh" and rng.random() < 0.3 else {}
    return model_from({"kind": kind, "damping": damping, **fields})


def random_motion(rng):
    """Noise, a sine or a square wave, with a peak from 0.01 g to 10 g."""
    time = float(rng.choice([0.005, 0.01, 0.02])) * np.arange(300)
    waves = np.sin(2 * np.pi * time / _between(rng, 0.1, 3) + rng.uniform(0, 6, (2, 1)))
    values = (rng.standard_normal(waves.shape), waves, np.sign(waves))[rng.integers(3)][: rng.integers(1, 3)]
    return yure.Motion(dt=float(time[1]), acceleration=values / np.abs(values).max() * _between(rng, 0.1, 100))


def random_history(seed):
    """A model that cannot stand under P-Δ is refused, and is then run without."""
    rng = np.random.default_rng(seed)
    model, motion, p_delta = random_model(rng), random_motion(rng), bool(rng.random() < 0.25)
    try:
        return yure.time_history(model, motion, incidence=float(rng.uniform(0, 6)), p_delta=p_delta)
    except yure.InputError:
        assert p_delta
        return yure.time_history(model, motion)
