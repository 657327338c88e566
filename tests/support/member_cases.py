"""Small member models with the parts that the four reference models lack. OpenSeesPy's results for them are stored."""

import functools

import yure
from support.records import DATA

STEP, SECONDS, PUSH_ROOF = 0.005, 10.0, 0.3
REFERENCES = "skew-elastic", "steel-hinges", "braces-oil", "isolated-vertical"
_FRAME = {
    "spans_x": [6.0, 8.0],
    "spans_y": [7.0],
    "storeys": 3,
    "heights": [4.5, 3.8],
    "floor_loads": [9.0],
    "columns": [{"size": "□-350x350x16", "hinges": "bilinear"}],
    "beams": [{"size": "H-500x200x10x16"}],
}


@functools.cache
def reference_model(name):
    return yure.load_model(DATA / "members" / f"{name}.toml")


def frame(**changes):
    """Three storeys of two bays by one. The mass is off centre, so the floors twist."""
    model = yure.steel_frame(**_FRAME | changes)
    floors = [each.replace(centre=(each.centre[0] + 0.8, each.centre[1] - 0.4)) for each in model.floors]
    return model.replace(floors=floors)


def _concrete():
    """Weak columns under elastic beams, so that their varying axial force governs."""
    sizes = {"concrete_strength": 27e3, "width": 0.55}
    sections = [
        yure.ConcreteColumn(name="C", **sizes, depth=0.5, bars_x="4-D22", bars_y="4-D22"),
        yure.ConcreteBeam(name="G", **sizes, depth=0.8, top="6-D25", bottom="6-D25"),
    ]
    model = frame(floor_loads=[13.0])
    members = [
        each.replace(section="G", hinges=None) if each.load else each.replace(section="C", hinges="interacting")
        for each in model.members
    ]
    return model.replace(sections=sections, members=members, damping=yure.Damping(kind="initial", ratio=0.03))


def _with_columns(size):
    return frame(columns=[{"size": size}], beams=[{"size": "H-600x200x11x17"}])


_ROD = {"kind": "tension-only", "layout": "x", "stiffness": 1.2e4, "yield_force": 150.0, "post_yield_ratio": 0.0}
_VISCOUS = {"kind": "viscous", "stiffness": 1.5e5, "coefficient": 500.0, "exponent": 0.45}
_SLIDER = {"kind": "slider", "stiffness": 2e4, "friction": 0.06, "radius": 3.0, "vertical_stiffness": 2e6}
MODELS = {
    "interacting boxes": lambda: _with_columns("□-300x300x16"),
    "interacting H": lambda: _with_columns("H-400x400x13x21"),
    "interacting concrete": _concrete,
    "tension-only braces": lambda: frame(
        braces=[{"direction": "x", "x": "1", **_ROD}, {"direction": "y", "x": "3", **_ROD}]
    ),
    "viscous dampers": lambda: frame(
        dampers=[{"direction": "x", "x": "1", **_VISCOUS}, {"direction": "y", "x": "1, 3", **_VISCOUS}]
    ),
    "sliders": lambda: frame(bearings=[_SLIDER], clearance=0.6),
}
PUSHED = "interacting boxes", "tension-only braces"


def motion():
    return yure.trimmed(yure.example_motion("pulse"), 0, SECONDS)


def brace_alone(length):
    """A pipe that buckles, along X, with a floor on its free end. A weak column keeps that end in place."""
    thin = {"modulus": 1e3, "shear_modulus": 1e3, "inertia_y": 1e-3, "inertia_z": 1e-3, "torsion": 1e-3}
    return yure.MemberModel(
        damping=yure.Damping(kind="initial", ratio=0.02),
        sections=[
            yure.PipeSection(name="V", diameter=0.1652, wall=0.006, yield_stress=258.5e3),
            yure.GeneralSection(name="C", area=1.0, **thin),
        ],
        nodes=[
            yure.Node(name="held", position=(-length, 0, 4), support="fixed"),
            yure.Node(name="foot", position=(0, 0, 0), support="fixed"),
            yure.Node(name="head", position=(0, 0, 4)),
        ],
        floors=[yure.Floor(level=4, mass=10, inertia=10, centre=(0, 0), nodes=["head"])],
        members=[yure.Member(start="foot", end="head", section="C")],
        braces=[yure.Brace(name="V", start="held", end="head", section="V", behaviour="buckling")],
    )


BRACE_LENGTHS = 3.0, 5.0, 8.0
BRACE_CYCLES = -1, 1, -2, 2, -4, 4, -6, 6, 0
"""The turning points, in elongations at yield."""
