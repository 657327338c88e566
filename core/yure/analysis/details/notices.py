"""Notices about columns that crush, joints that pass their strength, and supports that lift."""

from collections.abc import Iterator, Mapping

import numpy as np

from yure.analysis.details.result import Details
from yure.base.messages import Message, message

# A rocking spring up to this, in kN·m/rad, carries about 10 kN·m at most.
_NEGLIGIBLE_ROCKING = 1000.0


def rocking_notices(details: Details | None, springs: Mapping[str, float]) -> Iterator[Message]:
    """`springs` has each support's stiffest rocking spring, in kN·m/rad, by its name."""
    supports = details.supports if details else None
    for name, uplift in zip(supports.names, supports.uplifts, strict=True) if supports else ():
        if uplift and springs.get(name, 0.0) > _NEGLIGIBLE_ROCKING:
            yield message(
                "support.held-turning",
                "The support “{name}” lifts, but keeps its rocking spring. That makes the building too strong against "
                "overturning. Run it without that spring.",
                name=name,
            )
            return


def detail_notices(details: Details | None) -> Iterator[Message]:
    if details is None:
        return
    if (columns := details.columns) and columns.ratios.max() > 1:
        worst = int(columns.ratios.argmax())
        yield message(
            "column.crushing",
            "Columns whose concrete crushes: {count}. In storey {storey}, the core of {name} reaches a strain of "
            "{strain:.4f}, past the {limit:.4f} that its hoops allow. The loss of strength is not modelled, so the "
            "drifts are too small. Add hoops, or enlarge the columns.",
            count=int(np.sum(columns.ratios > 1)),
            storey=int(columns.storeys[worst]) + 1,
            name=columns.names[worst],
            strain=float(columns.core_strains[worst]),
            limit=float(columns.limits[worst]),
        )
    if (joints := details.joints) and joints.ratios.max() > 1:
        worst = int(joints.ratios.argmax())
        yield message(
            "joint.shear",
            "Joints that pass their shear strength: {count}. Above storey {storey}, {name} goes to {ratio:.2f} times "
            "the strain of its strength. The loss of strength is not modelled, so the drifts are too small. Enlarge "
            "the columns.",
            count=int(np.sum(joints.ratios > 1)),
            storey=int(joints.storeys[worst]) + 1,
            name=joints.names[worst],
            ratio=float(joints.ratios[worst]),
        )
    if (rigid := details.rigid_joints) and rigid.ratios.max() > 1:
        worst = int(rigid.ratios.argmax())
        yield message(
            "joint.rigid",
            "Rigid joints whose beams would shear them past their strength: {count}, up to {ratio:.2f} times at {name} "
            "above storey {storey}. The drifts are too small. Tick Joint panels, or enlarge the columns.",
            count=int(np.sum(rigid.ratios > 1)),
            storey=int(rigid.storeys[worst]) + 1,
            name=rigid.names[worst],
            ratio=float(rigid.ratios[worst]),
        )
    if (supports := details.supports) and supports.uplifts.any():
        yield message(
            "support.lifts",
            "Supports that lift: {count}, by up to {uplift:.3g} mm at {name}. The impact of landing and the ground's "
            "bearing strength are not modelled. Check the greatest compression of the supports.",
            count=int(np.count_nonzero(supports.uplifts)),
            uplift=1000 * float(supports.uplifts.max()),
            name=supports.names[int(supports.uplifts.argmax())],
        )
