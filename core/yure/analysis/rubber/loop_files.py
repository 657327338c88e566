"""Fitting a compound to loops from files. A unit that no heading states must be given."""

from collections.abc import Sequence

from yure.analysis.cyclic.loop import Loop
from yure.analysis.cyclic.reading import LoopTable, quantity_of_key
from yure.analysis.measured.units import FORCES, LENGTHS
from yure.analysis.notices import named
from yure.analysis.rubber.result import CompoundFit
from yure.analysis.rubber.run import run_fit
from yure.base.files import reading
from yure.importers.compound_table import unit_size
from yure.importers.spreadsheet.units import Stated
from yure.model.components.bearings import HighDampingRubber

UNIT_ARGUMENTS = {"length_unit": LENGTHS, "force_unit": FORCES}
"""The arguments that give the units of a file's displacements and of its forces, each with its choices."""


def _in_core_units(table: LoopTable, given: Sequence[str | None]) -> Loop:
    chosen = {}
    with reading(table.name):
        for key, stated in table.stated.items():
            text, (field, sizes) = given[quantity_of_key(key)], list(UNIT_ARGUMENTS.items())[quantity_of_key(key)]
            chosen[key] = stated or Stated(str(text), unit_size(None, text, sizes, field))
        return table.loop(chosen)


def fit_tables(
    specimen: HighDampingRubber, tests: Sequence[LoopTable | Loop], given: Sequence[str | None], name: str = ""
) -> CompoundFit:
    """`given` has the units of length and of force, for the files' columns whose headings state none."""
    fit = run_fit(specimen, [each if isinstance(each, Loop) else _in_core_units(each, given) for each in tests], name)
    of_files = [named(each.name, notice) for each in tests for notice in each.notices]
    return fit.model_copy(update={"notices": (*of_files, *fit.notices)})
