"""Small member models, and the states in which the 3D view is tested."""

import numpy as np

import yure
from support.records import ROOT

SECTIONS = [
    yure.HSection(name="G", depth=0.6, width=0.3, web=0.012, flange=0.02, steel="SN490B"),
    yure.BoxSection(name="C", depth=0.4, width=0.4, wall=0.016, steel="BCR295"),
    yure.PipeSection(name="P", diameter=0.5, wall=0.02, steel="STK400"),
]


def sample(name):
    return yure.load_model(ROOT / "tests" / "data" / "members" / f"{name}.toml")


def bar(start, end, section="G", **fields):
    """One member from a fixed node to a node with a mass."""
    return yure.MemberModel(
        damping=yure.Damping(kind="initial", ratio=0.02),
        sections=SECTIONS,
        nodes=[yure.Node(name="a", position=start, support="fixed"), yure.Node(name="b", position=end, mass=1)],
        members=[yure.Member(start="a", end="b", section=section, **fields)],
    )


def fixed_beam_forces(load, length):
    """The end forces of a level beam with fixed ends under a downward `load`."""
    shear, moment = load * length / 2, load * length**2 / 12
    return np.array([[0, 0, shear, 0, -moment, 0, 0, 0, shear, 0, moment, 0]])
