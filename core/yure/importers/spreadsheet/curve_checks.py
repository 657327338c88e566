"""What the numbers of storey curves show, where their headings could mean something else."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from yure.base.messages import InputError, Message, message
from yure.importers.curve_fit import Curve
from yure.importers.spreadsheet.curve_columns import proves_drift, proves_shear
from yure.importers.spreadsheet.levels import runs_down

# A curve starts again if its drift falls below this share of the largest so far, after more than this many points.
_NEW_START, _FEWEST_POINTS = 0.35, 2
# A drift and its angle may differ by rounding, and by more if the angle is that over another height of the storey.
_ROUNDING, _OTHER_HEIGHT = 0.05, 0.3
_DEFORMATION = re.compile(r"(?i)δ|変形|deform|(?<![a-z])(?:d|delta)[ixy]?(?![a-z])")
_DISPLACEMENT = re.compile(r"(?i)変位|disp")


class Twin(NamedTuple):
    """An unused column of deformations, with its largest value in each curve, in m or rad."""

    heading: str
    used_heading: str
    is_angle: bool
    largest: Sequence[float]


def check_one_push(curve: Curve, lines: Sequence[int]) -> None:
    """Refuse a curve that is not one push in one sense. `lines` has the line of each point."""
    drifts = np.abs(curve.drifts)
    for values in (curve.drifts, curve.shears):
        against = values * np.sign(values[np.argmax(np.abs(values))]) < -_NEW_START * np.abs(values).max()
        if against.any():
            error = InputError(
                "curves.senses", "the curve “{name}” has both signs. Give one sense at a time", name=curve.name
            )
            raise error.at(line=lines[int(against.argmax())])
    # A storey may give back a little drift as another yields, but never nearly all of it and then go on.
    back = np.flatnonzero(drifts[:-2] < _NEW_START * np.maximum.accumulate(drifts)[:-2])
    if len(back) and back[0] > _FEWEST_POINTS and drifts[back[0] :].max() > 2 * drifts[back[0]]:
        error = InputError(
            "curves.twice",
            "the curve “{name}” starts again. Give one direction and one load case at a time",
            name=curve.name,
        )
        raise error.at(line=lines[back[0]])
    moved = drifts[drifts > 0]
    if len(moved) > 1 and moved[-1] < _NEW_START * moved[0]:
        error = InputError(
            "curves.backwards",
            "the drifts of the curve “{name}” fall. List the steps from the first, and write an angle as 1/200 and "
            "not as 200",
            name=curve.name,
        )
        raise error.at(line=lines[0])


def meaning_notices(curves: Sequence[Curve], drifts: Sequence[str], shears: Sequence[str]) -> Iterator[Message]:
    """Judge by their numbers the headings `drifts` and `shears` that could be a floor's displacement or load.

    Under a push each floor moves further than the one below, and each storey carries less shear.
    """
    if len(curves) < 2:
        return
    from_top = runs_down([each.name for each in curves])
    forces = [float(np.abs(each.shears).max()) for each in curves]
    upwards = -1 if (forces[0] < forces[-1] if from_top is None else from_top) else 1
    ends = [float(np.abs(each.drifts).max()) for each in curves[::upwards]]
    for heading in [each for each in drifts if each and not proves_drift(each)][:1]:
        if ends[-1] > ends[0] and all(lower <= upper for lower, upper in pairwise(ends)):
            raise InputError(
                "curves.drift-or-displacement",
                "“{heading}” grows from each storey to the next above, so it could be the floor's displacement from "
                "the ground, or the storey drift. For the first, take off that of the floor below. Then, or for the "
                "second, head it “Storey drift”",
                heading=heading,
            )
        # δ is the usual symbol of a drift, and these numbers cannot be floors' displacements.
        if not _DEFORMATION.search(heading) or _DISPLACEMENT.search(heading):
            yield message(
                "curves.displacement",
                "“{heading}” was taken as the storey drift. If it is a floor's own, take off that of the floor below.",
                heading=heading,
            )
    for heading in [each for each in shears if each and not proves_shear(each)][:1]:
        if any(upper > (1 + _ROUNDING) * lower for lower, upper in pairwise(forces[::upwards])):
            raise InputError(
                "curves.shear-or-load",
                "“{heading}” is larger in a storey than in the one below, so it could be the load on one floor, or "
                "the storey shear. For the first, add those of the floors above. Then, or for the second, head it "
                "“Storey shear”",
                heading=heading,
            )
        yield message(
            "curves.loads",
            "“{heading}” was taken as the storey shear. If it is the load on one floor, add those of the floors above.",
            heading=heading,
        )


def twin_notices(twin: Twin, curves: Sequence[Curve], heights: Sequence[object]) -> Iterator[Message]:
    """Compare each curve's largest drift with that in the `twin` column. All run from the lowest storey up, in m."""
    drifts = [float(each.drifts.max()) for each in curves]
    levers = [each if isinstance(each, int | float) else math.nan for each in heights]
    stated = np.array(twin.largest) * (levers if twin.is_angle else 1.0)
    if not proves_drift(twin.heading) and np.allclose(stated, [*accumulate(drifts)], rtol=_ROUNDING):
        return
    misses = np.nan_to_num(np.abs(stated - drifts) / np.maximum(stated, drifts))
    worst = int(misses.argmax())
    if misses[worst] <= _ROUNDING:
        return
    notice = message(
        "curves.disagree",
        "In storey {storey}, “{used}” gives a drift of {drift:.4g} mm and “{other}” gives {stated:.4g} mm. Check the "
        "units and the storey's height, and take out the column that is not to be used.",
        storey=curves[worst].name or worst + 1,
        used=twin.used_heading,
        drift=1000 * drifts[worst],
        other=twin.heading,
        stated=1000 * float(stated[worst]),
    )
    if misses[worst] > _OTHER_HEIGHT:
        raise InputError.of(notice)
    yield notice
