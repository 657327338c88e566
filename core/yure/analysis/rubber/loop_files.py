"""Fitting a compound to loops from files. A unit that no heading states must be given."""

from collections.abc import Sequence

from yure.analysis.cyclic.reading import SIZES, LoopTable
from yure.analysis.cyclic.settings import Loop
from yure.analysis.notices import named
from yure.analysis.rubber.result import CompoundFit
from yure.analysis.rubber.run import run_fit
from yure.base.files import reading
from yure.importers.compound_table import unit_size
from yure.model.components.bearings import HighDampingRubber


def _in_core_units(table: LoopTable, given: Sequence[str | None]) -> Loop:
    with reading(table.name):
        columns = zip(table.stated, given, SIZES, ("length_unit", "force_unit"), strict=False)
        return table.loop(
            [own.size if own else unit_size(None, unit, sizes, field) for own, unit, sizes, field in columns]
        )


def fit_tables(
    specimen: HighDampingRubber, tests: Sequence[LoopTable | Loop], given: Sequence[str | None], name: str = ""
) -> CompoundFit:
    """`given` has the units of length and of force, for the files' columns whose headings state none."""
    fit = run_fit(specimen, [each if isinstance(each, Loop) else _in_core_units(each, given) for each in tests], name)
    of_files = [named(each.name, notice) for each in tests if isinstance(each, LoopTable) for notice in each.notices]
    return fit.model_copy(update={"notices": (*of_files, *fit.notices)})
