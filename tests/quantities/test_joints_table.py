"""The table of joint panels, against Kim and LaFave's formulas for a knee."""

import pytest

from support.concrete.portals import of_kind, portal
from yure.model.display.frames import joints_table
from yure.model.display.kinds import display_of


def test_the_table_of_joints():
    # BI = 9·506.7·379.5/(400·700·30) and JI = 0.002·295/30. The panel is 600 by 7/8·630 by (400 + 600)/2 mm.
    stress = 0.4 * 1.31 * 0.019667**0.15 * 0.20603**0.3 * 30**0.75
    strain = 0.5**2.1 * 0.00549 * 0.20603 * 0.019667**0.1 * (stress / 30) ** -1.75
    moment = 1000 * stress * 0.6 * 0.55125 * 0.5
    storey, name, *values = (each.values[0] for each in joints_table(portal(joint_panels=True)).columns)
    assert (storey, name) == (1, "J X1/Y1 X")
    assert values == pytest.approx([0.6, 0.55125, 0.442 * moment, 0.89 * moment, 0.362 * strain, strain], rel=1e-4)
    converted = display_of(of_kind(portal(joint_panels=True), "members")).derived_tables()[-1]
    assert [each.values[0] for each in converted.columns[2:]] == pytest.approx(values)
