"""High-damping rubber compounds: fitting one to measured loops, and showing it."""

import os
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from yure.analysis.cyclic.loop import Loop
from yure.analysis.cyclic.reading import LoopTable, loop_source
from yure.analysis.rubber import display
from yure.analysis.rubber.loop_files import fit_tables
from yure.analysis.rubber.result import CompoundFit
from yure.base.files import FilePath
from yure.base.messages import InputError
from yure.model.components.bearings import HighDampingRubber
from yure.show.language import tr
from yure.show.result import Presenter, present

present(CompoundFit, Presenter(lambda: tr("Fitted compound"), display.tables, display.figures, display.points))


def fit_compound(
    *loops: FilePath | Loop | Sequence[ArrayLike],
    diameter: float,
    rubber_thickness: float,
    hole: float = 0.0,
    count: int = 1,
    name: str = "",
    length_unit: str | None = None,
    force_unit: str | None = None,
) -> CompoundFit:
    """Fit a high-damping rubber `Compound` to the measured loops of a bearing.

    The loops may be steady cycles or an earthquake's response, along one line. Each starts from rest. Together they
    need whole cycles of at least two amplitudes. The table ends at the largest strain that was measured.

    Arguments:
        loops: One for each test: a file with a column of displacements and one of forces, a `Loop`, or a pair of
            arrays (displacements in m, forces in kN).
        diameter: The outer diameter of the tested bearing's rubber, in m.
        rubber_thickness: The total thickness of its rubber layers, in m.
        hole: The diameter of its central hole, in m.
        count: The number of bearings whose forces were measured together.
        name: A label for the compound.
        length_unit: The unit of a file's displacements, such as "mm". It applies where a heading states none.
        force_unit: The unit of a file's forces, such as "kN". It applies where a heading states none.

    Returns a result with the `compound`, and `loops` with the `measured` and `fitted` forces of each test. Its `cycles`
    are the measured ones, and its figures show the fit.

    Example:
        import numpy as np

        phase = np.linspace(0, 6 * np.pi, 300)
        tests = [(each * np.sin(phase), 1200 * each * np.sin(phase + 0.3)) for each in (0.05, 0.2)]
        fit = yure.fit_compound(*tests, diameter=0.8, rubber_thickness=0.2)
        print(fit.compound.moduli, fit.compound.damping_ratios)
    """
    specimen = HighDampingRubber(diameter=diameter, hole=hole, rubber_thickness=rubber_thickness, count=count)
    tests = [
        LoopTable.read(loop_source(each)) if isinstance(each, str | os.PathLike) else _from_arrays(each, number)
        for number, each in enumerate(loops, 1)
    ]
    return fit_tables(specimen, tests, (length_unit, force_unit), name)


def _from_arrays(pair: Loop | Sequence[ArrayLike], number: int) -> Loop:
    name = f"loops[{number}]"
    if isinstance(pair, Loop):
        return pair.replace(name=pair.name or name)
    try:
        displacements, forces = (np.asarray(each, dtype=object).tolist() for each in pair)
    except TypeError, ValueError:
        raise InputError("compound.pair", "must be a file, or a pair of displacements and forces").at(
            field=name
        ) from None
    try:
        return Loop(name=name, displacements=displacements, forces=forces)
    except InputError as error:
        error.field = f"{name}.{error.field}"
        raise
