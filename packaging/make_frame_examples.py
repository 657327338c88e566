"""Write the 15-storey example frames: `python packaging/make_frame_examples.py`.

The plan size, the storey height and the bars of storeys 1 and 7 are those of Hirata and Sugawara. Everything else was
in a figure and is assumed; docs/validation.md says so.
"""

from pathlib import Path
from typing import Any

from yure import save_model
from yure.model import SpaceFrame

FOLDER = Path(__file__).parents[1] / "resources" / "yure_resources" / "models"
FLOOR_MASS, ROOF_MASS = 800.0, 940.0
# Up to a storey: concrete in N/mm², column size, inner and end columns' bars, and beam width.
SCHEDULE = [
    (3, 48, 1.1, "7-D38", "4-D38", 0.75),
    (5, 42, 1.0, "7-D38", "4-D38", 0.75),
    (7, 42, 1.0, "6-D35", "4-D35", 0.7),
    (9, 36, 0.95, "6-D35", "4-D35", 0.7),
    (11, 36, 0.95, "6-D35", "4-D35", 0.65),
    (13, 30, 0.9, "6-D32", "4-D32", 0.6),
    (15, 30, 0.9, "5-D32", "4-D32", 0.6),
]
# From the ground up. Chosen to give the drifts and shears of the paper's standard model under Ai, and nothing else.
BEAM_DEPTHS = [1.05, 1.05, 1.1, 1.15, 1.1, 1.0, 0.95, 0.95, 0.925, 0.85, 0.825, 0.85, 0.9, 0.9, 0.9]
BEAM_BARS = ["7-D38", *["7/1-D38"] * 2, *["7-D38"] * 2, *["7/2-D35"] * 3, *["7/1-D35"] * 2]
BEAM_BARS += ["7-D35", "7-D32", "6-D32", "5-D29", "4-D29"]
WEAKENED = {1: ("5-D38", "5-D38"), 7: ("4-D35", "6-D35")}


def storey(number: int, weak: int | None) -> dict[str, Any]:
    _, concrete, size, inner, end, width = next(row for row in SCHEDULE if number <= row[0])
    depth, beam = BEAM_DEPTHS[number - 1], BEAM_BARS[number - 1]
    inner, beam = WEAKENED[number] if number == weak else (inner, beam)
    column = {
        "width": size,
        "depth": size,
        "steel": "SD490",
        "bars_y": end,
        "hoops": "6-D16@100",
        "hoop_steel": "SD390",
    }
    girder = {
        "direction": "x",
        "width": width,
        "depth": depth,
        "steel": "SD490",
        "top": beam,
        "bottom": beam,
        "hoops": "4-D16@100",
        "hoop_steel": "SD390",
        "stiffness_factor": 1.5,
    }
    return {
        "height": 3.0,
        "mass": ROOF_MASS if number == 15 else FLOOR_MASS,
        "concrete_strength": concrete * 1000.0,
        "columns": [
            {"name": "C1", "y": "1", "bars_x": inner, **column},
            {"name": "C2", "y": "2", "bars_x": inner, **column},
            {"name": "C3", "x": "1, 8", "bars_x": end, **column},
        ],
        "beams": [
            {"name": "G1", "y": "1", **girder},
            {"name": "G2", "y": "2", **girder},
            {
                "name": "B1",
                "direction": "y",
                "width": 0.5,
                "depth": 0.8,
                "steel": "SD390",
                "top": "4-D29",
                "bottom": "4-D29",
                "hoops": "2-D13@100",
            },
        ],
        "walls": [{"name": "W", "direction": "y", "thickness": 0.25 if number <= 7 else 0.2}],
    }


if __name__ == "__main__":
    for weak in (None, 1, 7):
        frame = SpaceFrame(
            name="Fifteen-storey frame" + (f", weak-{weak}" if weak else ""),
            damping={"kind": "tangent", "ratio": 0.03},
            grid_x=[round(6.2 * line, 1) for line in range(8)],
            grid_y=[0.0, 13.0],
            storeys=[storey(number, weak) for number in range(1, 16)],
        )
        save_model(frame, FOLDER / f"frame-15{f'-weak-{weak}' if weak else ''}.toml")
