"""How far an estimate can be trusted: as measured on other buildings, and as checked on this one."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from yure.analysis.dynamic.run import excessive_drift_notices
from yure.analysis.equivalent.refined import MODERATE_DUCTILITY, ductility_notices
from yure.analysis.estimate.result import EstimateResult, LevelEstimate
from yure.base.messages import Message, message
from yure.base.values import Floats
from yure.model import Model
from yure.show import units
from yure.show.language import tr
from yure.show.table import Column, Table
from yure.solver.elements.contract import TRANSLATION

MEASURED: dict[tuple[str, str, bool], tuple[float, float, float, float]] = {
    ("one storey", "paper", True): (1.45, 0.04, 2.98, 0.16),
    ("one storey", "paper", False): (1.56, 0.03, 2.76, 0.12),
    ("one storey", "refined", True): (1.03, 0.72, 1.61, 0.02),
    ("one storey", "refined", False): (1.1, 0.95, 1.35, 0.0),
    ("storeys", "paper", True): (1.37, 0.07, 3.67, 0.08),
    ("storeys", "paper", False): (1.06, 0.05, 4.72, 0.23),
    ("storeys", "refined", True): (1.05, 0.64, 1.68, 0.02),
    ("storeys", "refined", False): (1.19, 0.57, 2.13, 0.02),
    ("shear", "paper", True): (1.39, 0.43, 4.87, 0.09),
    ("shear", "paper", False): (0.76, 0.15, 6.37, 0.58),
    ("shear", "refined", True): (1.04, 0.7, 1.97, 0.01),
    ("shear", "refined", False): (1.34, 0.51, 2.96, 0.12),
    ("frame", "paper", True): (1.53, 0.72, 2.85, 0.0),
    ("frame", "paper", False): (1.21, 0.05, 3.47, 0.06),
    ("frame", "refined", True): (1.08, 0.61, 1.36, 0.02),
    ("frame", "refined", False): (1.1, 0.06, 1.57, 0.04),
}
"""The measured accuracy of the estimate, as the ratio of estimate to mean time-history peak.

A key is the sort of building, the method, and whether the ductility is at most `MODERATE_DUCTILITY`. A value is the
median, the least and the greatest ratio, and the share of ratios under 0.8. The validation tests measure them again.
"""

# A ratio of estimate to time history under `_SHORT` draws a warning. The share under `_FAR_SHORT` is tabulated.
_SHORT, _FAR_SHORT = 0.9, 0.8
# A hinge or pier section is compared only if its ductility is at least this share of the largest. The ratio of one that
# deforms less means little.
_LEAST_DUCTILITY_SHARE = 0.25


def building_class(model: Model) -> str:
    """The sort of building, as the keys of `MEASURED` name it."""
    if model.kind == "eccentric":
        return "one storey" if len(model.storeys) == 1 else "storeys"
    return model.kind


def compared_ratios(result: EstimateResult, peaks: Floats, means: Floats) -> Floats:
    """Each spring's estimate `peaks` over its mean time-history peak `means`. NaN for springs that hardly deform."""
    ductilities = means / result.springs.yield_deformations
    matters = means > 1e-6 * means.max()
    matters &= ductilities >= _LEAST_DUCTILITY_SHARE * ductilities.max() * (
        result.model.HAS_HINGES or result.model.HAS_FIBRE_SECTIONS
    )
    return np.asarray(np.divide(peaks, means, out=np.full(len(means), np.nan), where=matters))


def checked_ratios(result: EstimateResult, level: LevelEstimate) -> Floats | None:
    """The `compared_ratios` of one level, or None if it has no time histories to compare with."""
    peaks, means = level.peak_deformations, level.mean_peaks
    return None if peaks is None or means is None or not means.any() else compared_ratios(result, peaks, means)


def measured_range(result: EstimateResult, level: LevelEstimate) -> tuple[float, float, float, float] | None:
    """The entry of `MEASURED` that applies to this level, or None if the accuracy was not measured for such a case."""
    ductilities = result.ductilities_of(level)
    is_whole = result.settings.modal_peaks == "spectrum" and (result.method == "paper" or level.all_modes is not None)
    if ductilities is None or not (result.is_measured and is_whole):
        return None
    return MEASURED.get((building_class(result.model), result.method, bool(ductilities.max() <= MODERATE_DUCTILITY)))


def numbers(result: EstimateResult, level: LevelEstimate) -> dict[str, Any]:
    """The statistics of estimate over time history: as "measured" on other buildings, and as "checked" on this one."""
    measured, ratios = measured_range(result, level), checked_ratios(result, level)
    keys = "median", "least", "greatest", "share_under_0.8"
    statistics: dict[str, Any] = {"measured": measured and dict(zip(keys, measured, strict=True)), "checked": None}
    if ratios is not None:
        ratios = ratios[np.isfinite(ratios)]
        values = np.median(ratios), ratios.min(), ratios.max(), np.mean(ratios < _FAR_SHORT)
        statistics["checked"] = dict(zip(keys, values, strict=True)) | {
            "short": np.sum(ratios < 1),
            "count": len(ratios),
        }
    return statistics


def table(result: EstimateResult) -> Table:
    rows, alarming = list[tuple[Any, ...]](), []
    for level in result.levels:
        if (ductilities := result.ductilities_of(level)) is None:
            continue
        measured, checked = numbers(result, level).values()
        if ductilities.max() > MODERATE_DUCTILITY:
            alarming.append(len(rows))
        source = tr("Buildings of this sort") if measured else tr("Not measured for this sort")
        rows.append((level.level, ductilities.max(), source, *(measured.values() if measured else [None] * 4), None))
        if collapse_count := sum(check.outcome == "collapsed" for check in level.checks):
            alarming.append(len(rows))
            collapses = tr(
                "This building: {fallen} of {count} runs collapse", fallen=collapse_count, count=len(level.checks)
            )
            rows.append((level.level, ductilities.max(), collapses, *[None] * 5))
        elif checked:
            *values, short, count = checked.values()
            if checked["least"] < _SHORT:
                alarming.append(len(rows))
            shortfall = tr("{short} of {count}", short=short, count=count)
            rows.append((level.level, ductilities.max(), tr("This building, checked"), *values, shortfall))
    headings = (
        tr("Level", context="a factor on the input"),
        tr("Largest ductility"),
        tr("Measured on"),
        tr("Median"),
        tr("Least"),
        tr("Greatest"),
    )
    columns = [Column(heading, [row[index] for row in rows], decimals=2) for index, heading in enumerate(headings)]
    columns.append(Column(tr("Under 0.8"), [row[6] for row in rows], units.PER_CENT, decimals=0))
    if result.settings.check:
        columns.append(Column(tr("Frames that fall short"), [row[7] for row in rows]))
    note = tr("A ratio under 1 falls short, on the unsafe side. The ranges are what was found, not bounds.")
    if result.model.HAS_HINGES or result.model.HAS_FIBRE_SECTIONS:
        note += " " + tr("Hinges under a quarter of the largest ductility are left out.")
    return Table(tr("What to trust: estimate over mean time-history peak"), columns, note=note, alarming=alarming)


def level_warnings(result: EstimateResult, level: LevelEstimate) -> Iterator[Message]:
    """Warn of a large ductility, of a drift beyond belief, and of estimates that the check finds too small."""
    if (ductilities := result.ductilities_of(level)) is not None:
        yield from ductility_notices(ductilities)
    if level.peak_deformations is not None and (heights := result.model.storey_heights) is not None:
        angles = level.peak_deformations / heights[result.springs.storeys.astype(int)]
        yield from excessive_drift_notices(angles[result.springs.quantities == TRANSLATION])
    if (ratios := checked_ratios(result, level)) is None:
        return
    if (least := np.nanmin(ratios)) < _SHORT:
        worst = int(np.nanargmin(ratios))
        yield message(
            "estimate.short",
            "The check finds {short} of {count} frames above their estimate. Storey {storey}, {name} is estimated at "
            "{ratio:.2f} of its time-history peak.",
            short=int(np.sum(ratios < 1)),
            count=int(np.isfinite(ratios).sum()),
            storey=int(result.springs.storeys[worst]) + 1,
            name=result.springs.names[worst],
            ratio=least,
        )
