"""Fitting a compound to the measured loops of a bearing, and judging the fit."""

from collections.abc import Iterator, Sequence

import numpy as np

from yure.analysis.cyclic.loop import Loop
from yure.analysis.rubber.cycles import NEARLY_CLOSED, STEADY, closed_cycles, turning_points
from yure.analysis.rubber.fitting import SAME_AMPLITUDE, fitted_table, spread_rows, steady_rows, stresses_along
from yure.analysis.rubber.result import CompoundFit, FittedLoop
from yure.base.messages import InputError, Message, message
from yure.base.values import Floats
from yure.model.components.bearings import HighDampingRubber
from yure.model.components.compound import LARGEST_STRAIN, LEAST_MODULUS, LEAST_STRAIN, MOST_MODULUS, Compound

# A fit draws a caution past this error of its force, or past this ratio between a measured and a fitted peak or work.
_MOST_ERROR, _MOST_RATIO = 0.2, 1.1
_MOST_SWINGS = 3000


def run_fit(specimen: HighDampingRubber, loops: Sequence[Loop], name: str = "") -> CompoundFit:
    """`specimen` has the size of the tested bearings, and the number of them whose forces the `loops` hold."""
    if not loops:
        raise InputError("field.short", "needs at least {limit} entries", limit=1).at(field="loops")
    area = specimen.count * specimen.area
    measured = [_strains_and_stresses(loop, specimen.rubber_thickness, area) for loop in loops]
    if sum(len(turning_points(strains)) for strains, _ in measured) > _MOST_SWINGS:
        raise InputError(
            "compound.swings",
            "the displacement reverses over {limit:,} times. Filter out its noise, or give fewer cycles",
            limit=_MOST_SWINGS,
        )
    cycles, steady = (
        [cycle for each in measured for cycle in closed_cycles(*each, gap)] for gap in (NEARLY_CLOSED, STEADY)
    )
    amplitudes = [each.strain for each in cycles]
    if not cycles or max(amplitudes) <= SAME_AMPLITUDE**2 * max(min(amplitudes), LEAST_STRAIN):
        raise InputError(
            "compound.amplitudes", "a fit needs whole cycles about the origin, at two or more different amplitudes"
        )
    largest, is_steady = max(float(np.abs(each).max()) for each, _ in measured), 3 * len(steady) >= len(cycles)
    least = (
        min(float(np.abs(np.diff(each[turning_points(each)])[1:-1]).min(initial=np.inf)) for each, _ in measured) / 2
    )
    rows = steady_rows(steady, largest) if is_steady else []
    cycles, strains = steady if rows else cycles, np.array(rows or spread_rows(least, largest))
    table = fitted_table(measured, strains, float(np.median([each.modulus for each in cycles])))
    for modulus in table["moduli"]:
        _check_modulus(modulus)
    compound = Compound(name=name, **table)
    fitted = [
        FittedLoop(
            name=loop.name,
            displacements=np.array(loop.displacements),
            measured=np.array(loop.forces),
            fitted=area * stresses_along(compound, own),
        )
        for loop, (own, _) in zip(loops, measured, strict=True)
    ]
    notices = tuple(notice for each in fitted for notice in _notices(each))
    return CompoundFit(compound=compound, loops=tuple(fitted), cycles=tuple(cycles), notices=notices)


def _check_modulus(modulus: float, file: str | None = None) -> None:
    if not LEAST_MODULUS <= modulus <= MOST_MODULUS:
        raise InputError(
            "compound.modulus",
            "the loops give a shear modulus of {modulus:.3g} N/mm², which no rubber has. Check the units, the "
            "force's sign, the bearing's size and the number of bearings",
            modulus=modulus / 1000,
        ).at(file=file)


def _strains_and_stresses(loop: Loop, thickness: float, area: float) -> tuple[Floats, Floats]:
    """One loop as shear strains and stresses in kN/m². It raises `InputError` unless rubber could have given it."""
    if loop.forces is None:
        raise InputError("compound.no-forces", "has no column of forces").at(file=loop.name)
    if loop.are_drifts or loop.displacements_y is not None:
        raise InputError(
            "compound.one-line", "a fit needs displacements along one line, and not angles or two directions"
        ).at(file=loop.name)
    strains, stresses = np.array(loop.displacements) / thickness, np.array(loop.forces) / area
    largest = float(np.abs(strains).max())
    if not 10 * LEAST_STRAIN <= largest <= LARGEST_STRAIN or not np.ptp(strains):
        raise InputError(
            "compound.reach",
            "the shear strain reaches {strain:.3g} %. Check the displacements' unit and the rubber's thickness",
            strain=100 * largest,
        ).at(file=loop.name)
    _check_modulus(float(strains @ stresses / (strains @ strains)), loop.name)
    if np.trapezoid(stresses, strains) <= 0:
        raise InputError(
            "compound.backwards", "the loops give out energy. Check that the rows are in the order of time"
        ).at(file=loop.name)
    return strains, stresses


def _notices(loop: FittedLoop) -> Iterator[Message]:
    if loop.error > _MOST_ERROR or not 1 / _MOST_RATIO**2 <= loop.energy_ratio <= _MOST_RATIO**2:
        yield message(
            "compound.poor",
            "{name}: the fit is poor. Its force is off by {error:.0%} on average, and the measured work is {ratio:.2f} "
            "times its own. Check for an offset in the measurement, and that all tests are of one compound.",
            name=loop.name,
            error=loop.error,
            ratio=loop.energy_ratio,
        )
    if loop.peak_ratio > _MOST_RATIO:
        yield message(
            "compound.peak",
            "{name}: the largest measured force is {ratio:.2f} times the fitted one. Rubber is stiffest on its first "
            "large swing, and the fit takes the mean of all swings. Cover that with the upper factors.",
            name=loop.name,
            ratio=loop.peak_ratio,
        )
