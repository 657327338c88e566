"""The shear that concrete columns would draw if their hinges were as strong as their sections.

A hinge of fixed strength has the My of its tension bars under gravity. The real section also has side bars, and gains
strength with compression. Too low a strength errs safely for drift, but unsafely for shear. So each hinge that has
yielded is raised to the section's plastic moment, or to μ·My if that is less, and the shears are judged again.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from yure.analysis.details.result import JointShears
from yure.base.messages import Message, message
from yure.base.values import Floats, Integers
from yure.model.components.column_section import ColumnSection


class Columns(NamedTuple):
    """The concrete columns whose hinges have a fixed strength, in kN and m."""

    names: Sequence[str]
    sections: Sequence[ColumnSection]
    yield_moments: Floats
    """(column, plane)"""
    ductilities: Floats
    """(column, plane, end)"""
    sums: Floats
    """(column, plane): the peak sum of the two end moments."""
    floors: Integers
    """(column, end): the index of the floor at that end, or −1 on the ground."""


class Beams(NamedTuple):
    """The concrete beams that have not yielded, and so would take more moment from a stronger column."""

    names: Sequence[str]
    floors: Integers
    shear_ratios: Floats


def _gains(columns: Columns, compressions: Floats) -> Floats:
    """(column, plane, end): what each hinge's moment would gain under these axial forces."""
    plastic = np.zeros_like(columns.yield_moments)
    for row, plane in np.argwhere(columns.ductilities.max(axis=2) > 1).tolist():
        plastic[row, plane] = columns.sections[row].plastic_moments(compressions[row], plane * math.pi / 2)[plane]
    yielding = columns.yield_moments[..., None]
    return np.asarray(np.maximum(np.minimum(plastic[..., None], columns.ductilities * yielding) - yielding, 0.0))


def notices(
    columns: Columns, states: Sequence[tuple[Floats, Floats]], beams: Beams, joints: JointShears | None
) -> Iterator[Message]:
    """Each of `states` has the columns' compressions, and their shears over their strengths under those.

    A beam or a joint is raised by the largest share that a hinge at its floor gains.
    """
    names = [*columns.names, *beams.names, *(joints.names if joints else ())]
    floors = np.concatenate([beams.floors, joints.storeys if joints else []]).astype(np.int64)
    others = np.concatenate([beams.shear_ratios, joints.ratios if joints else []])
    raised = np.zeros(len(names))
    for compressions, ratios in states:
        gains, sizes = _gains(columns, compressions), np.maximum(np.linalg.norm(columns.sums, axis=1), 1e-9)
        # The last entry gathers the hinges on the ground, which no beam or joint reads.
        by_floor = np.zeros(max(columns.floors.max(), floors.max(initial=0)) + 2)
        np.maximum.at(by_floor, columns.floors, (gains / columns.yield_moments[..., None]).max(axis=1))
        before = np.append(ratios, others)
        shares = np.append(np.linalg.norm(columns.sums + gains.sum(axis=2), axis=1) / sizes, 1 + by_floor[floors])
        # What fails already has a notice of its own.
        raised = np.maximum(raised, before * shares * (before <= 1))
    if raised.max() > 1:
        yield message(
            "column.overstrength",
            "Columns yield in hinges that leave out their side bars and their added compression. With their sections' "
            "full strength, {name} could reach {ratio:.2f} times its shear strength. Choose interacting columns.",
            name=names[int(raised.argmax())],
            ratio=float(raised.max()),
        )
