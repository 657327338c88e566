"""The report's tables of inputs say what was entered. Every entry differs from the others and from its default."""

import math

import pytest

import yure
from support.by_hand import block
from support.made import bilinear, elastic, noise, oscillator, shear
from yure.analysis.ida.settings import IdaSettings
from yure.analysis.kinds import KINDS
from yure.analysis.modal.modes import automatic_values
from yure.model.display.kinds import display_of
from yure.model.file import model_from
from yure.project.entries import Analysis
from yure.show import units

TARGET = {"kind": "kokuji", "level": "very-rare", "ground": "2", "zone": 0.9}
TARGET_ROW = "Target: Notification, very rare, ground 2, Z = 0.9"
DAMPING, DAMPING_ROWS = {"kind": "tangent", "ratio": 0.025}, "Damping: 2.5 %; Follows: Tangent stiffness"


def printed(table):
    return [[column.cell(row) for column in table.columns] for row in range(len(table))]


def listed(table):
    return "; ".join(f"{label}: {value} {unit}".strip() for label, value, unit in printed(table))


def said(model):
    """The general rows, and each other table as lines of cells."""
    general, *others = display_of(model_from(model) if isinstance(model, dict) else model).input_tables()
    return listed(general), {
        table.title: ["|".join(map(str, row)) for row in (table.headings, *printed(table))] for table in others
    }


def test_an_oscillator_and_an_mss():
    spring = {"Spring": ["Rule|K (kN/mm)|Qy (kN)|K3/K", "Bilinear|1.2345|67.8|-0.02"]}
    model = oscillator(bilinear(1234.5, 67.8, -0.02), mass=41.5, damping=0.025, kind="tangent", height=7.5)
    assert said(model) == (f"Kind: Oscillator; Mass: 41.5 t; Height: 7.5 m; {DAMPING_ROWS}", spring)
    rayleigh = {"kind": "rayleigh", "ratio": 0.04, "periods": [0.9, 0.15]}
    assert said({"kind": "mss", "mass": 41.5, "springs": 6, "spring": model.spring, "damping": rayleigh}) == (
        "Kind: Multiple shear springs (MSS); Mass: 41.5 t; Height: none; Springs: 6; Damping: 4 %; "
        "Follows: Rayleigh; Periods: 0.9, 0.15 s",
        spring,
    )


def test_a_shear_building_with_every_kind_of_value():
    takeda = {"kind": "takeda", "crack_force": 300.0, "yield_deformation": 0.0125, "unloading_exponent": 0.35}
    curved = {"kind": "ramberg-osgood", "stiffness": 87654.3, "yield_force": 640.0, "alpha": 7.67, "exponent": 3.5}
    curved["post_yield_ratio"] = 0.02
    storeys = [
        {"height": 4.5, "mass": 120.0, "spring": {**bilinear(2345678.0, 950.0, 0.001), **takeda}},
        {"height": 3.2, "mass": 85.5, "spring": curved},
    ]
    rows = [
        "Storey|Storey height (m)|Mass (t)|Rule|K (kN/mm)|Qc (kN)|Qy (kN)|δy (mm)|K3/K|γ|α|r",
        "1|4.5|120|Takeda|2345.68|300|950|12.5|0.001|0.35||",
        "2|3.2|85.5|Ramberg–Osgood|87.6543||640||0.02||7.67|3.5",
    ]
    model = {"kind": "shear", "damping": DAMPING, "storeys": storeys}
    assert said(model) == (f"Kind: Shear building; {DAMPING_ROWS}; Set in: The first mode", {"Storeys": rows})


def test_an_eccentric_building():
    general, tables = said(block().replace(damping={**DAMPING, "anchor": "each-direction"}))
    assert general == f"Kind: Eccentric building; {DAMPING_ROWS}; Set in: Each direction's first mode"
    assert tables == {
        "Storeys": [
            "Storey|Storey height (m)|Mass (t)|Inertia (t·m²)|Centre x (m)|Centre y (m)",
            "1|4.2|200|6500|0.6|-0.3",
            "2|3.1|140|4200|1.4|0.9",
        ],
        "Frames and walls": [
            "Storey|Name|Along|Position (m)|Rule|K (kN/mm)|Qy (kN)|K3/K",
            "1|Y1|Y|9|Bilinear|24|620|0.2",
            "1|Y2|Y|-8|Bilinear|42|900|0.2",
            "1|X1|X|-6|Bilinear|60|1100|0.2",
            "1|X2|X|7|Bilinear|36|800|0.2",
            "2|X3|X|7|Bilinear|25|640|0.2",
            "2|Y3|Y|-8|Bilinear|30|900|0.2",
            "2|Y4|Y|9|Bilinear|15|290|0.2",
            "2|X4|X|-6|Bilinear|38|800|0.2",
        ],
    }


@pytest.mark.parametrize(
    ("section", "rows"),
    [
        ({"diameter": 2.6}, "Section: Circular; Diameter: 2600 mm; Wall: solid"),
        (
            {"width": 2.4, "depth": 1.8, "wall": 0.7},
            "Section: Rectangular; Size along X: 2400 mm; Size along Y: 1800 mm; Wall: 700 mm",
        ),
    ],
)
def test_a_pier(section, rows):
    concrete = {"strength": 27e3, "peak_strain": 0.0022, "residual_strength": 5400.0, "residual_strain": 0.008}
    model = {
        **{"kind": "pier", "damping": DAMPING, "height": 12.5, "top_mass": 410.0, "unit_weight": 23.5, **section},
        **{"top_inertia_about_x": 5200.0, "top_inertia_about_y": 900.0},
        **{"elements": 5, "linear_elements": 2, "linear_modulus": 2.1e7, "linear_damping": 0.045},
        "concrete": {"kind": "kent-park", **concrete},
        "steel": {"kind": "bilinear", "modulus": 2.05e8, "yield_stress": 390e3, "post_yield_ratio": 0.015},
        "bars": [{"count": 24, "area": 7.942e-4, "radius": 0.8}, {"count": 16, "area": 5e-4, "width": 2, "depth": 1.4}],
    }
    assert said(model) == (
        f"Kind: RC pier; Height: 12.5 m; Top mass: 410 t; Inertia about X: 5200 t·m²; Inertia about Y: 900 t·m²; "
        f"{rows}; Unit weight: 23.5 kN/m³; Plastic hinge: no; "
        "Elements: 5; Elastic on top: 2; Linear modulus: 21000 N/mm²; Linear damping: 4.5 %; "
        "Concrete: Kent–Scott–Park; "
        "Strength: 27 N/mm²; Peak strain: 0.0022; Residual: 5.4 N/mm²; at strain: 0.008; Bars: Bilinear; Steel yields"
        " at: 390 N/mm²; "
        f"Steel modulus: 205000 N/mm²; Post-yield ratio: 0.015; {DAMPING_ROWS}; Set in: The first mode",
        {"Bars": ["Bar count|Area (mm²)|Radius (mm)|Width (mm)|Depth (mm)", "24|794.2|800||", "16|500||2000|1400"]},
    )


def test_a_space_frame():
    given = {"cover": 0.06, "crack_moment": 110.0, "yield_moment": 420.0, "yield_stiffness_ratio": 0.28}
    column = {"name": "C1", "x": "1-3", "y": "1-2", "width": 0.6, "depth": 0.7, "bars_x": "4-D22", "bars_y": "5-D25"}
    beam = {"name": "G1", "direction": "x", "x": "2", "y": "1", "width": 0.35, "depth": 0.75, "top": "4-D22"}
    wall = {"name": "W1", "direction": "y", "x": "3", "y": "1", "thickness": 0.18, "steel_ratio": 0.0035}
    storey = {
        **{"height": 4.1, "mass": 130.0, "inertia": 2400.0, "centre": [7.5, 4.2], "concrete_strength": 24e3},
        "columns": [{**column, **given, "steel": "SD390"}],
        "beams": [{**beam, **given, "bottom": "3-D19", "stiffness_factor": 1.5}],
        "walls": [{**wall, "strength": 1900.0}],
    }
    model = {
        **{"kind": "frame", "damping": DAMPING, "grid_x": [0, 6, 13.5], "grid_y": [1, 8], "storeys": [storey]},
        **{"rigid_zones": False, "post_yield_ratio": 0.02, "unloading_exponent": 0.3},
    }
    general, tables = said(model)
    assert general == (
        "Kind: RC space frame; Grid X: 0, 6, 13.5 m; Grid Y: 1, 8 m; Rigid joint zones: no; Shear deformation: yes; "
        "Joint panels: no; Hinges: Takeda; Column hinges: Independent; "
        f"Post-yield ratio: 0.02; γ: 0.3; {DAMPING_ROWS}; Set in: The first mode"
    )
    assert tables == {
        "Storeys": [
            "Storey|Storey height (m)|Mass (t)|Fc (N/mm²)|Inertia (t·m²)|Centre x (m)|Centre y (m)",
            "1|4.1|130|24|2400|7.5|4.2",
        ],
        "Columns": [
            "Storey|Name|At X|At Y|b (mm)|D (mm)|Bars X|Bars Y|Steel|dt (mm)|Mc (kN·m)|My (kN·m)|αy",
            "1|C1|1-3|1-2|600|700|4-D22|5-D25|SD390|60|110|420|0.28",
        ],
        "Beams": [
            "Storey|Name|Along|At X|At Y|b (mm)|D (mm)|Top|Bottom|Steel|φ|dt (mm)|Mc (kN·m)|My (kN·m)|αy",
            "1|G1|X|2|1|350|750|4-D22|3-D19|SD345|1.5|60|110|420|0.28",
        ],
        "Walls": ["Storey|Name|Along|At X|At Y|t (mm)|ps (%)|Steel|Qy (kN)", "1|W1|Y|3|1|180|0.35|SD295|1900"],
    }


TURNED = {"component": "y", "incidence": math.pi / 6}
TURNED_ROWS = "Along the model's X axis: Component Y; Turned by: 30 °"
SOLVER, SOLVER_ROWS = {"step": 0.002, "p_delta": True}, "Time step: 0.002 s; P-Δ effect: yes"
SETTINGS = [
    (
        {
            "kind": "check",
            "waves": 2,
            "ground": "3",
            "zone": 0.8,
            "angles": [0, math.pi / 4],
            "design_period": 1.1,
            **SOLVER,
        },
        "Notification waves: 2; Ground: ground 3; Zone factor: 0.8; Along the model's X axis: Component X; "
        f"Angles: 0, 45 °; Period for Ai: 1.1 s; Design base shear coefficient: automatic; {SOLVER_ROWS}",
    ),
    (
        {"kind": "history", **TURNED, "scale": 1.5, "free_vibration": 4, **SOLVER},
        f"{TURNED_ROWS}; Scale: 1.5; Time step: 0.002 s; Free vibration: 4 s; P-Δ effect: yes; Measurements: none",
    ),
    (
        {"kind": "sequence", "scales": [1, 0.5], "angles": [0, math.pi / 6], "rest": 20, **SOLVER},
        f"Scales: 1, 0.5; Angles: 0, 30 °; Along the model's X axis: Component X; Rest: 20 s; {SOLVER_ROWS}; "
        "Measurements: none",
    ),
    (
        {"kind": "pushover", "patterns": ["ai"], "until": "displacement", "displacement": 0.25, "design_period": 0.7},
        "Load patterns: Ai; Stop at: Top displacement; Limit: 25 cm; Steps: 400; Period for Ai: 0.7 s; "
        "Direction: 0 °; P-Δ effect: no",
    ),
    (
        {"kind": "pushover", "patterns": ["uniform"], "drift": 0.0125, "steps": 30, "direction": math.pi / 4},
        "Load patterns: Uniform; Stop at: Drift angle; Limit: 1/80 rad; Steps: 30; Direction: 45 °; P-Δ effect: no",
    ),
    (
        {"kind": "pushover", "patterns": ["uniform"], "until": "base_shear", "base_shear": 870, "steps": 30},
        "Load patterns: Uniform; Stop at: Base shear; Limit: 870 kN; Steps: 30; Direction: 0 °; P-Δ effect: no",
    ),
    (
        {"kind": "capacity", "target": TARGET, "level": 0.8, "pattern": "own", "own_loads": [1, 2.5]},
        f"{TARGET_ROW}; Method: The paper's; Level: 0.8; Pattern: My own; My own forces: 1, 2.5; Direction: 0 °; "
        "P-Δ effect: no; "
        "Drift limits: 1/200, 1/75 rad",
    ),
    (
        {"kind": "estimate", "target": TARGET, "levels": [0.2, 0.7], "gamma": 0.4, "check": True},
        f"Modal peaks from: The design spectrum; {TARGET_ROW}; Method: The paper's; Levels: 0.2, 0.7; γ: 0.4; "
        "Check by time history: yes; Matched waves: 0",
    ),
    (
        {"kind": "energy", "ductility": 3, "scale": 1.7, "lower_period": 0.6, "upper_period": 1.1},
        "Component: Major axis; Ductility: 3; Scale: 1.7; Lower period: 0.6 s; Upper period: 1.1 s; "
        "Check by time history: no",
    ),
    (
        {"kind": "ida", **TURNED, "measure": "pga", "first": 0.5, "last": 6, "count": 12, "collapse_limit": 0.4},
        f"{TURNED_ROWS}; Intensity: PGA; Adaptive steps: no; First level: 50 gal; Last level: 600 gal; "
        "Level count: 12; Or these levels: none; Demand: Top displacement; Collapse at: 40 cm; Fragility for: none; "
        "Time step: automatic; P-Δ effect: no",
    ),
    (
        {"kind": "ida", **TURNED, **SOLVER, "measure": "pgv", "adaptive": True, "demand": "drift"}
        | {"first": 0.25, "collapse_limit": 0.04, "fragility_limit": 0.01},
        f"{TURNED_ROWS}; Intensity: PGV; Adaptive steps: yes; First level: 25 cm/s; Demand: Drift angle; "
        f"Collapse at: 1/25 rad; Fragility for: 1/100 rad; {SOLVER_ROWS}",
    ),
    (
        {"kind": "orbits", "target": TARGET, "ratio": 0.4, "scale": 0.6, "last": 1.5, "count": 5, "step": 0.004},
        f"{TARGET_ROW}; Refine in the time domain: no; Axis ratio: 0.4; Scale: 0.6; Last level: 1.5; Level count: 5; "
        "Demand: Top displacement; Time step: 0.004 s",
    ),
    ({"kind": "static", "p_delta": True}, "P-Δ effect: yes"),
    ({"kind": "sweep", "scale": 1.6, "count": 9, **SOLVER}, f"Scale: 1.6; Directions: 9; {SOLVER_ROWS}"),
    (
        {"kind": "inelastic", "ductilities": [1.5, 3], "rule": "muto", "yield_stiffness_ratio": 0.3, "damping": 0.02},
        "Component: X; Constant: Ductility; μ: 1.5, 3; Rule: Muto; Post-yield ratio: 0.05; αy: 0.3; Damping: 2 %; "
        "Follows: Initial stiffness K0; From period: 0.1 s; To period: 5 s; Periods: 40",
    ),
    (
        {"kind": "inelastic", "constant": "strength", "strengths": [0.15], "shortest": 0.3, "longest": 2, "count": 7},
        "Component: X; Constant: Strength; Cy: 0.15; Rule: Bilinear; Post-yield ratio: 0.05; Damping: 5 %; "
        "Follows: Initial stiffness K0; From period: 0.3 s; To period: 2 s; Periods: 7",
    ),
    (
        {"kind": "cyclic", "amplitudes": [0.01, 0.03], "cycles": 3},
        "Displacements from a file: none; Path: Along a line; Amplitudes: 1, 3 cm; Cycles: 3; Direction: 0 °; "
        "P-Δ effect: no; Measured loop: none",
    ),
    (
        {"kind": "cyclic", "loop": {"name": "a.csv", "displacements": [0, 1]}},
        "Displacements from a file: a.csv (2 points); Direction: 0 °; P-Δ effect: no; Measured loop: none",
    ),
]


@pytest.mark.parametrize(("settings", "rows"), SETTINGS, ids=[settings["kind"] for settings, _ in SETTINGS])
def test_settings_in_centimetres_and_gal(settings, rows):
    try:
        units.set_display_units("cm", "gal")
        table = Analysis(name="", settings=settings).settings.table(["M1"], ["G1", "G2"])
    finally:
        units.set_display_units("mm", "m/s2")
    assert listed(table) == f"Model: M1; Motion: G1; Motion: G2; {rows}"


def test_every_kind_of_settings_is_checked():
    assert {settings["kind"] for settings, _ in SETTINGS} == set(KINDS)


def test_listed_levels_stand_in_place_of_the_steps():
    rows = {label: value for label, value, _ in IdaSettings(levels=(3.0, 5.0)).table([], []).rows()}
    assert rows["Or these levels"] == "3, 5" and not rows.keys() & {"First level", "Last level", "Level count"}


def test_weights_stand_for_masses_when_asked():
    with units.using("cm", None, "kN"):
        general, tables = said(oscillator(bilinear(1234.5, 67.8), mass=100.0))
    assert "Weight: 980.665 kN" in general and tables["Spring"][1] == "Bilinear|12.345|67.8|0"


def test_what_is_automatic_is_reported_as_it_was_used():
    model = shear([elastic(4e4)] * 2, mass=100.0, height=4.0, damping={"kind": "rayleigh", "ratio": 0.02})
    periods = 2 * math.pi / (20 * math.sqrt((3 - 5**0.5) / 2)), 2 * math.pi / (20 * math.sqrt((3 + 5**0.5) / 2))
    assert listed(display_of(model).input_tables(automatic_values(model))[0]).endswith(
        "Periods (automatic): {:.5g}, {:.5g} s".format(*periods)
    )
    coarse = noise(dt=0.0125, samples=60)
    for result, wanted in (
        (yure.pushover(model, until_drift=0.001, steps=5), "Period for Ai (automatic): 0.16 s"),
        (yure.time_history(model, coarse), "Time step (automatic): 0.0041667 s"),
        (yure.ida(model, [coarse, noise(samples=60)], [1.0]), "Time step (automatic): 0.0041667, 0.005 s"),
    ):
        assert wanted in listed(result.exported()[-2])
