"""The table of joint panels as they are computed, for space frames and member models."""

import math
from collections.abc import Sequence

from yure.model.joints.panel import JointPanel, ultimate_strain
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table


def panels_table(storeys: Sequence[int], names: Sequence[str], panels: Sequence[JointPanel]) -> Table:
    """`storeys` are those under the joints, counted from 1."""
    laws = [each.law for each in panels]
    ultimates = [ultimate_strain(each) for each in laws]
    columns = [
        Column(tr("Storey"), list(storeys)),
        Column(tr("Name"), list(names)),
        Column(tr("Width"), [each.width for each in panels], units.SECTION),
        Column(tr("Height"), [each.height for each in panels], units.SECTION),
        Column("Mc", [None if each.kind == "bilinear" else each.crack_point[1] for each in laws], units.MOMENT),
        Column("My", [each.yield_point[1] for each in laws], units.MOMENT),
        Column("γy", [each.yield_point[0] for each in laws], units.MILLIRADIAN),
        Column("γu", [each if each < math.inf else None for each in ultimates], units.MILLIRADIAN),
    ]
    return Table(tr("Joints as computed"), columns)
