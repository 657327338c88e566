"""The starting values of a new model, and of a new row in a model's tables. Units are kN, m and t."""

import math

from yure.base.units import GRAVITY
from yure.model import EccentricBuilding, Model, ShearBuilding
from yure.model.display.devices import with_kind
from yure.model.display.drafts import Draft, draft_of
from yure.model.display.kinds import kind_names
from yure.model.display.plans import outline
from yure.model.file import load_model, model_from
from yure.model.storeys.ai_design import AiDesign
from yure.model.storeys.eccentric import EccentricStorey, slab_inertia
from yure_app.gui.models.members.frame_dialog import first_values, frame_from


def _takeda(stiffness: float, strength: float, yield_deformation: float) -> Draft:
    """A Takeda spring that cracks at a third of its yield force `strength`."""
    corners = {"crack_force": strength / 3, "yield_force": strength, "yield_deformation": yield_deformation}
    return {"kind": "takeda", "stiffness": stiffness, **corners, "post_yield_ratio": 0.001, "unloading_exponent": 0.4}


FRAME_SPRING, WALL_SPRING = _takeda(100_000.0, 600.0, 0.024), _takeda(1_000_000.0, 2400.0, 0.012)
FRAME = {"name": "", "direction": "x", "position": 0.0, "spring": FRAME_SPRING}
SHEAR_STOREY = {"height": 3.6, "mass": 500.0, "spring": _takeda(600_000.0, 3600.0, 0.024)}
ECCENTRIC_STOREY = {
    "height": 3.6,
    "mass": 500.0,
    "inertia": slab_inertia(500.0, 24.0, 18.0),
    "centre": [0.0, 0.0],
    "plan": [24.0, 18.0],
    "frames": [],
}
BARS = {"count": 24, "area": 9.566e-4, "radius": 0.5}
HOOPS = {"spacing": 0.15, "yield_stress": 345_000.0, "cover": 0.05}
_MEMBER = {"x": "", "y": "", "steel": "SD345", "cover": 0.07}
SCHEDULES: dict[str, Draft] = {
    "columns": {"name": "C1", **_MEMBER, "width": 0.7, "depth": 0.7, "bars_x": "5-D25", "bars_y": "5-D25"},
    "beams": {
        "name": "G1",
        "direction": "x",
        **_MEMBER,
        "width": 0.4,
        "depth": 0.75,
        "top": "4-D25",
        "bottom": "3-D25",
        "stiffness_factor": 1.5,
    },
    "walls": {
        "name": "W1",
        "direction": "y",
        "x": "1",
        "y": "1",
        "thickness": 0.18,
        "steel_ratio": 0.004,
        "steel": "SD295",
    },
}
FRAME_STOREY = {
    "height": 3.6,
    "mass": 260.0,
    "concrete_strength": 24_000.0,
    "columns": [SCHEDULES["columns"]],
    "beams": [SCHEDULES["beams"], {**SCHEDULES["beams"], "name": "G2", "direction": "y"}],
}
_DAMPING = {"kind": "tangent", "ratio": 0.03}


def isolation_storey(model: ShearBuilding | EccentricBuilding) -> Draft:
    """An isolation storey to put under `model`, on lead rubber bearings of the default size.

    Its floor copies the mass and plan of the model's lowest floor. The number of bearings gives a mean pressure of
    about 10 N/mm². An eccentric building has an equal number at each of its four corners.
    """
    lowest, bearing = model.storeys[0], with_kind({}, "lead-rubber")
    floor = {
        key: value
        for key, value in draft_of(model)["storeys"][0].items()
        if key in ("mass", "inertia", "centre", "plan")
    }
    # The bearings carry the new floor too, so the lowest floor's mass is counted twice.
    weight = GRAVITY * sum(each.mass for each in (lowest, *model.storeys))
    places = (
        [{"position": corner} for corner in outline(lowest).round(3).tolist()]
        if isinstance(lowest, EccentricStorey)
        else [{}]
    )
    count = min(max(round(weight / (10_000 * math.pi / 4 * bearing["diameter"] ** 2) / len(places)), 1), 10_000)
    return {
        **floor,
        "height": 1.5,
        "clearance": 0.6,
        "bearings": [{**bearing, **place, "count": count} for place in places],
    }


def template(kind: str) -> Model:
    """A new model of this kind, with values that can be analysed as they are."""
    name = kind_names()[kind]
    if kind == "shear":
        return AiDesign(storeys=3, weights=(5000.0,), heights=(3.6,)).building(name)
    if kind == "eccentric":
        frames = [
            {**FRAME, "direction": direction, "position": position}
            for direction, half in (("y", 12.0), ("x", 9.0))
            for position in (-half, half)
        ]
        return model_from(
            {"kind": kind, "name": name, "damping": _DAMPING, "storeys": [{**ECCENTRIC_STOREY, "frames": frames}]}
        )
    if kind == "members":
        return frame_from({**first_values(), "name": name})
    if kind == "frame":
        return model_from(
            {
                "kind": kind,
                "name": name,
                "damping": _DAMPING,
                "grid_x": [0, 6, 12, 18],
                "grid_y": [0, 6, 12],
                "column_hinges": "interacting",
                "storeys": [FRAME_STOREY] * 3,
            }
        )
    return load_model(
        "example:" + {"oscillator": "oscillator-h09", "mss": "mss-1.0", "pier": "pier-confined"}[kind]
    ).replace(name=name)


FOOTING: Draft = {"vertical_stiffness": 1e6}
